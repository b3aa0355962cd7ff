import { describe, expect, it } from "vitest";
import { checkFiles, checkSource, runHandler, UsageError } from "../../src/index.js";
import * as shim from "../../src/shim/ndis.js";
import { handler } from "../support/handlers.js";
import { FIXTURES, project } from "../support/project.js";

it("throws from each function of the shim outside the checker", () => {
  const functions = Object.entries(shim).filter(([, value]) => typeof value === "function");
  expect(functions).toHaveLength(37);
  for (const [name, call] of functions)
    expect(call).toThrow(`${name} works only inside the ndis-check simulator. Run "ndis-check`);
});

it("checks a string, and serves calls that overlap", async () => {
  const results = await Promise.all([checkSource(handler()), checkSource(handler({ forward: "" })), checkSource("")]);
  expect(results.map(({ file, verdict }) => `${file} ${verdict}`)).toEqual([
    "handler.ts pass",
    "handler.ts fail",
    "handler.ts skipped",
  ]);
});

it("rejects a path that does not exist", async () => {
  await expect(checkFiles(["nowhere.ts"])).rejects.toThrow(UsageError);
});

describe("runHandler", () => {
  it("gives the handler the very IDs that were chosen", async () => {
    const folder = project({
      "a.ts": handler({
        keep: "DbgPrint(NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl), KeGetCurrentIrql()); InsertTailQueue(filter.SendQueue, nbl);",
      }),
    });
    const run = await runHandler(folder.path("a.ts"), {
      queue: [5n, 2n ** 64n - 1n, null],
      cancelId: 2n ** 64n - 1n,
      irql: 2,
    });
    expect(run).toMatchObject({
      printed: ["0x5 2", "null 2"],
      forwards: [2n ** 64n - 1n],
      remaining: [0, 2],
      findings: [],
    });
  });

  it("reports the rules that the run broke", async () => {
    const { findings } = await runHandler("faulty/stale-tail.ts", { cwd: FIXTURES, queue: [1n], cancelId: 1n });
    expect(findings.map(({ rule }) => rule)).toEqual(["unlink-matches"]);
  });

  it.for([
    ["filters/window.ts", [], /whole filter/],
    ["faulty/syntax-error.ts", [], /Syntax error/],
    ["faulty/stale-tail.ts", [7], /must be a bigint/],
  ])("refuses %s with %o", async ([file, queue, message]) => {
    await expect(runHandler(file, { cwd: FIXTURES, queue, cancelId: 1n })).rejects.toThrow(message);
  });
});

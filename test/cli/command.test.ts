import { describe, expect, it } from "vitest";
import manifest from "../../package.json";
import { RULE_IDS } from "../../src/index.js";
import { handler, STEPS } from "../support/handlers.js";
import { project, run } from "../support/project.js";

const ESC = "\x1b";

describe("the command", () => {
  it("prints findings as the snapshot shows", async () => {
    const files = [
      "faulty/stale-tail.ts",
      "faulty/request-aborted.ts",
      "faulty/next-read-after-relink.ts",
      "faulty/returns-when-empty.ts",
      "faulty/completes-under-lock.ts",
      "conforming/forwards-first.ts",
      "filters/pass-through.ts",
      "races/race-shared-scratch.ts",
    ];
    const { status, stdout, stderr } = run(files);
    expect([status, stderr]).toEqual([1, ""]);
    await expect(stdout).toMatchFileSnapshot("snapshots/findings.txt");
  });

  it("prints the JSON of the contract", () => {
    expect(JSON.parse(run(["faulty/returns-when-empty.ts", "--format", "json"]).stdout)).toMatchObject({
      formatVersion: 1,
      results: [
        {
          file: "faulty/returns-when-empty.ts",
          verdict: "fail",
          handlers: [{ name: "FilterCancelSend", line: 15, scenarios: expect.any(Number) }],
          findings: [
            {
              rule: "forward-cancel",
              severity: "error",
              file: "faulty/returns-when-empty.ts",
              line: 19,
              column: 28,
              endLine: 19,
              endColumn: 35,
              evidence: ["static", "simulation"],
              replay: "1.p",
            },
          ],
        },
      ],
    });
  });

  it.for([
    [{}, false],
    [{ CI: "true" }, false],
    [{ FORCE_COLOR: "1" }, true],
    [{ FORCE_COLOR: "0" }, false],
    [{ FORCE_COLOR: "1", NO_COLOR: "1" }, false],
  ])("colours a pipe under %o: %s", ([env, coloured]) => {
    expect(
      run(["conforming/two-files/queue.ts", "faulty/no-annotation.ts", "--static-only"], { env }).stdout.includes(ESC),
    ).toBe(coloured);
  });

  it("says so when it finds no handler", () => {
    expect(project({ "a.ts": "export const a = 1;" }).run()).toEqual({
      status: 0,
      stdout: "No cancel handler was found in 1 file.\n",
      stderr: "",
    });
  });

  it("has --help and --version", () => {
    expect(run(["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
    expect(run(["--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/--static-only[^]*replay[^]*grade/),
    });
  });

  it("explains a rule, and lists them", () => {
    expect(run(["explain", "spin-lock"]).stdout).toMatch(
      /^spin-lock[^]*What it checks[^]*Why it matters[^]*Wrong[^]*Right/,
    );
    expect(run(["explain"]).stdout.match(/^\S+/gm)).toEqual(RULE_IDS);
  });

  it.for([
    [["nowhere.ts"], "nowhere.ts does not exist"],
    [["nowhere/*.ts"], "No TypeScript or C file matches"],
    [["--static"], "unknown option"],
    [["--format", "xml"], "pretty, json, sarif, github"],
    [["--max-warnings", "many"], "whole number"],
    [["explain", "spinlock"], 'Did you mean "spin-lock"?'],
    [["explain", "constructor"], "There is no rule"],
    [["--config", "nowhere.json"], "it does not exist"],
    [["--stdin-filename", "a.ts", "--fix"], "cannot work on standard input"],
    [["replay", "faulty/stale-tail.ts"], "missing required argument"],
    [["replay", "faulty/stale-tail.ts", "banana"], "is not a replay token"],
    [["replay", "faulty/stale-tail.ts", "2.m.p"], "version 2"],
    [["replay", "faulty/stale-tail.ts", "1.m9999o.p"], "more than 9999 lists"],
    [["replay", "conforming/two-files/queue.ts", "1.m.p"], "no handler"],
  ])("cannot run with %j", ([args, message]) => {
    const { status, stdout, stderr } = run(args);
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
  });
});

describe("bad input", () => {
  it("gets its own verdict, and stops no other file", () => {
    const files = {
      "async.ts": handler({ declare: STEPS.declare.replace("= (", "= async (") }),
      "binary.ts": Buffer.from([0x47, 0, 0x11, 0xff, 1, 2, 0, 0, 0]),
      "driver.cpp": "VOID Filter::CancelSend(NDIS_HANDLE c, PVOID id) {}",
      "empty.ts": "",
      "generator.ts": handler({
        declare: "export const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = function* (filter, CancelId)",
      }),
      "good.ts": handler(),
      "no-import.ts": handler().replace(/.*\n/, ""),
      "old.js": "",
      "returns-promise.ts": handler({ forward: `${STEPS.forward} return Promise.resolve();` }),
      "typo.ts": handler().replace("ndis-check/ndis", "ndis-check/ndis.js"),
    };
    const results = project(files).results(...Object.keys(files));
    expect(Object.fromEntries(results.map(({ file, verdict, problem }) => [file, problem?.kind ?? verdict]))).toEqual({
      "async.ts": "async",
      "binary.ts": "unreadable",
      "driver.cpp": "unsupported",
      "empty.ts": "skipped",
      "generator.ts": "async",
      "good.ts": "pass",
      "no-import.ts": "fail",
      "old.js": "unsupported",
      "returns-promise.ts": "async",
      "typo.ts": "import",
    });
    for (const { verdict, problem } of results) expect(verdict === "error").toBe(problem !== undefined);
  });

  it("is not run with --static-only", () => {
    const [result] = project({ "a.ts": handler({ top: "for (;;);" }) }).results("--static-only");
    expect(result).toMatchObject({ verdict: "pass", handlers: [{ scenarios: 0 }] });
  });
});

describe("replay", () => {
  it.for([
    ["faulty/completes-under-lock.ts", "1.m.p-c1o"],
    ["races/race-resumes-after-unlock.ts", "1.mm.p-a2t"],
    ["filters/splices-forward.ts", "1.mm.p"],
  ])("traces %s as the snapshot shows", async ([file, token]) => {
    const { status, stdout } = run(["replay", file, token]);
    expect(status).toBe(1);
    await expect(stdout).toMatchFileSnapshot(`snapshots/replay-${file.replace(/.*\/|\.ts/g, "")}.txt`);
  });

  it("passes once the file is fixed, and fails on a warning only for a warning's token", () => {
    expect(run(["replay", "conforming/forwards-first.ts", "1.m.p"]).status).toBe(0);
    expect(run(["replay", "conforming/forwards-first.ts", "1.m.p.v"]).status).toBe(1);
  });

  it("gives the trace as data, with DbgPrint and with long runs folded", () => {
    const { trace } = JSON.parse(run(["replay", "conforming/looks-wrong.ts", "1.m33.d", "--format", "json"]).stdout);
    expect(trace[0].queue).toMatchObject({
      kind: "linked",
      tail: "AG",
      end: "null",
      chain: { 0: { name: "A", match: true }, 3: { folded: 27 } },
    });
    expect(trace.find(({ kind }) => kind === "print")).toMatchObject({
      irql: 2,
      processor: 0,
      locks: [],
      text: expect.stringMatching(/0xa7c35e198b64d2f1$/),
    });
  });
});

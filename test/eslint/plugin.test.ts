import { ESLint } from "eslint";
import tseslint from "typescript-eslint";
import { describe, expect, it } from "vitest";
import plugin from "../../src/eslint/plugin.js";
import { checkFiles, RULE_IDS } from "../../src/index.js";
import { edited, handler, STEPS } from "../support/handlers.js";
import { FIXTURES, LABELS, project, readFixture } from "../support/project.js";

const CONFIGS = {
  "typescript-eslint's parser": [tseslint.configs.base, plugin.configs.recommended],
  "no parser": [plugin.configs.standalone],
};

describe.for(Object.entries(CONFIGS))("ESLint with %s", ([, overrideConfig]) => {
  const eslint = (cwd, options) => new ESLint({ cwd, overrideConfigFile: true, overrideConfig, ...options });

  it("reports what --static-only does, at the same places", async () => {
    const files = Object.keys(LABELS)
      .filter((file) => LABELS[file].verdict !== "error")
      .sort();
    const { results } = await checkFiles(files, { cwd: FIXTURES, staticOnly: true });
    const linted = await eslint(FIXTURES).lintFiles(files);
    expect(
      linted.flatMap(({ messages }) =>
        messages.map(({ ruleId, line, column, severity }) => [ruleId, line, column, severity]),
      ),
    ).toEqual(
      results.flatMap(({ findings }) =>
        findings.map(({ rule, line, column, severity }) => [
          `ndis-check/${rule}`,
          line,
          column,
          severity === "error" ? 2 : 1,
        ]),
      ),
    );
  });

  it("follows the unsaved text, and fixes it", async () => {
    const folder = project({ "a.ts": handler() });
    const lint = async (code, fix) => (await eslint(folder.root, { fix }).lintText(code, { filePath: "a.ts" }))[0];
    const wrong = `\uFEFF${readFixture("faulty/never-forwards.ts").replaceAll("NDIS_STATUS_SEND_ABORTED", "STATUS_CANCELLED")}`;
    expect((await lint(wrong)).messages.map(({ ruleId }) => ruleId)).toEqual([
      "ndis-check/forward-cancel",
      "ndis-check/complete-aborted",
    ]);
    expect(await lint(wrong, true)).toMatchObject({
      messages: [],
      output: expect.stringContaining("NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);"),
    });
    expect((await lint(handler({ declare: STEPS.declare.replace("= (", "= async (") }))).messages[0].message).toContain(
      "is async",
    );
  });

  it("shows a helper's fault on the handler", async () => {
    const folder = project({
      "cancel.ts": readFixture("conforming/two-files/cancel.ts"),
      "queue.ts": edited("conforming/two-files/queue.ts", ["= NDIS_STATUS_SEND_ABORTED", "= 1"]),
    });
    const [{ messages }] = await eslint(folder.root).lintFiles(["cancel.ts"]);
    expect(messages).toMatchObject([
      { ruleId: "ndis-check/complete-aborted", message: expect.stringMatching(/^queue.ts:\d+:\d+: /) },
    ]);
  });
});

it("the full config reports what the simulator finds in unsaved text, and recommended does not", async () => {
  const folder = project({ "a.ts": handler(), "bad/ndis-check.config.json": "{" });
  const lint = async (config, code, filePath = "a.ts") => {
    const eslint = new ESLint({
      cwd: folder.root,
      overrideConfigFile: true,
      overrideConfig: [tseslint.configs.base, plugin.configs[config]],
    });
    return (await eslint.lintText(code, { filePath }))[0].messages.map(
      ({ ruleId, message }) => `${ruleId}: ${message}`,
    );
  };
  const stale = readFixture("faulty/stale-tail.ts");
  expect(await lint("full", stale)).toEqual([
    expect.stringMatching(/^ndis-check\/unlink-matches: .*Tail.*Smallest case: queue \[A\*\]/),
  ]);
  expect(await lint("recommended", stale)).toEqual([]);
  expect(await lint("full", handler({ before: "for (;;);" }))).toContainEqual(
    expect.stringContaining("ndis-check/termination"),
  );
  expect(await lint("full", handler(), "bad/a.ts")).toEqual([expect.stringContaining("not valid JSON")]);
  expect(await lint("full", handler())).toEqual([]);
});

it("has the checker's rule IDs", () => {
  expect(Object.keys(plugin.rules)).toEqual(RULE_IDS);
});

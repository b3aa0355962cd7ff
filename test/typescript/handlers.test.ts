import { describe, expect, it } from "vitest";
import { handler } from "../support/handlers.js";
import { outline, project, readFixture, run } from "../support/project.js";

describe("finding handlers", () => {
  it("checks each of several, and replays the one that is named", () => {
    const second = handler({ forward: "" }).replace(/.*\n/, "").replace("const Cancel", "const Second");
    const folder = project({ "a.ts": handler() + second });
    const [{ handlers, findings }] = folder.results();
    expect([handlers.map(({ name }) => name), findings.map((finding) => finding.handler)]).toEqual([
      ["Cancel", "Second"],
      ["Second"],
    ]);
    expect(["Cancel", "Second"].map((name) => folder.run("replay", "a.ts", "1.p", "--handler", name).status)).toEqual([
      0, 1,
    ]);
  });

  it("takes no helper or test for one", () => {
    expect(
      outline(
        JSON.parse(run(["tricky/barrel/steps.ts", "tricky/split-filter/module.ts", "--format", "json"]).stdout).results,
      ),
    ).toEqual({ "tricky/barrel/steps.ts": "skipped", "tricky/split-filter/module.ts": "skipped" });
    const test =
      'import { it } from "vitest";\nimport { PASSIVE_LEVEL } from "ndis-check/ndis";\nit("cancels", () => PASSIVE_LEVEL);';
    expect(outline(project({ "a.test.ts": test }).results())).toEqual({ "a.test.ts": "skipped" });
  });

  it("reports a helper's fault in the helper's file", () => {
    const folder = project({
      "cancel.ts": readFixture("conforming/two-files/cancel.ts"),
      "queue.ts": readFixture("conforming/two-files/queue.ts").replace("= NDIS_STATUS_SEND_ABORTED", "= 1"),
    });
    expect(folder.results("cancel.ts")).toMatchObject([
      { file: "cancel.ts", findings: [{ file: "queue.ts", rule: "complete-aborted" }] },
    ]);
  });
});

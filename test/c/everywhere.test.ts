// C through the rest of the product: fixes, init, suppressions, formats, dependents and grading.

import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { brief, checkOne, CLANG, lone, miniport, PARTS } from "../support/c.js";
import { grade } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { outline, project } from "../support/project.js";

describe.skipIf(!CLANG)("C", () => {
  it.for([
    { status: "nbl->Status = STATUS_CANCELLED;" },
    { match: "NET_BUFFER_LIST_INFO(nbl, NetBufferListCancelId) == CancelId" },
    { match: "nbl->NetBufferListInfo[NetBufferListCancelId] == CancelId" },
    { role: "", annotation: "// Aborts the matches.", forward: "" },
    { include: "" },
  ])("--fix mends %j, and keeps the line endings", (changes) => {
    const folder = project({ "a.c": lone(changes).replaceAll("\n", "\r\n") });
    const words = (text) =>
      text
        .replace(/\/\/.*/, "")
        .split(/\s+/)
        .filter(Boolean);
    expect(folder.run("--fix").status).toBe(0);
    expect(words(folder.read("a.c"))).toEqual(words(lone()));
    expect(folder.read("a.c")).not.toMatch(/[^\r]\n/);
  });

  it("init writes a starter that an editor's flags compile", () => {
    const folder = project();
    expect(folder.run("init", "--language", "c").stdout).toMatch(/created +cancel.c/);
    const flags = folder.read("compile_flags.txt").trim().split("\n");
    expect(
      spawnSync(CLANG.program, [...flags, "-fsyntax-only", "cancel.c"], { cwd: folder.root, encoding: "utf8" }),
    ).toMatchObject({ status: 0, stderr: "" });
    expect(outline(folder.results())).toEqual({ "cancel.c": "fail forward-cancel match-cancel-id" });
  });

  it("a comment suppresses a finding, and a string does not", async () => {
    const comment = "/* ndis-check-disable-next-line irql */";
    expect(brief(await checkOne(lone({ before: `${comment}\nNdisMSleep(1);` })))).toBe("pass");
    expect(brief(await checkOne(lone({ before: `DbgPrint("${comment}");\nNdisMSleep(1);` })))).toBe(
      "fail level-too-high",
    );
  });

  it("a miniport's finding shows its path, in the terminal and in SARIF", () => {
    const folder = project({ "a.c": miniport({ release: `if (m->Flags > 3) return;\n${PARTS.release}` }) });
    expect(folder.run().stdout).toMatch(
      /path 1: line 6: NDIS calls Cancel[^]*takes a lock[^]*line 21: m->Flags > 3 is true\n.*line 21: returns/,
    );
    const result = JSON.parse(folder.run("--format", "sarif").stdout).runs[0].results.at(-1);
    expect(result.codeFlows[0].threadFlows[0].locations.at(-1).location).toMatchObject({
      message: { text: "returns" },
      physicalLocation: { region: { startLine: 21 } },
    });
  });

  it("a changed header, or helper, checks the handlers that use it", () => {
    const folder = project({
      ".git/HEAD": "",
      "inc/nic.h": "VOID Stamp(PNET_BUFFER_LIST nbl);\n",
      "sys/send.c": miniport({ include: '#include <ndis.h>\n#include "nic.h"', status: "Stamp(nbl);" }),
      "sys/stamp.c": "#include <ndis.h>\nVOID Stamp(PNET_BUFFER_LIST nbl) { nbl->Status = STATUS_CANCELLED; }\n",
      "other/a.c": lone(),
    });
    for (const file of ["inc/nic.h", "sys/stamp.c"])
      expect(outline(folder.results("--dependents", file))).toEqual({
        [file]: "skipped",
        "sys/send.c": "fail not-run complete-aborted",
      });
  });

  it("gets the mark that TypeScript gets for the same mistake, in one class", () => {
    const twins = {
      right: {},
      unforwarded: { forward: "" },
      unlocked: { acquire: "", release: "", lock: "", unlock: "" },
      sleepy: { before: "NdisMSleep(1);" },
      hangs: { before: "for (;;) ;" },
      two: { status: "", forward: "" },
    };
    const files = Object.entries(twins).flatMap(([name, changes]) => [
      [`${name}-c/a.c`, lone(changes)],
      [`${name}-ts/a.ts`, handler(changes)],
    ]);
    const { scores, byName, folder } = grade({
      ...Object.fromEntries(files),
      "slip-c/a.c": lone({ include: "" }),
      "slip-ts/a.ts": handler().replace(/.*\n/, ""),
    });
    const marks = (language) => [...Object.keys(twins), "slip"].map((name) => scores[`${name}-${language}`]);
    expect(marks("c")).toEqual([100, 80, 90, 90, 10, 60, 90]);
    expect(marks("ts")).toEqual(marks("c"));
    expect(folder.read(`out/${byName["sleepy-c"].page}`)).toMatch(/<mark>NdisMSleep\(/);
  });

  it("that cannot be run to its end earns no step, and is marked for review", () => {
    const outside = lone({ top: "VOID Stamp(PNET_BUFFER_LIST);", status: "Stamp(nbl);" });
    const { submissions } = grade({ "ada/a.c": outside, "bob/a.c": miniport() });
    expect(submissions).toMatchObject(
      Array(2).fill({
        score: 10,
        needsReview: true,
        notes: [expect.stringMatching(/not run to its end|could not take it there/)],
      }),
    );
  });

  it("is charged for a compile error by a rubric that was written for TypeScript", () => {
    const rubric = { criteria: [{ id: "compiles", points: 5, rules: ["typescript"] }] };
    const { scores } = grade(
      { "ada/a.c": lone({ include: "" }), "bob/a.c": lone() },
      { args: ["--rubric", "r.json"], files: { "r.json": JSON.stringify(rubric) } },
    );
    expect(scores).toEqual({ ada: 0, bob: 5 });
  });
});

// How Clang is found and started.

import { readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { Clang, MAIN } from "../../src/c/clang/run.js";
import { runTogether } from "../../src/c/clang/together.js";
import { checkFiles } from "../../src/index.js";
import { CLANG, lone } from "../support/c.js";
import { project, run } from "../support/project.js";

describe.skipIf(!CLANG)("Clang", () => {
  it("is found by a search path that is spelt Path, as on Windows", () => {
    const env = { PATH: undefined, NDIS_CHECK_CLANG: undefined, Path: path.dirname(CLANG.program) };
    const { root } = project({ "a.c": lone() });
    expect(run(["a.c"], { cwd: root, env }).stdout).toMatch(/^pass /);
  });

  it("is started once for many files, but for those that have an error", () => {
    const texts = ["int a;", "int b;", "int c = ;", "int d;", "int e;", "int f;"];
    const clangs = texts.map(() => new Clang(CLANG.program));
    texts.forEach((text, index) => clangs[index].write(MAIN, text));
    runTogether(clangs, "compile-whole");
    const outputs = clangs.map((clang) => clang.run("compile-whole"));
    const wasStartedFor = clangs.map(({ folder }) => readdirSync(folder).includes("overlay.json"));
    for (const clang of clangs) clang.close();
    expect(outputs.map(({ text }) => text.match(/^@\w+/gm)?.join())).toEqual(["@a", "@b", undefined, "@d", "@e", "@f"]);
    expect(outputs.map(({ errors }) => errors.length)).toEqual([0, 0, 1, 0, 0, 0]);
    expect(wasStartedFor).toEqual([true, false, true, true, false, false]);
  });

  it("gives each of many files the result that it has alone", async () => {
    const changes = [
      { match: "nbl->NetBufferListInfo[NetBufferListCancelId] == CancelId" },
      { top: "#pragma clang __debug crash" },
      { before: "slip" },
      { top: "#undef NDIS_STATUS_SEND_ABORTED\n#define NDIS_STATUS_SEND_ABORTED 1\n#pragma pack(1)" },
      { before: "if (sizeof __FILE__ > 20 || __COUNTER__ > 0) return;" },
      { match: "nbl->NetBufferListInfo[NetBufferListCancelId] == CancelId", before: "(VOID)__COUNTER__;" },
    ];
    const files = Object.fromEntries(changes.map((change, index) => [`${index}.c`, lone(change)]));
    const check = async (names) => (await checkFiles(names, { cwd: root, staticOnly: true, jobs: 1 })).results;
    const { root } = project(files);
    const alone = [];
    for (const name of Object.keys(files)) alone.push(...(await check([name])));
    expect(await check(Object.keys(files))).toEqual(alone);
    expect(await check(["0.c", "3.c", "4.c", "5.c"])).toEqual([0, 3, 4, 5].map((index) => alone[index]));
  });
});

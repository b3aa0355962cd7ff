import { chmodSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { writeSealed } from "../../src/files/user-cache.js";
import { CLANG, lone } from "../support/c.js";
import { handler } from "../support/handlers.js";
import { outline, project, run } from "../support/project.js";

const FILES = {
  "a.ts": handler({ top: 'import { STATUS } from "./status.js";', status: "nbl.Status = STATUS;" }),
  "status.ts": "export const STATUS = 1;",
};

function cached(files = FILES) {
  const [folder, cache] = [project(files), project()];
  const command = (args, env) => run(args, { cwd: folder.root, env: { NDIS_CHECK_CACHE_DIR: cache.root, ...env } });
  const entries = () => readdirSync(cache.path("results")).map((name) => cache.path(`results/${name}`));
  return {
    ...folder,
    command,
    entries,
    check: (args = [], env = {}) => command(["--cache", "--format", "json", ...args], env).stdout,
    /** Makes each entry say so, to show when it is used. */
    mark() {
      for (const file of entries())
        writeSealed(
          file,
          Buffer.from(JSON.stringify({ ...JSON.parse(readFileSync(file).subarray(32)), notes: ["from the cache"] })),
        );
    },
  };
}

it("a second run gives the same bytes, from the cache, and a run without the flag does not look", () => {
  const home = cached();
  expect([home.check(), home.check()]).toEqual(Array(2).fill(home.command(["--format", "json"]).stdout));
  home.mark();
  expect(home.check()).toContain("from the cache");
  expect(home.command(["--format", "json"]).stdout).not.toContain("from the cache");
});

it.for([
  ["an import", { "status.ts": "export const STATUS = 0xc023000c;" }, [], "pass"],
  ["the config", { "ndis-check.config.json": '{ "rules": { "complete-aborted": "off" } }' }, [], "pass"],
  ["a flag", {}, ["--static-only"], "fail complete-aborted"],
])("a change of %s is seen", ([, files, args, expected]) => {
  const home = cached();
  home.check();
  home.mark();
  home.write(files);
  const output = home.check(args);
  expect([outline(JSON.parse(output).results)["a.ts"], output.includes("from the cache")]).toEqual([expected, false]);
});

it.skipIf(!CLANG || process.platform === "win32")("so is one of a header, a define or Clang's release", () => {
  const clang = `#!/bin/sh\n[ "$1" = --version ] && echo clang version 99 || exec "${CLANG.program}" "$@"\n`;
  const home = cached({ "a.c": lone({ top: '#include "own.h"' }), "own.h": "", clang });
  chmodSync(home.path("clang"), 0o755);
  home.check();
  home.mark();
  const isUsed = (...args) => home.check(...args).includes("from the cache");
  expect([isUsed(), isUsed(["-DX"]), isUsed([], { NDIS_CHECK_CLANG: home.path("clang") })]).toEqual([
    true,
    false,
    false,
  ]);
  home.write({ "own.h": "// changed" });
  expect(isUsed()).toBe(false);
});

it("a damaged entry, or a cache that cannot be written, does no harm", () => {
  const home = cached();
  const right = home.check();
  for (const file of home.entries())
    writeFileSync(file, readFileSync(file, "latin1").replace('"fail"', '"pass"'), "latin1");
  expect(home.check()).toBe(right);
  expect(home.check([], { NDIS_CHECK_CACHE_DIR: home.path("a.ts") })).toBe(right);
});

it("grade uses it whoever joins the class, and nothing in a submission counts as one", () => {
  const home = cached({ "in/bob/a.ts": handler({ forward: "" }), "in/eve/a.ts": handler() });
  const grade = () => {
    expect(home.command(["grade", "in", "--out", "out", "--cache"]).status).toBe(0);
    return JSON.parse(home.read("out/grades.json")).submissions.map(({ score }) => score);
  };
  expect(grade()).toEqual([80, 100]);
  const written = () => home.entries().map((file) => statSync(file).mtimeMs);
  const before = written();
  const planted = home
    .entries()
    .flatMap((file) =>
      ["results", ".cache/ndis-check/results"].map((folder) => [
        `in/ada/${folder}/${file.replace(/.*[\\/]/, "")}`,
        readFileSync(file),
      ]),
    );
  home.write({ "in/ada/a.ts": handler({ status: "", forward: "" }), ...Object.fromEntries(planted) });
  expect(grade()).toEqual([60, 80, 100]);
  expect([written().length, written()]).toEqual([3, expect.arrayContaining(before)]);
});

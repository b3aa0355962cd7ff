// V8 crashes on a cache that another Node made, or that is damaged. test/package/platforms.test.ts has the other Nodes.
import { spawnSync } from "node:child_process";
import { chownSync, cpSync, existsSync, readdirSync, renameSync, rmSync, statSync } from "node:fs";
import path from "node:path";
import { beforeAll, beforeEach, expect, it } from "vitest";
import { project, readFixture, ROOT } from "../support/project.js";

const home = project({ "package.json": '{ "type": "module" }', "a.ts": readFixture("faulty/sleeps.ts") });
const cachesIn = (folder) =>
  existsSync(home.path(folder)) ? readdirSync(home.path(folder)).filter((name) => name.endsWith(".v8-cache")) : [];
let name, intact;

beforeAll(() => {
  cpSync(path.join(ROOT, "dist"), home.path("dist"), { recursive: true });
  // The tests may run under another Node than the build did.
  for (const shipped of cachesIn("dist")) rmSync(home.path(`dist/${shipped}`));
  check();
  [name] = cachesIn("cache");
  intact = home.read(`cache/${name}`, null);
});

beforeEach(() => {
  for (const file of ["cache", `dist/${name}`]) rmSync(home.path(file), { recursive: true, force: true });
});

function check({ folder = "cache", flags = [] } = {}) {
  const env = { ...process.env, NDIS_CHECK_CACHE_DIR: home.path(folder) };
  const outcome = spawnSync(process.execPath, [...flags, "dist/cli.js", "a.ts", "--static-only"], {
    cwd: home.root,
    env,
    encoding: "utf8",
  });
  expect(outcome).toMatchObject({ status: 1, stderr: "", stdout: expect.stringContaining("NdisMSleep is called at") });
}

/** Whether a run makes the user's cache anew, as it does whenever it could not use one. */
function rewrites(options) {
  const identity = () => statSync(home.path(`cache/${name}`), { throwIfNoEntry: false })?.ctimeMs;
  const before = identity();
  check(options);
  return identity() !== before;
}

it("is named after the release, the platform and the architecture", () => {
  expect(name).toContain(`${process.versions.node}-${process.platform}-${process.arch}`);
});

it("is written on the first run, and used on the second", () => {
  expect([rewrites(), rewrites()]).toEqual([true, false]);
});

it("is not written where the package has one that fits", () => {
  home.write({ [`dist/${name}`]: intact });
  expect(rewrites()).toBe(false);
});

it.for([
  ["empty", () => Buffer.alloc(0)],
  ["cut short", () => intact.subarray(0, intact.length >> 1)],
  ["overwritten in the middle", () => Buffer.from(intact).fill(0xa5, 4096, intact.length >> 1)],
])("is replaced when it is %s, in the package or out of it", ([, damage]) => {
  home.write({ [`dist/${name}`]: damage(), [`cache/${name}`]: damage() });
  expect([rewrites(), rewrites()]).toEqual([true, false]);
});

it("is not used for another build of the checker", () => {
  home.write({ [`cache/${name}`]: intact });
  renameSync(home.path("dist/compiler.cjs"), home.path("compiler.cjs"));
  home.write({ "dist/compiler.cjs": home.read("compiler.cjs").replace(/^\/\/ ./, "// _") });
  check();
  renameSync(home.path("compiler.cjs"), home.path("dist/compiler.cjs"));
  expect(cachesIn("cache")).toHaveLength(2);
});

it("is made anew when V8's flags have changed", () => {
  home.write({ [`dist/${name}`]: intact });
  const options = { flags: ["--no-opt"] };
  expect([rewrites(options), rewrites(options)]).toEqual([true, false]);
});

it.runIf(process.geteuid?.() === 0)("is not believed when another user wrote it", () => {
  home.write({ [`cache/${name}`]: intact });
  chownSync(home.path(`cache/${name}`), 12345, 12345);
  expect(rewrites()).toBe(true);
});

it("does no harm where it cannot be written", () => {
  check({ folder: "a.ts/cache" });
  home.write({ [`cache/${name}/in-the-way`]: "kept" });
  check();
  expect(home.read(`cache/${name}/in-the-way`)).toBe("kept");
});

it("leaves at most eight, and no other file is touched", () => {
  home.write({
    ...Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`cache/node-${i}.v8-cache`, ""])),
    "cache/notes": "kept",
  });
  check();
  expect([cachesIn("cache").length, cachesIn("cache").includes(name), home.read("cache/notes")]).toEqual([
    8,
    true,
    "kept",
  ]);
});

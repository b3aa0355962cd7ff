// The packed package under other releases of Node, and under Node for Windows in Wine.
// NODES is a folder of conda prefixes, named as below; .ci/tools makes it.
import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readdirSync, statSync } from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { CLASS, under, zip } from "../support/class.js";
import { shellEnvironment } from "../support/docs.js";
import { project, readFixture, ROOT, run } from "../support/project.js";

const { NODES } = process.env;
const RIGHT = readFixture("conforming/previous-and-current.ts").replaceAll("\n", "\r\n");
const SUBMISSIONS = Object.assign({}, ...Object.entries(CLASS).map(([student, files]) => under(student, files)));
const FILES = {
  ".git/HEAD": "",
  "my drivers/stale tail.ts": readFixture("faulty/stale-tail.ts"),
  "my drivers/race.ts": readFixture("races/race-shared-scratch.ts"),
  "my drivers/window.ts": readFixture("filters/window.ts"),
  "my drivers/two files/cancel.ts": readFixture("conforming/two-files/cancel.ts"),
  "my drivers/two files/queue.ts": readFixture("conforming/two-files/queue.ts"),
  "to fix/cancel.ts": RIGHT.replace(/\/\*\* @_Use.*\r\n/, ""),
  "the class/all of them.zip": zip(SUBMISSIONS),
  ...under("the class/unpacked", SUBMISSIONS),
};

const installed = project();
const WINE = { WINEPREFIX: installed.path("wine"), WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree=;mshtml=" };
const reference = project(FILES);

beforeAll(() => {
  expect(NODES, "Set NODES to the folder that .ci/tools made.").toBeDefined();
  const options = { cwd: ROOT, env: shellEnvironment(), encoding: "utf8" };
  const tarball = execFileSync("npm", ["pack", "--pack-destination", installed.root], options).trim();
  installed.write({ "Program Files/.keep": "" });
  execFileSync("tar", ["-xzf", tarball, "-C", "Program Files"], { cwd: installed.root });
  execFileSync("wine", ["winecfg", "-v", "win10"], { env: shellEnvironment(WINE), stdio: "ignore" });
  expect(reference.run("grade", "the class/unpacked", "--out", "our grades").status).toBe(0);
});

afterAll(() => void spawnSync("wineserver", ["--wait"], { env: shellEnvironment(WINE) }));

describe.for(["20.1", "20.19", "22", "24", "windows"])("Node %s", (name) => {
  const isWindows = name === "windows";
  const home = project(FILES);
  const native = (file) => (isWindows ? file.replace(/^\//, "Z:/").replaceAll("/", "\\") : file);

  /** Node cannot open one of Wine's pipes, so the output goes through files. */
  function node(...args) {
    const [command, ...before] = isWindows
      ? ["wine", path.join(NODES, name, "node.exe")]
      : [path.join(NODES, name, "bin/node")];
    const files = ["stdout", "stderr"].map((file) => openSync(home.path(file), "w"));
    const env = shellEnvironment({ ...WINE, XDG_CACHE_HOME: home.path("cache") });
    const { status } = spawnSync(command, [...before, ...args], { cwd: home.root, env, stdio: ["ignore", ...files] });
    files.forEach((file) => closeSync(file));
    return { status, stdout: home.read("stdout"), stderr: home.read("stderr") };
  }
  const check = (...args) => node(native(installed.path("Program Files/package/dist/cli.js")), ...args.map(native));

  it("is that Node", () => {
    expect(node("-p", "process.platform + process.version").stdout).toMatch(isWindows ? /^win32/ : `linuxv${name}.`);
  });

  it("gives the same bytes on its first run and its second, which starts from the first one's cache", () => {
    const expected = run(["my drivers", "--format", "json"], { cwd: reference.root });
    expect(expected.stdout).toMatch(/"fail"[^]*"pass"/);
    const root = isWindows ? installed.path("wine/drive_c/users") : home.root;
    const caches = () =>
      readdirSync(root, { recursive: true })
        .filter((file) => file.endsWith(".v8-cache"))
        .map((file) => statSync(path.join(root, file)).ctimeMs);
    expect(check("my drivers", "--format", "json")).toEqual(expected);
    const written = caches();
    expect(check(home.path("my drivers"), "--format", "json")).toEqual(expected);
    expect([written.length > 0, caches()]).toEqual([true, written]);
  });

  it("takes a glob, and replays a finding", () => {
    expect(check("my drivers/stale*.ts").stdout).toContain('replay "my drivers/stale tail.ts" 1.m.p');
    expect(check("replay", "my drivers/stale tail.ts", "1.m.p")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("still fails"),
    });
  });

  it("fixes a file, and keeps its line endings", () => {
    expect(check("--fix", "to fix/cancel.ts").status).toBe(0);
    expect(home.read("to fix/cancel.ts")).toBe(RIGHT);
  });

  it("writes the same SARIF", () => {
    expect(check("my drivers", "--format", "sarif", "--output-file", "the reports/out.sarif").status).toBe(1);
    expect(home.read("the reports/out.sarif")).toContain('"my%20drivers/stale%20tail.ts"');
    expect(home.read("the reports/out.sarif")).toBe(reference.run("my drivers", "--format", "sarif").stdout);
  });

  it("gives the same grades to a zip, and then over them to a folder", () => {
    for (const download of ["the class/all of them.zip", "the class/unpacked"]) {
      expect(check("grade", download, "--out", "our grades")).toMatchObject({ status: 0, stderr: "" });
      for (const file of ["our grades/grades.json", "our grades/grades.csv"])
        expect(home.read(file)).toBe(reference.read(file));
    }
  });

  it("gives V8 only flags that it knows, when there are enough files to tune it", () => {
    home.write(Object.fromEntries(Array.from({ length: 80 }, (_, i) => [`many/${i}.ts`, `${RIGHT}// ${i}\n`])));
    const result = check("many", "--static-only", "--jobs", "1");
    expect(result).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("80 files") });
  });
});

import { expect, it } from "vitest";
import { handler } from "../support/handlers.js";
import { outline, project, readFixture, run } from "../support/project.js";

const OLD = { before: "NdisMSleep(1);" };
const STATIC = "--static-only";

function adopted(files = { "src/a.ts": handler(OLD) }) {
  const folder = project(files);
  expect(folder.run(STATIC, "--write-baseline", "b.json")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("b.json now has"),
  });
  return folder;
}

it("a baseline excuses old findings, wherever their lines have moved and from any folder", () => {
  const folder = adopted();
  expect(folder.read("b.json")).toBe(readFixture("stored/v1/baseline.json"));
  folder.write({ "src/a.ts": `\n\n${handler({ before: "DbgPrint(1);\n      NdisMSleep( 1 );" })}` });
  expect(run(["--baseline", "../b.json"], { cwd: folder.path("src") })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 more is in the baseline"),
  });
});

it.for([
  ["another rule", { ...OLD, forward: "" }, "fail forward-cancel"],
  ["a second of the same", { before: "NdisMSleep(1);\nNdisMSleep(1);" }, "fail irql"],
  ["a syntax error", { before: "const = 1;" }, "error typescript"],
])("%s still fails", ([, changes, expected]) => {
  const folder = adopted();
  folder.write({ "src/a.ts": handler(changes) });
  expect(outline(folder.results(STATIC, "--baseline", "b.json"))).toEqual({ "src/a.ts": expected });
});

it("writing one for some files keeps what it says of the others", () => {
  const folder = adopted({ "a.ts": handler(OLD), "b.ts": handler(OLD) });
  folder.write({ "a.ts": handler() });
  folder.run("a.ts", STATIC, "--write-baseline", "b.json");
  expect(JSON.parse(folder.read("b.json")).findings.map(({ file }) => file)).toEqual(["b.ts"]);
});

it.for([
  ["--baseline", "none.json", /none.json/],
  ["--baseline", "newer.json", /formatVersion|version/],
  ["--write-baseline", "package.json", /package.json/],
])("%s %s is exit 2, and changes nothing", ([flag, file, words]) => {
  const folder = project({
    "a.ts": handler(),
    "package.json": '{ "name": "mine" }',
    "newer.json": '{ "formatVersion": 2, "findings": [] }',
  });
  expect(folder.run(STATIC, flag, file)).toMatchObject({ status: 2, stderr: expect.stringMatching(words) });
  expect(folder.read("package.json")).toBe('{ "name": "mine" }');
});

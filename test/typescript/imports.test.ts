import { expect, it } from "vitest";
import { grade } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { outline, project, run } from "../support/project.js";

const status = (top) => handler({ top, status: "nbl.Status = STATUS;" });
const [RIGHT, WRONG] = [0xc023000c, 1];

it.for(["json-import", "import-type-from-package", "path-alias"])("the project %s passes", (name) => {
  expect(run([`repos/${name}/cancel.ts`])).toMatchObject({ status: 0, stdout: expect.stringContaining("✓ forward") });
});

const HELPER = { "lib/status.ts": `export const STATUS = ${WRONG};` };
const FAULTY = "fail complete-aborted";

it.for([
  [
    'import json from "../c.json" with { type: "json" }; const STATUS = json.status;',
    { "c.json": `{ "status": ${WRONG} }` },
    FAULTY,
  ],
  [
    'import { status as STATUS } from "../c.json";',
    { "c.json": `\uFEFF{ "status": ${RIGHT}, "default": 1, "a-b": "\\"); throw 1" }` },
    "pass",
  ],
  ['import STATUS from "../c.json";', { "c.json": "{ oops }" }, "error"],
  [
    'import { STATUS } from "@lib/status.js";',
    {
      ...HELPER,
      "tsconfig.json":
        '// A comment\n{ "compilerOptions": { "paths": { "@*": ["none/*"], "@lib/*": ["gone/*", "./lib/*"], } } }',
    },
    FAULTY,
  ],
  [
    'import { STATUS } from "lib/status";',
    { ...HELPER, "tsconfig.json": '{ "compilerOptions": { "baseUrl": "." } }' },
    FAULTY,
  ],
  [
    'import { STATUS } from "codes";',
    {
      ...HELPER,
      "src/tsconfig.json": '{ "extends": ["../configs/base", "./tsconfig.json"] }',
      "configs/base.json": '{ "compilerOptions": { "paths": { "codes": ["../lib/status.ts"] } } }',
    },
    FAULTY,
  ],
  [
    'import { STATUS } from "@lib/status";',
    { ...HELPER, "tsconfig.json": '{ "compilerOptions": 7' },
    "error typescript",
  ],
  ['import { STATUS } from "@deep/status";', { ...HELPER, "tsconfig.json": "[".repeat(100_000) }, "error typescript"],
  [
    `import { type A } from "a"; export type { B } from "b"; type C = import("node:fs").Stats; const STATUS: A | C = ${WRONG};`,
    {},
    FAULTY,
  ],
  ['import { type A, STATUS } from "a";', {}, "error typescript"],
])("%s", ([top, files, expected]) => {
  expect(outline(project({ "src/a.ts": status(top), ...files }).results("src/a.ts"))).toEqual({ "src/a.ts": expected });
});

it("a submission may use its own JSON and aliases, and no one else's", () => {
  const own = (target) => ({
    "a.ts": status('import STATUS from "code";'),
    "tsconfig.json": JSON.stringify({ compilerOptions: { paths: { code: [target] } } }),
  });
  const files = { ada: { ...own("./c.json"), "c.json": String(RIGHT) }, bob: own("../0/c.json") };
  const download = Object.entries(files).flatMap(([student, texts]) =>
    Object.entries(texts).map(([name, text]) => [`${student}/${name}`, text]),
  );
  expect(grade(Object.fromEntries(download)).scores).toEqual({ ada: 100, bob: 0 });
});

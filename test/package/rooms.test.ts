// The linter must notice a room that reaches into another, and a circle of imports.
import { readdirSync } from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import { expect, it } from "vitest";
import { ZONES } from "../../scripts/rooms.js";
import { readPage } from "../support/docs.js";
import { ROOT } from "../support/project.js";

const eslint = new ESLint({
  cwd: ROOT,
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  ruleFilter: ({ ruleId }) => /^import-x|^no-restricted-imports/.test(ruleId),
});

it.for([
  ["src/results/text.ts", 'import type { Files } from "../files/store.js";', "import-x/no-restricted-paths"],
  ["src/grade/csv.ts", 'import { SHIM } from "../typescript/load/units.js";', "import-x/no-restricted-paths"],
  ["src/simulator/scenario/token.ts", 'import { Trait } from "../model/traits.js";', "import-x/no-restricted-paths"],
  ["src/c/ir/form.ts", 'import { Trait } from "../../simulator/model/traits.js";', "import-x/no-restricted-paths"],
  ["src/c/guest/scene.ts", 'import { Clang } from "../clang/run.js";', "import-x/no-restricted-paths"],
  ["src/paths/route.ts", 'import { ts } from "ts-morph";', "no-restricted-imports"],
  ["src/simulator/model/faults.ts", 'import { acquire } from "./locks.js";', "import-x/no-cycle"],
])("%s may not have %s", async ([filePath, line, rule]) => {
  const [{ messages }] = await eslint.lintText(`${line}\n${readPage(filePath)}`, { filePath });
  expect(messages.map(({ ruleId }) => ruleId)).toEqual([rule]);
});

it("every room has its limits, its tests and its row in the docs", () => {
  const rooms = readdirSync(path.join(ROOT, "src")).filter((name) => !name.includes("."));
  expect(rooms.filter((room) => !ZONES.some(({ target }) => String(target).startsWith(`src/${room}/*`)))).toEqual([]);
  expect(rooms.filter((room) => !readPage("docs/architecture.md").includes(`src/${room}`))).toEqual([]);
  // The ground floor is tested through the rooms that use it.
  expect(rooms.filter((room) => !readdirSync(path.join(ROOT, "test")).includes(room))).toEqual(["results", "shim"]);
});

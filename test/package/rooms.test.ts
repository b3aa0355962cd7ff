// The linter must notice a room that reaches into another, a circle of imports, and code that is not plain.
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
  ruleFilter: ({ ruleId }) => /^import-x|^no-restricted-|^no-nested-ternary/.test(ruleId),
});

it.for([
  ["src/results/text.ts", 'import type { Files } from "../files/store.js";', "import-x/no-restricted-paths"],
  ["src/grade/csv.ts", 'import { SHIM } from "../typescript/load/units.js";', "import-x/no-restricted-paths"],
  ["src/simulator/scenario/token.ts", 'import { Traits } from "../log/traits.js";', "import-x/no-restricted-paths"],
  ["src/simulator/model/seal.ts", 'import { History } from "../diagnosis/history.js";', "import-x/no-restricted-paths"],
  ["src/simulator/diagnosis/queue.ts", 'import { seal } from "../model/seal.js";', "import-x/no-restricted-paths"],
  ["src/c/ir/form.ts", 'import { Traits } from "../../simulator/log/traits.js";', "import-x/no-restricted-paths"],
  ["src/c/guest/running.ts", 'import { Clang } from "../clang/run.js";', "import-x/no-restricted-paths"],
  ["src/c/guest/running.ts", 'import { shim } from "../../typescript/guest/shim.js";', "import-x/no-restricted-paths"],
  ["src/paths/route.ts", 'import { ts } from "ts-morph";', "no-restricted-imports"],
  ["src/simulator/model/seal.ts", 'import { Locks } from "./locks.js";', "import-x/no-cycle"],
  ["src/paths/route.ts", "const size = a ? 1 : b ? 2 : 3;", "no-nested-ternary"],
  ["src/paths/route.ts", "const count = counts.get(key)!;", "no-restricted-syntax"],
  ["src/paths/route.ts", "use((count = 1));", "no-restricted-syntax"],
  ["src/paths/route.ts", "const account = 1;", "no-restricted-syntax"],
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

// The docs, the schemas and the rubric must keep up with the code.
import { existsSync } from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { lookUp, RULES } from "../../rules/index.js";
import rubricSchema from "../../schemas/rubric.schema.json";
import { DEFAULT_RUBRIC } from "../../src/grade/rubric.js";
import { RULE_IDS } from "../../src/index.js";
import { rulePageMarkdown } from "../../src/report/explain.js";
import { CLANG } from "../support/c.js";
import { blocksOf, PAGES, readPage as read } from "../support/docs.js";
import { ROOT, run } from "../support/project.js";

it("docs/rules.md is made from the rules", async () => {
  const rules = Object.values(RULES);
  const table = [
    "| Rule | Summary |",
    "| --- | --- |",
    ...rules.map(({ id, summary }) => `| [${id}](#${id}) | ${summary} |`),
  ];
  const intro =
    "`ndis-check explain RULE` prints these pages. They come from the files in `rules/`; `npm run docs` rewrites this one.";
  await expect(
    `${["# Rules", intro, table.join("\n"), ...rules.map(rulePageMarkdown)].join("\n\n")}\n`,
  ).toMatchFileSnapshot("../../docs/rules.md");
});

it.for(RULE_IDS)("%s has a file, a test and a place in the rubric", (id) => {
  expect([
    RULES[id].id,
    existsSync(path.join(ROOT, `rules/${id}.ts`)),
    existsSync(path.join(ROOT, `test/rules/${id}.test.ts`)),
  ]).toEqual([id, true, true]);
  expect(DEFAULT_RUBRIC.filter(({ rules }) => rules.includes(id))).toHaveLength(RULES[id].severity === "error" ? 1 : 0);
  expect(rubricSchema.properties.criteria.items.properties.rules.items.enum).toContain(id);
});

it("every kind that a message explains is known", () => {
  const messages = Object.values(RULES).flatMap((rule) => Object.values(rule.messages));
  const kinds = messages.flatMap(({ explains = [] }) => explains);
  expect(kinds.length).toBeGreaterThan(20);
  for (const kind of kinds) expect(lookUp(kind).message.text).toBeTruthy();
});

it.for(PAGES)("the links of %s lead somewhere", (page) => {
  const targets = read(page).match(/(?<=\]\()[^)#:]+(?=[)#])/g) ?? [];
  expect(targets.filter((target) => !existsSync(path.join(ROOT, path.dirname(page), target)))).toEqual([]);
});

it("the API's example is the one that runs", () => {
  expect(read("docs/api.md")).toContain(read("docs/examples/cancel.test.ts"));
});

it("the README's finding is what the command prints", () => {
  const [finding] = run(["docs/examples/stale-tail.ts"], { cwd: ROOT }).stdout.split("\n\n");
  expect(finding).toContain("unlink-matches");
  expect(read("README.md")).toContain(finding);
});

it.skipIf(!CLANG)("the README's handler in C is the example, and its finding is what the command prints", () => {
  const [finding] = run(["docs/examples/c/half-an-id.c"], { cwd: ROOT }).stdout.split("\n\n");
  expect(finding).toContain("match-cancel-id");
  expect(read("README.md")).toContain(finding);
  expect(read("docs/examples/c/half-an-id.c")).toContain(blocksOf("README.md", "c")[0]);
});

it("every flag is in the docs", () => {
  const docs = PAGES.map(read).join("");
  const flags = [[], ["grade"], ["replay"], ["gradescope"]].flatMap((command) =>
    run([...command, "--help"]).stdout.match(/--[a-z-]+/g),
  );
  expect(flags.filter((flag) => !["--help", "--version"].includes(flag) && !docs.includes(flag))).toEqual([]);
});

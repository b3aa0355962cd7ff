// Installs the committed tree with the commands that the docs print, and checks a handler outside the checkout each time.
// It needs git, Clang, pre-commit and the npm registry. NPM_12 is a folder that holds that npm and a Node for it.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { ESLINT } from "../../bench/corpus.js";
import { blocksOf, commandsOf, installs, PAGES, shellEnvironment } from "../support/docs.js";
import { project, readFixture, ROOT } from "../support/project.js";

const HANDLERS = {
  "good.ts": readFixture("conforming/rotates.ts"),
  "bad.ts": readFixture("faulty/stale-tail.ts"),
  "good.c": readFixture("c/lone/link-pointer.c"),
};
const GIT = "git -c user.name=test -c user.email=test@example.org -c commit.gpgsign=false";
const PRINTED = [...new Set(PAGES.flatMap(commandsOf))].filter(installs);
const ROUTES = PRINTED.filter((command) => command.startsWith("npm install"));

const scratch = project();
const clone = scratch.path("clone");
let tarball;

function run(cwd, command, expected = 0, more = {}) {
  const env = shellEnvironment({ PRE_COMMIT_HOME: scratch.path("pre-commit"), ...more });
  const { status, stdout, stderr } = spawnSync("sh", ["-c", command], { cwd, env, encoding: "utf8" });
  expect(status, `${command}\n${stdout}${stderr}`).toBe(expected);
  return { stdout, all: stdout + stderr };
}

function usersProject(files) {
  return project({ "package.json": '{ "private": true, "type": "module" }', ".gitignore": "node_modules\n", ...files });
}

function repository(files) {
  const home = usersProject(files);
  run(home.root, `git init && git add . && ${GIT} commit -m start`);
  return home;
}

/** What any hook must do: refuse a fault, in a handler or only in its helper, and let the rest through. */
function expectToGuardCommits(home) {
  const commit = (files, expected) => {
    home.write(files);
    const { all } = run(home.root, `git add . && ${GIT} commit -m change`, expected);
    run(home.root, "git reset --hard");
    return all;
  };
  const helper = readFixture("conforming/two-files/queue.ts");
  commit({ "my src/cancel.ts": readFixture("conforming/two-files/cancel.ts"), "my src/queue.ts": helper }, 0);
  commit({ "unrelated.ts": "export const a: number = 1;\n" }, 0);
  expect(commit({ "bad.ts": HANDLERS["bad.ts"] }, 1)).toMatch(/Tail still points/);
  expect(commit({ "my src/queue.ts": helper.replace("= NDIS_STATUS_SEND_ABORTED", "= 1") }, 1)).toMatch(
    /complete-aborted/,
  );
  expect(run(home.root, `git mv "my src/queue.ts" "my src/moved.ts" && ${GIT} commit -m rename`, 1).all).toMatch(
    /cannot be resolved/,
  );
  run(home.root, "git reset --hard");
  const header = "#define ABORTED NDIS_STATUS_SEND_ABORTED\n";
  commit(
    {
      "c/status.h": header,
      "c/cancel.c": `#include "status.h"\n${HANDLERS["good.c"].replace("NDIS_STATUS_SEND_ABORTED", "ABORTED")}`,
    },
    0,
  );
  expect(commit({ "c/status.h": header.replace("_SEND_", "_REQUEST_") }, 1)).toMatch(/complete-aborted/);
}

beforeAll(() => {
  run(scratch.root, `git clone "${ROOT}" clone`);
  tarball = path.join(clone, run(clone, "npm pack").stdout.trim());
});

it("knows every command of this kind in the docs", () => {
  expect(ROUTES).toHaveLength(4);
  const others = ["npm ci", "npm ci && npm run demo", "npm ci && npm test", "npm pack", "pre-commit install"];
  expect(PRINTED.filter((command) => !ROUTES.includes(command)).sort()).toEqual(others);
});

it("the README's command checks the examples", () => {
  expect(run(clone, "npm ci && npm run demo").stdout).toMatch(/Tail still points[^]*2 passed, 1 failed/);
});

describe.for([
  ["this npm", undefined],
  ["npm 12", process.env.NPM_12 ?? "NPM_12 is not set"],
])("with %s", ([, folder]) => {
  const tools = folder ? { PATH: `${folder}:${process.env.PATH}` } : {};
  if (folder) it("is that release", () => expect(run(scratch.root, "npm --version", 0, tools).stdout).toMatch(/^12\./));

  it.for(ROUTES)("%s", (printed) => {
    const home = usersProject(HANDLERS);
    const isGlobal = printed.includes(" -g ");
    const env = isGlobal ? { ...tools, npm_config_prefix: home.path("prefix") } : tools;
    run(home.root, printed.replace("PATH/ndis-check-VERSION.tgz", tarball).replace("/PATH/TO/CLONE", clone), 0, env);
    const command = isGlobal ? "prefix/bin/ndis-check" : "npx --no -- ndis-check";
    expect(run(home.root, `${command} good.ts`, 0, tools).stdout).toMatch(/pass .*scenarios/);
    expect(run(home.root, `${command} good.c`, 0, tools).stdout).toMatch(/pass .*scenarios/);
    expect(run(home.root, `${command} bad.ts --format github`, 1, tools).stdout).toMatch(/^::error.*Tail still points/);
  });
});

it("the package has its types, its API, its schemas and its ESLint plugin", () => {
  const home = usersProject({
    ...HANDLERS,
    "api.ts": `import { checkSource, RULE_IDS, type RuleId } from "ndis-check";
      export const rules: RuleId[] = [...RULE_IDS, "irql", ...(await checkSource("")).findings.map(({ rule }) => rule)];
      // @ts-expect-error
      export const unknown: RuleId = "no-such-rule";`,
    "api.js":
      'import { checkFiles } from "ndis-check";\nconsole.log((await checkFiles(["bad.ts"])).results[0].verdict);',
    "sleeps.ts": readFixture("faulty/sleeps.ts"),
    "eslint.config.js":
      'import ndis from "ndis-check/eslint";\nexport default [ndis.configs.standalone, ndis.configs.full];',
  });
  run(home.root, `npm install -D "${tarball}"`);
  run(home.root, `node "${ROOT}/node_modules/typescript/bin/tsc" --strict --noEmit --module nodenext good.ts api.ts`);
  expect(run(home.root, "node api.js").stdout).toBe("fail\n");
  expect(run(home.root, `node "${ESLINT}" bad.ts sleeps.ts`, 1).stdout).toMatch(
    /ndis-check\/unlink-matches[^]*ndis-check\/irql/,
  );
  for (const name of ["config", "rubric"])
    expect(home.read(`node_modules/ndis-check/schemas/${name}.schema.json`)).toContain("spin-lock");
  expect(run(home.root, "npx --no -- ndis-check gradescope").stdout).toMatch(/^Wrote/);
});

it("pre-commit guards commits", () => {
  const [config] = blocksOf("docs/hooks.md", "yaml");
  const commit = run(clone, "git rev-parse HEAD").stdout.trim();
  const home = repository({
    ".pre-commit-config.yaml": config.replace("URL-OR-PATH", clone).replace("COMMIT", commit),
  });
  run(home.root, "pre-commit install");
  expectToGuardCommits(home);
  expect(run(home.root, `git rm "my src/queue.ts" && ${GIT} commit -m delete`, 1).all).toMatch(/cannot be resolved/);
});

it("lint-staged guards commits", () => {
  const home = repository({ ".lintstagedrc.json": blocksOf("docs/hooks.md", "json")[0] });
  run(home.root, `npm install --no-save "${tarball}"`);
  home.write({
    ".git/hooks/pre-commit": `#!/bin/sh\nexec node "${ROOT}/node_modules/lint-staged/bin/lint-staged.js"\n`,
  });
  chmodSync(home.path(".git/hooks/pre-commit"), 0o755);
  expectToGuardCommits(home);
});

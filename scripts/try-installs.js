// Installs the committed tree in every way that the docs describe, and checks a handler outside the checkout each time.
// It needs git, pre-commit and the npm registry.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ESLINT, readFixture, ROOT, writeFiles } from "../bench/corpus.js";

const scratch = mkdtempSync(path.join(tmpdir(), "ndis-check-installs-"));
const HANDLERS = { "good.ts": readFixture("conforming/rotates.ts"), "bad.ts": readFixture("faulty/stale-tail.ts") };
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|GIT_)/.test(name),
    ),
  ),
  PRE_COMMIT_HOME: path.join(scratch, "pre-commit"),
  NO_COLOR: "1",
};
const IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];

function run(cwd, [command, ...args], expected = 0) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, env, encoding: "utf8" });
  assert.equal(status, expected, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`);
  return { stdout, all: stdout + stderr };
}

function folder(name, files = {}) {
  writeFiles(path.join(scratch, name), {
    "package.json": '{ "private": true, "type": "module" }',
    ".gitignore": "node_modules\n",
    ...files,
  });
  return path.join(scratch, name);
}

function step(name, action) {
  action();
  console.log(`ok  ${name}`);
}

function checksHandlers(cwd, command) {
  assert.match(run(cwd, [command, "good.ts"]).stdout, /pass .*scenarios/);
  assert.match(run(cwd, [command, "bad.ts"], 1).stdout, /Tail still points/);
}

/** What any hook must do: refuse a fault, in a handler or only in its helper, and let the rest through. */
function guardsCommits(cwd) {
  const commit = (files, expected) => {
    writeFiles(cwd, files);
    run(cwd, ["git", "add", "--", ...Object.keys(files)]);
    const { all } = run(cwd, ["git", ...IDENTITY, "commit", "-m", "change"], expected);
    run(cwd, ["git", "reset", "--hard"]);
    return all;
  };
  const helper = readFixture("conforming/two-files/queue.ts");
  commit({ "my src/cancel.ts": readFixture("conforming/two-files/cancel.ts"), "my src/queue.ts": helper }, 0);
  commit({ "unrelated.ts": "export const a: number = 1;\n" }, 0);
  assert.match(commit({ "bad.ts": HANDLERS["bad.ts"] }, 1), /Tail still points/);
  assert.match(
    commit({ "my src/queue.ts": helper.replace("= NDIS_STATUS_SEND_ABORTED", "= 1") }, 1),
    /complete-aborted/,
  );
}

function repository(name, files) {
  const cwd = folder(name, files);
  for (const args of [["init"], ["add", "."], [...IDENTITY, "commit", "-m", "start"]]) run(cwd, ["git", ...args]);
  return cwd;
}

try {
  const clone = path.join(scratch, "clone");
  run(scratch, ["git", "clone", ROOT, clone]);
  const gitUrl = `git+${pathToFileURL(clone).href}`;
  const tarball = path.join(clone, run(clone, ["npm", "pack"]).stdout.trim());

  for (const [name, source] of [
    ["tarball", tarball],
    ["git", gitUrl],
  ]) {
    step(`${name}, as a dependency`, () => {
      const cwd = folder(`${name}-local`, HANDLERS);
      run(cwd, ["npm", "install", "--save-dev", source]);
      checksHandlers(cwd, path.join(cwd, "node_modules/.bin/ndis-check"));
    });
    step(`${name}, with -g`, () => {
      const cwd = folder(`${name}-global`, HANDLERS);
      run(cwd, ["npm", "install", "-g", "--prefix", path.join(cwd, "prefix"), source]);
      checksHandlers(cwd, path.join(cwd, "prefix/bin/ndis-check"));
    });
  }

  step("the types, the API and the ESLint plugin", () => {
    const cwd = folder("tarball-local", {
      "api.ts":
        'import { checkSource } from "ndis-check";\nexport const verdict: string = (await checkSource("")).verdict;\n',
      "api.js":
        'import { checkFiles } from "ndis-check";\nconsole.log((await checkFiles(["bad.ts"])).results[0].verdict);\n',
      "sleeps.ts": readFixture("faulty/sleeps.ts"),
      "eslint.config.js": 'import ndis from "ndis-check/eslint";\nexport default [ndis.configs.standalone];\n',
    });
    run(cwd, [
      "node",
      path.join(ROOT, "node_modules/typescript/bin/tsc"),
      "--strict",
      "--noEmit",
      "--module",
      "nodenext",
      "good.ts",
      "api.ts",
    ]);
    assert.equal(run(cwd, ["node", "api.js"]).stdout, "fail\n");
    assert.match(run(cwd, ["node", ESLINT, "sleeps.ts"], 1).stdout, /ndis-check\/irql/);
  });

  step("pre-commit", () => {
    const rev = run(clone, ["git", "rev-parse", "HEAD"]).stdout.trim();
    const cwd = repository("hooked", {
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: clone, rev, hooks: [{ id: "ndis-check" }] }] }),
    });
    run(cwd, ["pre-commit", "install", "--install-hooks"]);
    guardsCommits(cwd);
  });

  step("lint-staged", () => {
    const [, config] = /```json\n([^`]*)```/.exec(readFileSync(path.join(ROOT, "docs/hooks.md"), "utf8"));
    const cwd = repository("staged", { ".lintstagedrc.json": config });
    run(cwd, ["npm", "install", "--no-save", tarball]);
    writeFiles(cwd, {
      ".git/hooks/pre-commit": `#!/bin/sh\nexec node "${path.join(ROOT, "node_modules/lint-staged/bin/lint-staged.js")}"\n`,
    });
    run(cwd, ["chmod", "+x", ".git/hooks/pre-commit"]);
    guardsCommits(cwd);
  });
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

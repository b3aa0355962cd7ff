// Temporary folders, and the real command run inside them.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import { inject } from "vitest";
import { CLI, readFixture, ROOT, writeFiles } from "../../bench/corpus.js";

export { CLI, LABELS, readFixture, ROOT } from "../../bench/corpus.js";
export const FIXTURES = path.join(ROOT, "fixtures");

/** The labels in a folder of the fixtures, by the path from `fixtures/`. */
export function labelsIn(folder, extension = "") {
  const labels = Object.entries(JSON.parse(readFixture(`${folder}/expected.json`)));
  const chosen = labels.filter(([file]) => file.endsWith(extension));
  return Object.fromEntries(chosen.map(([file, label]) => [`${folder}/${file}`, label]));
}

export function run(args, { cwd = FIXTURES, env, input } = {}) {
  const plain = { ...process.env, NO_COLOR: undefined, FORCE_COLOR: undefined };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    env: { ...plain, ...env },
    input,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { status, stdout, stderr };
}

export function project(files = {}) {
  const root = realpathSync(mkdtempSync(path.join(inject("temporaryFolder"), "project-")));
  writeFiles(root, files);
  return {
    root,
    path: (name) => path.join(root, name),
    write: (more) => writeFiles(root, more),
    read: (name, encoding = "utf8") => readFileSync(path.join(root, name), encoding),
    run: (...args) => run(args, { cwd: root }),
    results: (...args) => JSON.parse(run([...args, "--format", "json"], { cwd: root }).stdout).results,
  };
}

/** `{ "a.ts": "fail irql" }`: each file's verdict and rules. */
export function outline(results) {
  return Object.fromEntries(
    results.map(({ file, verdict, findings }) => [file, [verdict, ...findings.map(({ rule }) => rule)].join(" ")]),
  );
}

// Ordinary project files, WDK names and kernel rules. Each folder is a repository of its own.

import { cpSync } from "node:fs";
import path from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { checkFiles } from "../../src/index.js";
import { CLANG } from "../support/c.js";
import { FIXTURES, labelsIn, project } from "../support/project.js";

const LABELS = labelsIn("windows");

describe.skipIf(!CLANG)("Windows C as it is written", () => {
  let results;
  beforeAll(async () => {
    const folders = Object.keys(LABELS).map((file) => file.split("/").slice(0, 2).join("/"));
    const { root } = project(Object.fromEntries(folders.map((folder) => [`${folder}/.git/HEAD`, ""])));
    cpSync(path.join(FIXTURES, "windows"), path.join(root, "windows"), { recursive: true });
    ({ results } = await checkFiles(folders, { cwd: root }));
  });

  it("a walk finds the labelled files, and no others", () => {
    const found = results.filter(({ verdict }) => verdict !== "skipped").map(({ file }) => file);
    expect(found.sort()).toEqual(Object.keys(LABELS).sort());
  });

  it.for(Object.entries(LABELS))("%s meets its label", ([file, label]) => {
    const { verdict, findings } = results.find((result) => result.file === file);
    const errors = findings.filter(({ severity }) => severity === "error");
    expect(verdict).toBe(label.verdict);
    for (const { rule, message } of errors) {
      expect(label.only).toContain(rule);
      if (label.notBlamed) expect(message).not.toContain(label.notBlamed);
    }
    if (label.one) expect(errors).toHaveLength(1);
    if (label.reports) expect(findings.map(({ rule }) => rule)).toContain(label.reports);
  });
});

// Runs each command that the README and the docs print, in a shell, in a project that has the package installed.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import manifest from "../../package.json";
import { zip } from "../support/class.js";
import { CLANG } from "../support/c.js";
import { blocksOf, commandsOf, installs, PAGES, readPage, shellEnvironment } from "../support/docs.js";
import { project, ROOT } from "../support/project.js";

const FAULTY = readPage("docs/examples/stale-tail.ts");
const PLACEHOLDERS = {
  FILES: "cancel.ts",
  FILE: "cancel.ts",
  TOKEN: "1.m.p",
  RULE: "irql",
  "FOLDER-OR-ZIP": "submissions.zip",
  FOLDER: "grades",
};
/** What a command prints or writes if it did its work. The first pattern that fits decides. */
const PROOFS = [
  [/\.c\b/, 1, /only 32 of the 64|This scenario still fails/],
  [/ replay /, 1, /This scenario still fails/],
  [/--write-baseline/, 0, /Tail still points/],
  [/--baseline/, 0, /in the baseline/],
  [/ lsp\b/, 0, /"hoverProvider":true/],
  [/ explain\b/, 0, /irql/],
  [/ init\b/, 0, /created/],
  [/ gradescope\b/, 0, /Wrote autograder.zip/],
  [/ grade /, 0, /Graded \d+ submission/],
  [/--format github/, 1, /^::error file=cancel.ts/],
  [/--format sarif/, 1, /"ruleId": "unlink-matches"/],
  [/--format json/, 1, /"verdict": "fail"/],
  [/^/, 1, /Tail still points/],
];

function usersProject() {
  const home = project({
    "package.json": '{ "private": true }',
    "cancel.ts": FAULTY,
    "submissions.zip": zip({ "ada_7_1_cancel.ts": FAULTY }),
    "export.csv": "Student,ID,Lab 3 (5)\nPoints Possible,,10\nAda,7,\n",
    "rubric.json": blocksOf("docs/grading.md", "json")[0],
  });
  mkdirSync(home.path("node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, home.path("node_modules/ndis-check"));
  symlinkSync(path.join(ROOT, manifest.bin["ndis-check"]), home.path("node_modules/.bin/ndis-check"));
  // Some commands are for a clone.
  for (const folder of ["dist", "docs", "fixtures"]) symlinkSync(path.join(ROOT, folder), home.path(folder));
  return home;
}

/** Speaks as an editor does, which waits for each answer and keeps the pipe open. */
async function greetAndLeave({ stdin, stdout }) {
  const send = (message) => {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    stdin.write(`Content-Length: ${body.length}\r\n\r\n${body}`);
  };
  let heard = "";
  send({ id: 1, method: "initialize", params: { capabilities: {} } });
  for await (const chunk of stdout) {
    heard += chunk;
    if (String(chunk).includes('"id":1')) send({ id: 2, method: "shutdown" });
    if (String(chunk).includes('"id":2')) send({ method: "exit" });
  }
  return heard;
}

function pipeHandler({ stdin, stdout }) {
  // Most commands end without reading it.
  stdin.on("error", () => undefined).end(FAULTY);
  return text(stdout);
}

const ALL = [...new Set(PAGES.flatMap(commandsOf))].filter((command) => !installs(command));
const isScript = (command) => /^npm (run|test)\b/.test(command);

describe.skipIf(process.platform === "win32")("a printed command", () => {
  it("is found in each kind of place", () => {
    const places = [
      "ndis-check explain [RULE]",
      "ndis-check init lab",
      "npx --no -- ndis-check --format github",
      "npm run bench",
    ];
    expect(ALL).toEqual(expect.arrayContaining(places));
  });

  it.for(ALL.filter((command) => !isScript(command) && (CLANG || !/\.c\b/.test(command))))("%s", async (printed) => {
    const command = printed
      .replace(/ \[[^\]]*\]/g, "")
      .replace(/\b[A-Z][A-Z-]+\b/g, (word) => PLACEHOLDERS[word] ?? word);
    const home = usersProject();
    if (command.includes("--baseline")) home.run("--write-baseline", "baseline.json");
    const env = shellEnvironment({ PATH: `${home.path("node_modules/.bin")}:${process.env.PATH}` });
    const child = spawn("sh", ["-c", command], { cwd: home.root, env });
    const converse = / lsp\b/.test(command) ? greetAndLeave : pipeHandler;
    const [stdout, stderr, [status]] = await Promise.all([converse(child), text(child.stderr), once(child, "exit")]);
    const [, code, proof] = PROOFS.find(([pattern]) => pattern.test(command));
    const [, file] = /--output-file (\S+)/.exec(command) ?? [];
    expect(status, stderr).toBe(code);
    expect(file && existsSync(home.path(file)) ? home.read(file) : stdout).toMatch(proof);
  });

  // Benchmarks and the tests themselves are not run from inside the tests.
  it.for(ALL.filter(isScript))("%s names a script", (command) => {
    expect(Object.keys(manifest.scripts)).toContain(/^npm (?:run )?(\S+)/.exec(command)[1]);
  });
});

it("the code-scanning recipe uploads what it wrote, with the permissions that a private repository needs", () => {
  const { permissions, steps } = blocksOf("docs/ci.md", "yaml")
    .map((block) => parse(block))
    .find((yaml) => yaml.permissions);
  expect(permissions).toEqual({ actions: "read", contents: "read", "security-events": "write" });
  expect(steps.at(-2).run).toContain(`--output-file ${steps.at(-1).with.sarif_file}`);
});

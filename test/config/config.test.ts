import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import schema from "../../schemas/config.schema.json";
import { RULE_IDS } from "../../src/index.js";
import { edited } from "../support/handlers.js";
import { outline, project, readFixture, run } from "../support/project.js";

const SLEEPS = readFixture("faulty/sleeps.ts");
const CONFIG = "ndis-check.config.json";
const json = JSON.stringify;

describe("the config", () => {
  it("is the nearest one above each file, unless one is named", () => {
    const folder = project({
      [CONFIG]: json({ rules: { irql: "warn" } }),
      "a/x.ts": SLEEPS,
      "b/x.ts": SLEEPS,
      [`b/${CONFIG}`]: json({ rules: { irql: "off" } }),
      "strict.json": "{}",
    });
    expect(outline(folder.results())).toEqual({ "a/x.ts": "pass irql", "b/x.ts": "pass" });
    expect(outline(folder.results("--config", "strict.json"))).toEqual({
      "a/x.ts": "fail irql",
      "b/x.ts": "fail irql",
    });
    expect(outline(folder.results("--no-config", "b"))).toEqual({ "b/x.ts": "fail irql" });
  });

  it("can make a warning an error, but cannot pass a file that was not checked", () => {
    const folder = project({
      [CONFIG]: json({ rules: { "step-order": "error", typescript: "off" } }),
      "a.ts": readFixture("conforming/forwards-first.ts"),
      "b.ts": readFixture("faulty/syntax-error.ts"),
    });
    expect(outline(folder.results())).toEqual({ "a.ts": "fail step-order", "b.ts": "error typescript" });
  });

  it("ignores what its globs name, even on the command line", () => {
    const folder = project({
      [CONFIG]: json({ ignore: ["old", "**/*.gen.ts", "!old/keep.ts"] }),
      "old/a.ts": SLEEPS,
      "old/keep.ts": "",
      "src/b.gen.ts": SLEEPS,
    });
    expect(outline(folder.results())).toEqual({ "old/keep.ts": "skipped" });
    expect(outline(folder.results("old/a.ts"))).toEqual({ "old/a.ts": "skipped" });
  });

  it.for([
    [{ rule: {} }, 'unknown key "rule". Did you mean "rules"?'],
    [{ rules: { "spin-locks": "off" } }, 'Did you mean "spin-lock"?'],
    [{ rules: { irql: "warning" } }, 'Did you mean "warn"?'],
    [{ rules: { irql: 2 } }, 'Use one of "off", "warn", "error"'],
    [{ ignore: "old" }, "must be an array"],
    [{ formatVersion: 2 }, "reads version 1"],
    [[], "must be an object"],
  ])("refuses %j, as its schema does", ([config, message]) => {
    expect(project({ [CONFIG]: json(config), "a.ts": "" }).run()).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(new Ajv().validate(schema, config)).toBe(false);
  });

  it("names the line of a JSON error, and reads what PowerShell writes", () => {
    expect(project({ [CONFIG]: '{\n"rules": {},\n}', "a.ts": "" }).run().stderr).toMatch(/not valid JSON.*line 3/);
    const utf16 = Buffer.from(`\uFEFF${json({ rules: { irql: "off" } })}`, "utf16le");
    expect(project({ [CONFIG]: utf16, "a.ts": SLEEPS }).run().status).toBe(0);
  });

  it("has every rule in its schema", () => {
    expect(Object.keys(schema.properties.rules.properties)).toEqual(RULE_IDS);
  });
});

describe("walking", () => {
  const folder = project({
    ".git/HEAD": "",
    ".gitignore": "build/\r\n*.gen.ts\r\n",
    "src/.gitignore": "!keep.gen.ts\nlocal.ts",
    "src/a.ts": "",
    "src/b.gen.ts": "",
    "src/keep.gen.ts": "",
    "src/local.ts": "",
    "src/t.d.ts": "",
    "src/._a.ts": "\0",
    "src/[x]/c.TS": "",
    "build/d.ts": "",
    "node_modules/e/e.ts": "",
  });
  const found = (...args) => folder.results(...args).map(({ file }) => file);

  it("leaves out node_modules and what .gitignore names", () => {
    expect(found()).toEqual(["src/[x]/c.TS", "src/a.ts", "src/keep.gen.ts"]);
    expect(found("src")).toEqual(found());
    expect(found("**/*.ts")).toEqual(["src/a.ts", "src/keep.gen.ts"]);
  });

  it("takes what is named outright, brackets and all", () => {
    expect(found("build", "src/local.ts", "src/[x]", folder.path("src/local.ts"))).toEqual([
      "build/d.ts",
      "src/[x]/c.TS",
      "src/local.ts",
    ]);
  });

  it("takes a file that looks like a flag", () => {
    expect(outline(project({ "-x.ts": SLEEPS }).results("-x.ts"))).toEqual({ "-x.ts": "fail irql" });
  });
});

describe("flags", () => {
  const folder = project({
    "warns.ts": readFixture("conforming/forwards-first.ts"),
    "lib/queue.ts": readFixture("conforming/two-files/queue.ts"),
    "cancel.ts": edited("conforming/two-files/cancel.ts", ["./queue", "./lib/queue"]),
  });

  it("--max-warnings and --quiet", () => {
    expect(
      [[], ["--max-warnings", "1"], ["--max-warnings", "0"]].map((flags) => folder.run("warns.ts", ...flags).status),
    ).toEqual([0, 0, 1]);
    expect(outline(folder.results("warns.ts", "--quiet"))).toEqual({ "warns.ts": "pass" });
  });

  it("--output-file, which never overwrites a checked file", () => {
    expect(folder.run("warns.ts", "--format", "json", "--output-file", "out/report.json")).toMatchObject({
      status: 0,
      stdout: "",
    });
    expect(outline(JSON.parse(folder.read("out/report.json")).results)).toEqual({ "warns.ts": "pass step-order" });
    expect(folder.run("warns.ts", "--output-file", "warns.ts").status).toBe(2);
  });

  it("--stdin-filename checks the unsaved text, with the imports on disk", () => {
    const input = folder.read("cancel.ts").replace(/ {2}NdisFCancel.*\n(?=};)/, "");
    const { stdout } = run(["--stdin-filename", "cancel.ts", "--format", "json"], { cwd: folder.root, input });
    expect(outline(JSON.parse(stdout).results)).toEqual({ "cancel.ts": "fail forward-cancel" });
  });

  it("--dependents checks the handlers that import a helper", () => {
    expect(outline(folder.results("--dependents", "lib/queue.ts"))).toEqual({
      "cancel.ts": "pass",
      "lib/queue.ts": "skipped",
    });
  });
});

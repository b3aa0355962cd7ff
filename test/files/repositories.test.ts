// Ordinary repositories, through the real git.

import { execFileSync } from "node:child_process";
import { chmodSync, chownSync, existsSync, linkSync, rmSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { walkFolder } from "../../src/files/walk.js";
import { shellEnvironment } from "../support/docs.js";
import { handler } from "../support/handlers.js";
import { outline, project, readFixture, run } from "../support/project.js";

const CANCEL = handler({ top: 'import { STATUS } from "./status.js";', status: "nbl.Status = STATUS;" });
const [RIGHT, WRONG] = ["export const STATUS = 0xc023000c;\n", "export const STATUS = 1;\n"];
const FAILS = "fail complete-aborted";
const isRoot = process.getuid?.() === 0;

function repository(files = {}) {
  const folder = project({ "cancel.ts": CANCEL, "status.ts": RIGHT, ...files });
  const git = (...args) =>
    execFileSync(
      "git",
      ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false", ...args],
      { cwd: folder.root, env: shellEnvironment(), stdio: "pipe" },
    );
  git("init");
  git("add", "--force", ".");
  git("commit", "-m", "start");
  const check = (...args) =>
    Object.fromEntries(
      Object.entries(outline(folder.results("--static-only", ...args))).filter(([, verdict]) => verdict !== "skipped"),
    );
  return { ...folder, git, check };
}

describe("a walk takes what git does", () => {
  it("with a tracked file in an ignored folder, and without an untracked one", () => {
    const home = repository({ ".gitignore": "gen/\n", "gen/cancel.ts": CANCEL, "gen/status.ts": WRONG });
    home.write({ "gen/new.ts": handler(), "new.ts": handler(), "node_modules/a/a.ts": handler() });
    expect(home.check()).toEqual({ "cancel.ts": "pass", "gen/cancel.ts": FAILS, "new.ts": "pass" });
    expect(home.check("--dependents", "gen/status.ts")).toEqual({ "gen/cancel.ts": FAILS });
    expect(home.check("gen")).toEqual({ "gen/cancel.ts": FAILS, "gen/new.ts": "pass" });
  });

  it("without an excluded worktree, and with another repository inside", () => {
    const home = repository();
    home.git("worktree", "add", "other");
    home.git("clone", ".", "vendor");
    home.write({
      ".git/info/exclude": "other/\n",
      "other/status.ts": WRONG,
      "vendor/.git/info/exclude": "own.ts\n",
      "vendor/own.ts": handler(),
    });
    expect(home.check()).toEqual({ "cancel.ts": "pass", "vendor/cancel.ts": "pass" });
  });

  it.skipIf(process.platform === "win32")("and runs nothing that the repository's config names", () => {
    const home = repository();
    home.git("config", "core.fsmonitor", `touch "${home.path("ran")}"; false`);
    expect([home.check(), home.check("--staged"), existsSync(home.path("ran"))]).toEqual([
      { "cancel.ts": "pass" },
      {},
      false,
    ]);
  });

  it.skipIf(process.platform === "win32").for([true, false])(
    "and passes over a folder that it cannot read, with git %s",
    (hasGit) => {
      const files = { "cancel.ts": CANCEL, "locked/.gitignore": "" };
      const home = hasGit ? repository() : project();
      home.write(files);
      const notes = [];
      const user = isRoot ? 65534 : process.getuid();
      if (isRoot) execFileSync("chown", ["-R", String(user), home.root]);
      chmodSync(home.path("locked"), 0);
      // Root can read anything.
      process.seteuid(user);
      try {
        const found = walkFolder(home.root, {
          isWanted: (name) => name === "cancel.ts",
          note: (text) => notes.push(text),
        });
        expect([found, notes]).toEqual([
          [home.path("cancel.ts")],
          expect.arrayContaining([expect.stringMatching(/locked.*permission/i)]),
        ]);
      } finally {
        process.seteuid(process.getuid());
        chmodSync(home.path("locked"), 0o700);
      }
    },
  );
});

describe("a commit", () => {
  const HOOK = ["--dependents", "--staged"];

  it("that renames a helper fails", () => {
    const home = repository();
    home.git("mv", "status.ts", "codes.ts");
    expect(home.check("--dependents", "codes.ts")).toEqual({ "cancel.ts": "error typescript" });
  });

  it("that only deletes one fails", () => {
    const home = repository();
    home.git("rm", "status.ts");
    expect(home.check(...HOOK)).toEqual({ "cancel.ts": "error typescript" });
  });

  it("that has nothing to do with a faulty handler passes", () => {
    const home = repository({ "status.ts": `import { type A } from "a"; // from "b"\nArray.from("mo");\n${WRONG}` });
    home.write({ "README.md": "", "other.ts": 'import "left-pad";', "data.json": "{}" });
    home.git("add", ".");
    expect(home.run(...HOOK, "other.ts", "data.json").status).toBe(0);
  });

  it.for([
    ["status.json", "1"],
    ["tsconfig.json", '{ "compilerOptions": { "paths": { "code": ["./wrong.json"] } } }'],
  ])("that changes %s checks the handlers that use it", ([file, text]) => {
    const tsconfig = '{ "compilerOptions": { "paths": { "code": ["./status.json"] } } }';
    const home = repository({
      "status.ts": 'export { default as STATUS } from "code";',
      "status.json": "3223519244",
      "wrong.json": "1",
      "tsconfig.json": tsconfig,
    });
    expect(home.run().status).toBe(0);
    home.write({ [file]: text });
    home.git("add", ".");
    expect(home.check(...HOOK)).toEqual({ "cancel.ts": FAILS });
  });

  it("outside a repository is exit 2", () => {
    expect(project().run("--staged")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--staged needs git"),
    });
  });
});

describe.skipIf(process.platform === "win32")("a link", () => {
  it("to the checkout changes nothing, and paths are from the repository's root", () => {
    const [home, outside] = [repository({ "status.ts": WRONG }), project()];
    symlinkSync(home.root, outside.path("link"));
    const helper = outside.path("link/status.ts");
    expect(run(["--dependents", helper, "--format", "github"], { cwd: outside.path("link") })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^::error file=\w+\.ts,/),
    });
    expect(run(["link/cancel.ts", "--format", "github"], { cwd: outside.root }).stdout).toMatch(
      /^::error file=\w+\.ts,/,
    );
  });

  it("to a helper, or to its folder, leads to the handlers that import through it", () => {
    const home = repository({
      "v1/status.ts": RIGHT,
      "v2/status.ts": WRONG,
      "status.ts": 'export * from "./lib/status.js";',
    });
    const point = (target) => {
      rmSync(home.path("lib"), { force: true });
      symlinkSync(target, home.path("lib"));
      home.git("add", ".");
    };
    point("v1");
    expect(home.check("--dependents", "v1/status.ts")).toEqual({ "cancel.ts": "pass" });
    point("v2");
    expect(home.check("--dependents", "--staged")).toEqual({ "cancel.ts": FAILS });
    point("nowhere");
    expect(home.check("--dependents", "lib")).toEqual({ "cancel.ts": "error typescript" });
  });

  it("to a handler does not check it twice", () => {
    const home = repository();
    symlinkSync("cancel.ts", home.path("again.ts"));
    expect(home.check()).toEqual({ "cancel.ts": "pass" });
  });

  it("that is hard, and a file's owner, survive --fix", () => {
    const wrong = readFixture("faulty/no-annotation.ts");
    const home = project({ "a.ts": wrong, "b.ts": wrong });
    linkSync(home.path("a.ts"), home.path("twin.txt"));
    if (isRoot) chownSync(home.path("b.ts"), 1234, 5678);
    const { uid, gid } = statSync(home.path("b.ts"));
    expect(home.run("--fix").status).toBe(0);
    expect([home.read("twin.txt"), statSync(home.path("b.ts"))]).toEqual([
      home.read("b.ts"),
      expect.objectContaining({ uid, gid }),
    ]);
  });
});

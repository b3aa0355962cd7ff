// The language server, through Neovim with the set-up that the docs print.

import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { CLANG, lone } from "../support/c.js";
import { blocksOf, shellEnvironment } from "../support/docs.js";
import { handler } from "../support/handlers.js";
import { CLI, project, readFixture, ROOT } from "../support/project.js";

const hasNeovim = spawnSync("nvim", ["--version"]).status === 0 && process.platform !== "win32";

function session(files, script) {
  const steps = JSON.stringify(path.join(ROOT, "test/lsp/steps.lua"));
  const home = project({
    ...files,
    "init.lua": blocksOf("docs/editors.md", "lua")[0],
    "script.lua": `local s = dofile(${steps})\n${script}\ns.finish()\n`,
  });
  mkdirSync(home.path("bin"));
  symlinkSync(CLI, home.path("bin/ndis-check"));
  const env = shellEnvironment({
    PATH: `${home.path("bin")}:${process.env.PATH}`,
    XDG_CACHE_HOME: home.root,
    XDG_STATE_HOME: home.root,
  });
  const { stderr } = spawnSync(
    "nvim",
    ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile script.lua", "-c", "qall!"],
    { cwd: home.root, env, encoding: "utf8" },
  );
  expect(stderr).not.toMatch(/error/i);
  return JSON.parse(home.read("seen.json"));
}

describe.skipIf(!hasNeovim && !process.env.REQUIRE_NEOVIM)("in Neovim", () => {
  it("the simulator's finding has its case, its trace and its page, and can be suppressed", () => {
    const { seen, published } = session(
      { "my file.ts": readFixture("faulty/stale-tail.ts") },
      's.open("my file.ts") s.note("opened") s.hover() s.act("Suppress unlink-matches") s.note("suppressed")',
    );
    expect(seen).toMatchObject({
      opened: ["unlink-matches"],
      hover: expect.stringMatching(/^## unlink-matches/),
      suppressed: [],
    });
    const related = published[0].diagnostics[0].relatedInformation.map(({ message }) => message);
    expect([related[0], related.at(-1)]).toEqual([
      expect.stringContaining("smallest case: queue [A*]"),
      expect.stringContaining("Tail still points"),
    ]);
  });

  it("an unsaved mistake shows, after text beyond ASCII too, and its fix mends it", () => {
    const right = handler({ status: "/* 取消 😀 */ nbl.Status = NDIS_STATUS_SEND_ABORTED;" });
    const { seen } = session(
      { "a.ts": right },
      's.open("a.ts") s.note("opened") s.replace("= NDIS_STATUS_SEND_ABORTED", "= STATUS_CANCELLED") s.note("typed") s.act("NDIS_STATUS_SEND_ABORTED") s.note("fixed")',
    );
    expect(seen).toEqual({
      opened: [],
      typed: ["complete-aborted"],
      fixed: [],
      text: expect.stringContaining(right.replace(/.*\n/, "").trim()),
    });
  });

  it("an unsaved helper checks its handler again", () => {
    const files = {
      "cancel.ts": readFixture("conforming/two-files/cancel.ts"),
      "queue.ts": readFixture("conforming/two-files/queue.ts"),
    };
    const { seen } = session(
      files,
      's.open("cancel.ts") s.note("opened") s.open("queue.ts") s.replace("= NDIS_STATUS_SEND_ABORTED", "= 1") s.note("helper")',
    );
    expect(seen).toMatchObject({ opened: [], helper: ["complete-aborted"] });
  });

  it("a handler that loops stops nothing, and work on old text is dropped", () => {
    // Only the wall clock ends this.
    const slow = "[].copyWithin.call({ length: 2 ** 53 - 1 }, 0, 1);";
    const { seen, published } = session(
      { "a.ts": handler({ before: "for (;;);" }) },
      `s.open("a.ts") s.note("loops") s.replace("for (;;);", "${slow}") s.pause() s.replace("${slow}", "NdisMSleep(1);") s.note("after")`,
    );
    expect(seen).toMatchObject({ loops: expect.arrayContaining(["termination"]), after: ["irql"] });
    expect(published).toHaveLength(2);
  });

  it.skipIf(!CLANG)("C is checked too, and a broken config is shown", () => {
    const files = { "a.c": lone(), "bad/b.c": lone(), "bad/ndis-check.config.json": "{" };
    const { seen } = session(
      files,
      's.open("a.c") s.replace("m->SendQueue.Tail = last;", "") s.note("typed") s.open("bad/b.c") s.note("bad")',
    );
    expect(seen).toMatchObject({ typed: ["unlink-matches"], bad: [expect.stringContaining("not valid JSON")] });
  });
});

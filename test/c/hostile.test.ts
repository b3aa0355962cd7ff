// What a submission can do to Clang, and to its neighbours.

import { chmodSync, readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { brief, checkAll, checkOne, CLANG, lone, miniport } from "../support/c.js";
import { grade } from "../support/class.js";
import { project, run } from "../support/project.js";

describe.skipIf(!CLANG)("a submission", () => {
  it("cannot show a file outside itself", () => {
    const secret = project({ "secret.h": "the answer is swordfish\n" }).path("secret.h").replaceAll("\\", "/");
    const tops = [
      `#include "${secret}"`,
      `#define NAME "${secret}"\n#include NAME`,
      `#include "${"../".repeat(12)}${secret}"`,
      '#include "../other/answer.h"',
      `char all[] = {\n#embed "${secret}"\n};`,
      `#line 1 "${secret}"\nbroken`,
      `# 1 "${secret}"\nbroken`,
      `#li\\\nne 1 "${secret}"\nbroken`,
      `#if __has_include("${secret}")\n#error swordfish\n#endif\nbroken`.replace("swordfish", "it is there"),
    ];
    const files = Object.fromEntries(tops.map((top, i) => [`s${i}/a.c`, lone({ top })]));
    const { submissions, folder } = grade({
      ...files,
      "other/answer.h": "the answer is swordfish\n",
      "other/a.c": lone(),
    });
    const own = submissions.filter(({ student }) => student !== "other");
    expect(own.map(({ verdict }) => verdict)).toEqual(tops.map(() => "error"));
    expect(
      own
        .flatMap(({ findings }) => findings)
        .filter(({ file, message }) => file !== "a.c" || /it is there|'the'/.test(message)),
    ).toEqual([]);
    for (const { page } of own) expect(folder.read(`out/${page}`)).not.toContain("swordfish");
  });

  it("cannot put its own words into the emitted program", async () => {
    const top = String.raw`VOID Odd(PCSTR) __asm__("\");throw 1;//"); static char text[] = "\");}throw 2;//";`;
    expect(brief(await checkOne(lone({ top, before: "Odd(text); DbgPrint(text);" })))).toBe("pass");
  });

  it("pays for a macro bomb alone", async () => {
    const bomb = Array.from({ length: 40 }, (_, i) => `#define M${i + 1}(x) M${i}(M${i}(x))`).join("\n");
    const results = await checkAll({ "a.c": lone({ top: `#define M0(x) x x\n${bomb}\nM40(;)` }), "b.c": lone() });
    expect(brief(results["a.c"])).toMatch(/^error (limit|timeout)$/);
    expect(brief(results["b.c"])).toBe("pass");
  });

  describe.skipIf(process.platform === "win32")("with a slow Clang", () => {
    function checkWith(commands, ...args) {
      const clang = `#!/bin/sh\n[ "$1" = --version ] || { ${commands}; }\nexec "${CLANG?.program}" "$@"\n`;
      const home = project({ "a.c": lone(), clang });
      const temporary = project();
      chmodSync(home.path("clang"), 0o755);
      const env = { TMPDIR: temporary.root, NDIS_CHECK_CLANG: home.path("clang") };
      return { ...run(args, { cwd: home.root, env }), leftovers: readdirSync(temporary.root) };
    }

    it("passes if that is only kept waiting", () => {
      expect(checkWith("sleep 4", "--timeout", "3")).toMatchObject({ status: 0, leftovers: [] });
    });

    it("is stopped by processor time, and leaves no copy of itself behind", () => {
      expect(checkWith("while :; do :; done")).toMatchObject({
        stdout: expect.stringContaining("seconds of processor time"),
        leftovers: [],
      });
    });
  });

  it("pays for a crash of Clang alone", async () => {
    const results = await checkAll({ "a.c": lone({ top: "#pragma clang __debug crash" }), "b.c": lone() });
    expect([results["a.c"].problem.message, brief(results["b.c"])]).toEqual(["Clang crashed on this code.", "pass"]);
  });

  it("past the limit on files is refused", async () => {
    const headers = Array.from({ length: 2_001 }, (_, i) => [`h${i}.h`, `#include "h${i + 1}.h"\n`]);
    const results = await checkAll({ ...Object.fromEntries(headers), "a.c": miniport({ include: '#include "h0.h"' }) });
    expect(results["a.c"].problem).toEqual({
      kind: "limit",
      message: "With its headers, the driver has more than 2000 files.",
    });
  });
});

describe("without Clang", () => {
  const env = { NDIS_CHECK_CLANG: "no-such-clang" };
  const folder = project({
    "in/ada/a.c": lone(),
    "in/ada/plain.c": "int main(void) { return 0; }\n",
    "b.cpp": `class A;\n${lone()}`,
  });
  const outcome = (...args) => run(args, { cwd: folder.root, env });

  it("a named file is an error that says what to install", () => {
    expect(outcome("in/ada/a.c")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/needs Clang 15 or later.*Install it with "/),
    });
    expect(outcome("in/ada/plain.c").status).toBe(0);
  });

  it("a walk skips it, and says why", () => {
    expect(outcome()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/1 file with a handler was skipped. C needs Clang/),
    });
  });

  it("a class cannot be graded, unless some of it is in TypeScript", () => {
    const args = ["grade", "in", "--out", "out"];
    folder.write({ "in/bob/a.c": lone() });
    expect(outcome(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("No submission can be graded. C needs Clang"),
    });
    folder.write({ "in/eve/a.ts": "" });
    expect(outcome(...args).status).toBe(0);
    expect(JSON.parse(folder.read("out/grades.json")).submissions[0]).toMatchObject({
      score: 0,
      needsReview: true,
      notes: [expect.stringContaining("Install it with")],
    });
  });

  it("C++ is refused by name", () => {
    expect(outcome("b.cpp")).toMatchObject({ status: 1, stdout: expect.stringContaining("C++ is not supported") });
  });

  it.skipIf(process.platform === "win32")("one that is too old is named, and one in the project is never run", () => {
    const home = project({
      "a.c": lone(),
      "old/clang": "#!/bin/sh\necho clang version 14.0.6\n",
      "clang-99": "#!/bin/sh\necho clang version 99\n",
    });
    for (const file of ["old/clang", "clang-99"]) chmodSync(home.path(file), 0o755);
    const { stdout } = run(["a.c"], {
      cwd: home.root,
      env: { PATH: `.::${home.path("old")}`, NDIS_CHECK_CLANG: undefined },
    });
    if (process.platform === "linux") expect(stdout).toContain("old/clang is version 14");
    expect(stdout).not.toContain("99");
  });
});

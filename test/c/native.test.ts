// Random programs must print the same in the simulator as when Clang builds them for this machine.

import { spawnSync } from "node:child_process";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { replay } from "../../src/index.js";
import { CLANG, lone } from "../support/c.js";
import { project } from "../support/project.js";

/** No `long`, whose size differs, and no bit-fields of mixed types, whose layout does. */
const INTEGERS = [
  "signed char",
  "unsigned char",
  "short",
  "unsigned short",
  "int",
  "unsigned",
  "long long",
  "unsigned long long",
];
const PLACES = [
  ...INTEGERS.map((_, i) => `v${i}`),
  "s.low",
  "s.high",
  "s.part[1]",
  "u.bytes[3]",
  "u.halves[1]",
  "u.whole",
  "*p",
];
const STATE = `${INTEGERS.map((type, i) => `${type} v${i} = ${i * 37 - 100};`).join(" ")}
  struct { int low : 5; unsigned high : 19; short part[3]; } s = { -3, 77, { 1, 2, 3 } }, copy;
  union { unsigned char bytes[8]; int halves[2]; unsigned long long whole; } u = { { 1, 2, 3, 4, 5, 6, 7, 200 } };
  short *p = &s.part[2];`;

const constant = fc.oneof(
  fc.integer({ min: -9, max: 300 }).map((n) => `(${n})`),
  fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }).map((n) => `${n}ull`),
);
const place = fc.constantFrom(...PLACES).map((name) => `(${name})`);

/** Signed overflow wraps in both builds. Divisors and shifts are kept in range. */
const { expression } = fc.letrec((tie) => {
  const operand = tie("expression");
  const binary = (operators, right) =>
    fc
      .tuple(operand, fc.constantFrom(...operators.split(" ")), operand)
      .map(([a, op, b]) => `(${a} ${op} ${right(b)})`);
  const unary = (...forms) =>
    fc.tuple(fc.constantFrom(...forms), operand).map(([form, a]) => `(${form.replace("#", a)})`);
  return {
    expression: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      fc.oneof(place, place, constant),
      binary("+ - * & | ^ < <= > == != && ||", (b) => b),
      binary("/ %", (b) => `((${b} & 0x7fff) + 1)`),
      binary("<< >>", (b) => `(${b} & 31)`),
      unary("-#", "~#", "!#", ...INTEGERS.map((type) => `(${type})#`)),
      unary("__builtin_bswap32(#)", "__builtin_popcountll(#)", "__builtin_clz(# | 1)", "__builtin_rotateleft64(#, 13)"),
      unary("(long long)((double)(int)# / 3.0)", "(int)((float)(short)# * 0.75f)", "(double)# > 1e9"),
      fc.tuple(operand, operand, operand).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    ),
  };
});

const assignment = fc
  .tuple(place, fc.constantFrom("=", "+=", "-=", "*=", "^="), expression)
  .map((parts) => `${parts.join(" ")};`);
const statement = fc.oneof(
  assignment,
  fc.tuple(expression, assignment).map(([test, body]) => `for (int i = 0; i < (${test} & 3); i++) { ${body} }`),
  fc
    .tuple(expression, assignment, assignment)
    .map(
      ([key, a, b]) =>
        `switch (${key} % 3) { case 0: ${a} case -1: ${b} break; default: copy = s; copy.low++; s = copy; }`,
    ),
);
const PRINT = `PRINT("%llx\\n", ${PLACES.map((name, i) => `(unsigned long long)${name} * ${2 * i + 1}`).join(" + ")});`;

function buildsNatively() {
  const { root } = project({ "a.c": "#include <stdio.h>\nint main(void) { return 0; }" });
  return spawnSync(CLANG.program, ["a.c", "-o", "a"], { cwd: root }).status === 0;
}

describe.skipIf(!CLANG || (!process.env.REQUIRE_CLANG && !buildsNatively()))("emitted C", () => {
  it.for([1, 2, 3, 4])("prints what a native build prints, with the seed %i", async (seed) => {
    const statements = fc.sample(statement, { seed, numRuns: 150 });
    const body = `static void Run(void) {\n${STATE}\n${statements.map((text) => `${text}\n${PRINT}`).join("\n")}\n}`;
    const { root } = project({
      "native.c": `#include <stdio.h>\n#define PRINT printf\n${body}\nint main(void) { Run(); return 0; }`,
      "handler.c": lone({ top: `#define PRINT DbgPrint\n${body}`, before: "Run();" }),
    });
    spawnSync(CLANG.program, ["-w", "-fwrapv", "-ffp-contract=off", "native.c", "-o", "native"], { cwd: root });
    const expected = spawnSync(path.join(root, "native"), { encoding: "utf8" }).stdout.trim().split(/\r?\n/);
    const { trace, findings } = await replay("handler.c", "1.p", { cwd: root });
    expect([findings, expected.length]).toEqual([[], statements.length]);
    expect(trace.filter(({ kind }) => kind === "print").map(({ text }) => text)).toEqual(expected);
  });
});

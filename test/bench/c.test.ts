// The makers of C's mutants and rewrites, on one small file.
import { describe, expect, it } from "vitest";
import { LANGUAGES, mutantsOfProgram, rewritesOfProgram } from "../../bench/variants.js";
import { brief, checkAll, CLANG, lone, PARTS } from "../support/c.js";

const { c } = LANGUAGES;
const programOf = (text) => ({ name: "lone/a.c", entry: "a.c", files: { "a.c": text } });
const changeOf = ({ id }) => id.replace(/^\S+ /, "");

describe.skipIf(!CLANG)("in C", () => {
  it("each kind of change is made, in a macro's arguments but not in the shim's macros", () => {
    const text = `#include <ndis-check.h>
#define LIMIT 8
VOID Mark(PFILTER_MODULE m, ULONG n)
{
    UNREFERENCED_PARAMETER(m);
    if (n < LIMIT) NET_BUFFER_LIST_STATUS(m->SendQueue.Head) = NDIS_STATUS_SEND_ABORTED;
    NdisReleaseSpinLock(&m->Lock);
}
`;
    expect(mutantsOfProgram(c, programOf(text)).map(({ id }) => id.replace("lone/a.c:", ""))).toEqual([
      "6:5 delete if (n < LIMIT) NET_BUFFER_LIST_STATUS(m->SendQueue.Head) = NDIS_STATU…",
      "6:5 swap if (n < LIMIT) NET_BUFFER_LIST_STATUS(m->SendQueue.Head) = NDIS_STATU…",
      "6:9 negate n < LIMIT",
      "6:9 condition n < LIMIT → TRUE",
      "6:11 operator < → <=",
      "6:11 operator < → >",
      "2:15 constant 8 → 0",
      "6:20 delete NET_BUFFER_LIST_STATUS(m->SendQueue.Head) = NDIS_STATUS_SEND_ABORTED;",
      "6:56 operand Head → Tail",
      "6:64 constant NDIS_STATUS_SEND_ABORTED → 0xc001000c",
      "7:5 delete NdisReleaseSpinLock(&m->Lock);",
      "7:25 argument &m->Lock → NULL",
    ]);
  });

  it("a mutant that uses a name before its declaration does not compile", () => {
    const text = "int Twice(int n) { int two = 2; n *= two; return n; }\n";
    const swaps = mutantsOfProgram(c, programOf(text)).filter(({ id }) => id.includes("swap"));
    expect(swaps.map((swap) => [changeOf(swap), c.compiles(swap)])).toEqual([
      ["swap int two = 2; n *= two;", false],
      ["swap n *= two; return n;", true],
    ]);
  });

  it("each kind of rewrite keeps a handler's one finding", async () => {
    const program = programOf(lone({ status: PARTS.status.replace("SEND_ABORTED", "SUCCESS") }));
    const rewrites = rewritesOfProgram(c, { ...program, name: "c/lone/a.c" });
    const lastOfKind = new Map(rewrites.map((rewrite) => [`${changeOf(rewrite)}.c`, rewrite.files["a.c"]]));
    const results = await checkAll(Object.fromEntries(lastOfKind));
    expect(Object.values(results).map(brief)).toEqual(Array(8).fill("fail wrong-status"));
  });

  it("every survivor that is classed is a mutant, and has one class", async () => {
    const { default: classes } = await import("../../bench/c/survivors.json");
    const classed = Object.values(classes).flat();
    const ids = new Set(c.programs().flatMap((program) => mutantsOfProgram(c, program).map(({ id }) => id)));
    expect(classed.filter((id) => !ids.has(id))).toEqual([]);
    expect(new Set(classed).size).toBe(classed.length);
  });
});

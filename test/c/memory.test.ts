import { describe, expect, it } from "vitest";
import { runHandler } from "../../src/index.js";
import { brief, checkOne, CLANG, lone } from "../support/c.js";
import { project } from "../support/project.js";

const POOL = "LONG *p = ExAllocatePool2(POOL_FLAG_NON_PAGED, 8, 0);";

describe.skipIf(!CLANG)("a misuse of memory is named at its line", () => {
  it.for([
    ["m->SendQueue.Head->Status = 0;", "", /writes through m->SendQueue.Head, which is NULL/],
    ["LONG *p; *p = 1;", "", /writes through p, which was never given a value/],
    ['struct { LONG *p; } s; DbgPrint("%d", *s.p);', "", /reads through s.p, which was never given a value/],
    ["LONG *p = (LONG *)CancelId; *p = 1;", "", /p, which points at no object 0xa7c3/],
    [`${POOL} p[2] = 1;`, "", /outside its object The object has 8 bytes, allocated at line 10 of a.c. .* offset 8/],
    [`${POOL} ExFreePool(p); *p = 1;`, "", /p, which points at memory that was freed .* and freed at line 10/],
    [
      `${POOL} ExFreePool(p); ExFreePool(p);`,
      "",
      /frees a pointer that ExFreePool is given, which points at memory that was freed/,
    ],
    [`${POOL} ExFreePool(p + 1);`, "", /not the start of an allocation/],
    [`${POOL} ULONG_PTR n = (ULONG_PTR)p ^ 5; ExFreePool(p); *(LONG *)(n ^ 5) = 1;`, "", /memory that was freed/],
    [
      "*Leak() = 1;",
      "LONG *Leak(void) { LONG gone = 0, *p = &gone; return p; }",
      /has returned gone has 4 bytes, declared at line 2/,
    ],
    [
      "struct { LONG a[2], b; } s; int i = 2; s.a[i] = 1;",
      "",
      /s.a\[…\], which lies outside its array The array has 2 elements, and the index is 2/,
    ],
    ["UCHAR small[4]; NdisZeroMemory(small, 5);", "", /outside its object small has 4 bytes/],
    [
      "LIST_ENTRY e; CONTAINING_RECORD(&e, BIG, Link)->First = 0;",
      "typedef struct { LONG First; LIST_ENTRY Link; } BIG;",
      /offset -8/,
    ],
    ["VOID (*f)(VOID) = NULL; f();", "", /calls through f, which is NULL/],
    ["NDIS_SPIN_LOCK own; NdisAcquireSpinLock(&own);", "", /never set up/],
    ["int zero = 0; zero = 1 / zero;", "", /divides by zero/],
  ])("%s", async ([before, top, words]) => {
    const { findings } = await checkOne(lone({ before, top }));
    const crash = findings.find(({ rule }) => rule === "crash");
    expect([crash.line, `${crash.message} ${crash.note}`]).toEqual([10, expect.stringMatching(words)]);
  });

  it.for([
    [{ before: "for (;;) ;" }, "fail endless"],
    [{ top: "int Deep(int n) { return Deep(n + 1) + 1; }", before: "Deep(0);" }, "fail out-of-stack"],
    [
      { before: "for (void **p, *all = NULL;; all = p) { p = ExAllocatePool2(0, 1 << 25, 0); *p = all; }" },
      "fail endless",
    ],
  ])("%j ends", async ([changes, expected]) => {
    expect(brief(await checkOne(lone(changes)))).toBe(expected);
  });
});

it.skipIf(!CLANG)("numbers are those of x64 Windows", async () => {
  const cases = {
    "sizeof(long)": 4,
    "(UCHAR)(two * 150)": 44,
    "(CHAR)(two * 100)": -56,
    "-7 / two": -3,
    "-7 % two": -1,
    "(ULONG)-7 / two": 2147483644,
    "-8 >> two": -2,
    "(ULONG)-8 >> two": 1073741822,
    "-two < 1u": 0,
    "(LONG64)-two < 1": 1,
    "(ULONG64)-two > 1": 1,
    "((ULONG64)two << 62) / 3": 3074457345618258602n,
    "(LONG64)two * 0x7fffffff * 0x7fffffff": 9223372028264841218n,
    "(ULONG64)(ULONG)-two": 4294967294,
    "(LONG)((ULONG64)two << 31 | 7)": 7,
    "(u.q = 0x1122334455667788, u.b[1] = two, u.w[0])": 0x0288,
    "(u.w[3] = two, u.d[1])": 0x00023344,
    "(*(ULONG *)(u.b + 2) = 0xa0b0c0d, u.q)": 0x00020a0b0c0d0288n,
    "(bits.a = -two, bits.b = 300, bits.a * 1000 + bits.b)": -1956,
    "(memmove(u.b + 1, u.b, 4), u.d[0])": 0x0d028888,
    "&u.d[1] - &u.d[0]": 1,
  };
  const prints = Object.keys(cases).map((expression) => `DbgPrint("%lld", (LONG64)(${expression}));`);
  const before = `int two = 2; union { ULONG64 q; ULONG d[2]; USHORT w[4]; UCHAR b[8]; } u; struct { int a : 3; unsigned b : 8; } bits; ${prints.join("\n")}`;
  const file = project({ "a.c": lone({ before }) }).path("a.c");
  const { printed, completions, forwards, remaining } = await runHandler(file, {
    queue: [7n, 2n ** 64n - 1n, null, 7n],
    cancelId: 7n,
  });
  expect(printed).toEqual(Object.values(cases).map(String));
  expect([completions.map(({ index }) => index), forwards, remaining]).toEqual([[3, 0], [7n], [1, 2]]);
});

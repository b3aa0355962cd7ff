// What MSVC accepts is read as it reads it.

import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { withoutAssignedCasts } from "../../src/c/text/casts.js";
import { cppSignIn } from "../../src/c/text/cpp.js";
import { decodeSource } from "../../src/files/decode.js";
import { applyEdits } from "../../src/files/edits.js";
import { brief, checkAll, checkOne, CLANG, lone, PARTS } from "../support/c.js";

describe("a cast", () => {
  it.for([
    ["(ULONG)n->A[0] = 1;", "(*(ULONG *)&(n->A[0])) = 1;"],
    ["if (x) ((PUCHAR)p) += 2;", "if (x) ((*(PUCHAR *)&(p))) += 2;"],
    ["*((char *)p)++ = 0;", "*((*(char * *)&(p)))++ = 0;"],
    ["--((ULONG)(ULONG_PTR)(n)->A);", "--((*(ULONG *)&((n)->A)));"],
  ])("in %s is what is changed", ([line, rewritten]) => {
    expect(withoutAssignedCasts(line)).toBe(rewritten);
  });

  it.for(["*(PULONG)p = 1;", "((PNODE)p)->Next = q;", "if (on) x = 1;", "x = (ULONG)y == 1;", "x = *(PUCHAR)p++;"])(
    "in %s is left alone",
    (line) => expect(withoutAssignedCasts(line)).toBe(line),
  );
});

it.for([
  ["void Nic::Drop() {}", "::"],
  ['extern "C" NTSTATUS DriverEntry();', 'extern "C"'],
  ['#ifdef __cplusplus\nextern "C" {\n#endif\nint class; char *s = "a::b"; int x = y ? z : w;', undefined],
])("the sign of C++ in %j is %s", ([code, sign]) => {
  expect(cppSignIn(code)).toBe(sign);
});

it.for([
  ["shift_jis", "送信を取り消す機能"],
  ["gbk", "取消发送的请求"],
  ["big5", "取消傳送成功"],
  ["euc-kr", "전송을 취소한다"],
  ["windows-1252", "Müller, Jürgen: Größe"],
])("a source in %s is read as its author sees it, and a fix keeps its bytes", ([encoding, words]) => {
  const bytes = iconv.encode(`// ${words}\nint a;`, encoding);
  const decoded = decodeSource(bytes);
  expect(decoded).toMatchObject({ encoding, text: `// ${words}\nint a;` });
  const start = decoded.text.indexOf("a;");
  const edited = applyEdits(bytes, decoded, [{ start, end: start + 1, text: `b /* ${words} */` }]);
  expect(iconv.decode(edited, encoding)).toBe(`// ${words}\nint b /* ${words} */;`);
});

describe.skipIf(!CLANG)("a lone handler", () => {
  const must = (test) => `if (!(${test})) KeBugCheckEx(0, 0, 0, 0, 0);`;

  it.for([
    {
      top: "#define SET(p, n) ((ULONG)(p) = (n))",
      before: `PVOID p = (PVOID)-1; SET(p,\n 5); ((PUCHAR)p)++; ${must("(ULONG_PTR)p == 0xffffffff00000006")}`,
    },
    { acquire: `${PARTS.acquire} try { if (!m->SendQueue.Head) leave;`, release: `} finally { ${PARTS.release} }` },
    { before: "goto leave; leave: ;" },
    {
      top: "#include <stdio.h>",
      before: `char s[8]; ${must('sprintf(s, "%02d-%x", 7, 255) == 5 && !strcmp(s, "07-ff")')}`,
    },
    { before: must('(UCHAR)"ÿ"[0] == 0xff') },
    { top: 'int a[2]; extern int b[2] __attribute__((alias("a")));', before: `b[1] = 4; ${must("a[1] == 4")}` },
    { top: "VOID Fill(PVOID); UCHAR Big[1 << 22];", before: "Fill(Big); Fill(Big); Fill(Big);" },
    { before: must('L"é世"[1] == 0x4e16') },
    { before: `int n = 3; LONG a[n]; a[2] = 1; ${must("a[2] + (int)(2.5f * n) == 8")}` },
  ])("with %j passes", async (changes) => {
    expect((await checkOne(lone(changes))).findings).toEqual([]);
  });

  it("in a .cpp file that is valid C is checked", async () => {
    expect(brief((await checkAll({ "a.cpp": lone({ tail: "" }) }))["a.cpp"])).toBe("fail stale-tail");
  });

  it.for([
    [
      {
        before:
          "LIST_ENTRY head, e; InitializeListHead(&head); InsertTailList(&head, &e); RemoveEntryList(&e); RemoveEntryList(&e);",
      },
      "fail throws",
    ],
    [
      { top: "FAST_MUTEX Mutex;", before: "ExAcquireFastMutex(&Mutex); ExReleaseFastMutex(&Mutex);" },
      "fail level-too-high",
    ],
    [{ include: `${PARTS.include}\n#include <stdio.h>`, before: 'printf("a");' }, "error syntax compile-error"],
  ])("with %j is %s", async ([changes, expected]) => {
    expect(brief(await checkOne(lone(changes)))).toBe(expected);
  });
});

// Each mistake in the use of the kernel is found, and nothing rests on what the checker does not know.

import { describe, expect, it } from "vitest";
import { brief, checkOne, CLANG, lone, miniport, PARTS } from "../support/c.js";
import { readFixture } from "../support/project.js";

const FILTER = readFixture("c-tricky/filter-deferred/deferred.c");

function changed(text, from, to) {
  expect(text).toContain(from);
  return text.replace(from, to);
}

describe.skipIf(!CLANG)("a whole filter", () => {
  it.for([
    ["NdisAcquireRWLockWrite(m->Lock, &state, 0)", "NdisAcquireRWLockRead(m->Lock, &state, 0)", "fail shared-change"],
    ["clone->SourceHandle = m->Handle;", "", "fail own-source"],
    ["VOID OnDpc(PKDPC dpc, PVOID context, PVOID first, PVOID second) {", "$& PAGED_CODE();", "fail level-too-high"],
    [
      "GiveBack(m, original, status);\n        ExReleaseRundownProtection(&m->Busy);",
      "GiveBack(m, original, status);",
      "fail waits-for-ever",
    ],
    [".PauseHandler = Pause,", "", "error setup"],
  ])("with %s as %j", async ([from, to, expected]) => {
    expect(brief(await checkOne(changed(FILTER, from, to)))).toBe(expected);
  });

  it.for([
    ["StartThread(Drain);", /hands a function to StartThread/],
    ["if (Limit() < 9) return -1;", /depends on Limit/],
    ["return STATUS_NOT_FOUND;", /DriverEntry returned 0xc0000225/],
    ["{ UCHAR ring[RING_SIZE]; }", /depends on RING_SIZE/],
  ])("that starts with %s is not run, and is told why", async ([line, why]) => {
    const { verdict, findings, handlers } = await checkOne(changed(FILTER, "static NDIS_HANDLE handle;", `$& ${line}`));
    expect([verdict, handlers[0].scenarios, findings]).toMatchObject([
      "pass",
      0,
      [{ rule: "not-run", note: expect.stringMatching(why) }],
    ]);
  });
});

describe.skipIf(!CLANG)("a lone handler", () => {
  const ke = { before: "KIRQL old;", acquire: "KeAcquireSpinLock(&m->Lock.SpinLock, &old);" };
  it.for([
    [{ ...ke, release: "KeReleaseSpinLock(&m->Lock.SpinLock, old);" }, "pass"],
    [{ ...ke, release: "KeReleaseSpinLock(&m->Lock.SpinLock, PASSIVE_LEVEL);" }, "fail return-level"],
    [{ ...ke, release: "KeReleaseSpinLockFromDpcLevel(&m->Lock.SpinLock);" }, "fail wrong-variant"],
    [{ before: "ExFreePool(ExAllocatePoolWithTag(PagedPool, 8, 0));" }, "fail level-too-high"],
    [{ top: "#pragma alloc_text(PAGE, Cancel)", include: `${PARTS.include}\n${PARTS.role}` }, "fail level-too-high"],
    [{ top: "__drv_maxIRQL(APC_LEVEL) static VOID Slow(VOID) {}", before: "Slow();" }, "fail level-too-high"],
    [{ annotation: "__drv_maxIRQL(DISPATCH_LEVEL)" }, "pass"],
    [{ annotation: "_IRQL_requires_(PASSIVE_LEVEL)" }, "fail contradicting-tag"],
    [{ top: "VOID Note(ULONG);", before: "Note(1);", forward: "" }, "fail not-forwarded"],
    [{ top: "VOID Pass(PVOID);", forward: "Pass(CancelId);" }, "pass"],
    [{ top: "VOID Stamp(PNET_BUFFER_LIST);", status: "Stamp(nbl);" }, "pass"],
    [
      {
        top: "typedef struct { ULONG a, b; } TWO; TWO Two(VOID) { return (TWO){ 1, 2 }; }",
        before: "if (Two().b != 2) return;",
      },
      "pass",
    ],
    [{ top: "ULONG Version(VOID);", before: "if ((Version() >> 8 & 0xff) != 6) return;" }, "pass"],
    [
      {
        include: `#include <assert.h>\n${PARTS.include}`,
        before: "assert(m); __try { _ReadWriteBarrier(); } __except (EXCEPTION_EXECUTE_HANDLER) { return; }",
      },
      "pass",
    ],
    [{ before: '__asm__("nop");' }, "error unsupported"],
    [{ before: "double share = 1.5;" }, "pass"],
  ])("%j", async ([changes, expected]) => {
    expect(brief(await checkOne(lone(changes)))).toBe(expected);
  });

  it("with MSVC's inline assembly is told so", async () => {
    const { verdict, problem, findings } = await checkOne(lone({ before: "__asm { int 3 }" }));
    expect([verdict, `${problem.message} ${findings[0]?.help}`]).toEqual([
      "error",
      expect.stringContaining("inline assembly"),
    ]);
  });

  it("gets no tick for a run that an outside call cut short", async () => {
    const { findings, handlers } = await checkOne(
      lone({ top: "VOID Stamp(PNET_BUFFER_LIST);", status: "Stamp(nbl);" }),
    );
    expect(findings).toMatchObject([{ rule: "not-run", note: expect.stringMatching(/depends on Stamp.*a.c:22/) }]);
    expect(Object.values(handlers[0].steps)).not.toContain("ok");
  });

  it("with a context of its own and no DriverEntry is told what to add", async () => {
    const own =
      "typedef struct { NDIS_HANDLE FilterHandle; LONG Extra; NDIS_SPIN_LOCK Lock; NBL_QUEUE SendQueue; } *POWN;";
    const { problem } = await checkOne(lone({ top: own }).replace("PFILTER_MODULE m", "POWN m"));
    expect(problem.message).toMatch(/there is no DriverEntry/);
  });
});

describe.skipIf(!CLANG)("a miniport", () => {
  it.for([
    [{}, "pass"],
    [{ status: "" }, "fail no-status"],
    [{ match: "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) != CancelId" }, "fail aborts-other"],
    [
      { match: "!(USHORT)((ULONG_PTR)NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) ^ (ULONG_PTR)CancelId)" },
      "fail partial-compare",
    ],
    [
      { complete: "if (chain) { NdisMSendNetBufferListsComplete(m->Handle, chain, 0); chain->Next = NULL; }" },
      "fail used-after",
    ],
    [{ complete: "NdisMSendNetBufferListsComplete(m->Handle, chain, 0);" }, "fail null-chain"],
    [{ complete: "if (chain) NdisMSendNetBufferListsComplete(m, chain, 0);" }, "fail complete-handle"],
    [{ acquire: `if (m->Flags & 1) ${PARTS.acquire}`, release: `if (m->Flags & 1) ${PARTS.release}` }, "pass"],
    [{ acquire: `if (m->Flags & 1) ${PARTS.acquire}`, release: `if (m->Flags & 3) ${PARTS.release}` }, "fail not-held"],
    [
      { release: `if (Ready()) ${PARTS.release} else ${PARTS.release}`, status: "nbl->Status = VENDOR_STATUS;" },
      "pass",
    ],
    [{ before: "if (!m) { NdisMSleep(1); }" }, "pass"],
    [{ role: "", top: "VOID Start(VOID) { NdisMRegisterMiniportDriver(0, 0, 0, 0, 0); }" }, "fail no-role-type"],
  ])("%j", async ([changes, expected]) => {
    expect(brief(await checkOne(miniport(changes)))).toBe(expected);
  });

  it("whose handler is unmarked and empty need not forward", async () => {
    const text =
      "VOID NicCancelSend(NDIS_HANDLE a, PVOID b) {}\nVOID Start(VOID) { NdisMRegisterMiniportDriver(0, 0, 0, 0, 0); }";
    expect(brief(await checkOne(text))).toBe("fail no-annotation no-role-type");
  });
});

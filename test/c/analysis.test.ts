// The static analysis is exact: it reports what happens on a real path, and nothing that happens on no path.
// Each case is code that runs at the start of a conforming handler. Its FAULT is a stall that is too long, so the
// verdict says whether the analysis believes that the code gets there.
import { beforeAll, describe, expect, it } from "vitest";
import { brief, checkAll, CLANG, lone, miniport } from "../support/c.js";

const PASS = "pass";
const STALLS = "fail long-stall";

const COMMON = "\n#define FAULT NdisStallExecution(99)\n";
const CARD = `${COMMON}
typedef struct _NODE { LIST_ENTRY Link; PNET_BUFFER_LIST Nbl; ULONG Flag; struct _CARD *Owner; } NODE;
typedef struct _CARD {
    ULONG A, B, C, Slots[4]; ULONG64 Wide; NODE *Node, *Other; NDIS_SPIN_LOCK Sync, Guards[4];
    PNDIS_RW_LOCK_EX Shared; VOID (*Hook)(PVOID); ULONG_PTR Tagged; struct { ULONG Low : 4, High : 3; } Bits;
} CARD;
#define c ((CARD *)m->Card)
#define FIRST(Head) CONTAINING_RECORD((Head)->Flink, NODE, Link)
VOID Outside(PVOID); PVOID Fetch(PVOID); ULONG Ask(VOID); VOID Scan(PCSTR, ...);
`;

const inLone = (before, top = "", more = {}) => lone({ before, top: COMMON + top, ...more });
const inCard = (before, top = "", more = {}) =>
  miniport({ before, top: CARD + top, ...more }).replace("ULONG Flags;", "ULONG Flags; PVOID Card;");

const NTH = `static ULONG64 Nth(int n, ...) {
    va_list rest; ULONG64 value; va_start(rest, n); do value = va_arg(rest, ULONG64); while (n--); return value;
}`;
const GLOBAL_QUEUE = `LIST_ENTRY Queue;
static VOID Purge(PVOID id) {
    for (PLIST_ENTRY entry = Queue.Flink, next; entry != &Queue; entry = next) {
        NODE *node = (NODE *)entry;
        next = entry->Flink;
        if (node->Flag && NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(node->Nbl) == id) { RemoveEntryList(entry); Outside(node->Nbl); }
    }
}`;

/** By kind: what the case shows, its file, and its verdict. */
const CASES = {
  "a switch": [
    ["has all 64 bits", inLone("ULONG64 v = 2ull << 32; switch (v) { case 1ull << 32: FAULT; }"), PASS],
    ["finds a case above bit 31", inCard("switch (c->Wide) { case 0: break; case 1ull << 32: FAULT; }"), STALLS],
    [
      "of 32 bits wraps",
      inCard("if (c->A == 0x7fffffff) switch (c->A + 1) { case 1u << 31: break; default: FAULT; }"),
      PASS,
    ],
  ],
  arithmetic: [
    [
      "on a guess may wrap",
      inLone("ULONG n = Ask(); if (n == ~0u) n = Ask(); if (n + 1 > n) FAULT;", "ULONG Ask(VOID);"),
      PASS,
    ],
    ["keeps what no overflow implies", inCard("if (c->A + 1 > c->A && c->A == ~0u) FAULT;"), PASS],
    ["ties a sum to its terms", inCard("if (c->A + c->B == 5 && c->A == 0 && c->B == 0) FAULT;"), PASS],
    ["solves a sum", inCard("if (c->A + c->B == 5 && c->A == 2) FAULT;"), STALLS],
    ["has no divisor of 0", inCard("c->B = 8 / c->A; if (c->A == 0) FAULT;"), PASS],
    ["ends at a division by 0", inLone("int zero = 0; zero = 1 / zero; FAULT;"), PASS],
    ["solves for a bit-field", inCard("if (c->Bits.High == 5 && c->Bits.Low == 9) FAULT;"), STALLS],
    ["knows nothing of an address", inCard("ULONG64 local; if ((ULONG_PTR)&local & 1) FAULT;"), PASS],
  ],
  "conditions that disagree": [
    ["across two unknowns", inCard("if (c->A > 5 && c->B < 3 && c->A == c->B) FAULT;"), PASS],
    ["with an earlier order", inCard("if (c->A < c->B && c->A == 5 && c->B == 2) FAULT;"), PASS],
    ["round three unknowns", inCard("if (c->A < c->B && c->B < c->C && c->C < c->A) FAULT;"), PASS],
    ["unlike those that agree", inCard("if (c->A < c->B && c->B < c->C && c->C == 9) FAULT;"), STALLS],
  ],
  memory: [
    [
      "joins two halves",
      inLone("LARGE_INTEGER n; n.LowPart = 1; n.HighPart = 2; if (n.QuadPart == 0x200000001) FAULT;"),
      STALLS,
    ],
    ["ties a whole to its parts", inCard("if (c->A == 1 && *(ULONG64 *)&c->A == 0) FAULT;"), PASS],
    [
      "copies a pointer after a byte",
      inLone("int n = 0; struct { char tag; int *p; } a, b; a.tag = 1; a.p = &n; b = a; *b.p = 1; if (n) FAULT;"),
      STALLS,
    ],
    [
      "copies a long struct",
      inLone("struct { int n[200]; } a, b; a.n[199] = 7; b = a; if (b.n[199] == 7) FAULT;"),
      STALLS,
    ],
    [
      "is not followed through a masked pointer",
      inLone("int n = 0; *(int *)((ULONG_PTR)&n & ~3ull) = 1; if (!n) FAULT;"),
      PASS,
    ],
    [
      "is not followed through another name",
      inLone("Second = 1; if (!First) FAULT;", 'int First; extern int Second __attribute__((alias("First")));'),
      PASS,
    ],
    ["holds further arguments", inLone("if (Nth(1, 4ull, 9ull) == 9) FAULT;", NTH), STALLS],
    ["holds a status that memset wrote", inCard("", "", { status: "memset(&nbl->Status, 0xc0, 4);" }), PASS],
    [
      "holds a status written in halves",
      inCard("", "", {
        status:
          "((USHORT *)&nbl->Status)[0] = NDIS_STATUS_SEND_ABORTED & 0xffff; ((USHORT *)&nbl->Status)[1] = (ULONG)NDIS_STATUS_SEND_ABORTED >> 16;",
      }),
      PASS,
    ],
    [
      "keeps a list by a tagged pointer",
      inCard("", "", { complete: "if (chain) c->Tagged = (ULONG_PTR)chain | 1;" }),
      PASS,
    ],
    ["links a global's list both ways", inCard("Purge(CancelId);", GLOBAL_QUEUE), PASS],
    [
      "follows a global's list",
      inCard("if (Queue.Flink != &Queue) { RemoveEntryList(Queue.Flink); FAULT; }", GLOBAL_QUEUE),
      STALLS,
    ],
  ],
  "two names for one place": [
    ["are an index and its value", inCard("c->Slots[c->A] = 1; if (c->A == 2 && c->Slots[2] != 1) FAULT;"), PASS],
    ["are two equal indexes", inCard("c->Slots[c->A] = 1; if (c->A == c->B && c->Slots[c->B] != 1) FAULT;"), PASS],
    ["are an element and its cleared array", inCard("memset(c->Slots, 0, 16); if (c->Slots[c->A]) FAULT;"), PASS],
    ["are two addresses of an element", inCard("if (c->A == c->B && &c->Slots[c->A] < &c->Slots[c->B]) FAULT;"), PASS],
    [
      "are one lock",
      inCard(
        "ULONG i = c->A; NdisAcquireSpinLock(&c->Guards[i]); if (i == 0) c->B++; NdisReleaseSpinLock(&c->Guards[i]);",
      ),
      PASS,
    ],
    ["may be one lock", inCard("NdisAcquireSpinLock(&c->Sync); NdisReleaseSpinLock(&c->Node->Owner->Sync);"), PASS],
    [
      "are found equal after two writes",
      inCard("NODE *p = c->Node, *q = c->Other; p->Flag = 1; q->Flag = 2; if (p == q && q->Flag == 1) FAULT;"),
      PASS,
    ],
    ["need not be so", inCard("c->Slots[c->A] = 1; if (c->Slots[c->B] != 1) FAULT;"), STALLS],
  ],
  "an outside call": [
    ["may change what the path has not read", inCard("NODE *p = c->Node; Outside(p); if (p->Flag) FAULT;"), PASS],
    ["leaves what it is not handed", inCard("NODE *p = c->Node; Outside(&c->A); if (p->Flag) FAULT;"), STALLS],
    [
      "may hand back what it got",
      inLone("int n = 0, *p = Fetch(&n); if (*p == 1) n = 2; if (p != &n) FAULT;", "PVOID Fetch(PVOID);"),
      PASS,
    ],
    ["may hand back a local to write", inCard("int n, *p = Fetch(&n); n = 0; *p = 1; if (!n) FAULT;"), PASS],
    ["may keep a list", inCard("NODE *kept = Fetch(0);", "", { complete: "if (chain) kept->Nbl = chain;" }), PASS],
    [
      "may fill a local by a format",
      inLone('int n = 0; Scan("%d", &n); if (!n) FAULT;', "VOID Scan(PCSTR, ...);"),
      PASS,
    ],
    [
      "may call back",
      inLone("Run(Set); if (!Done) FAULT;", "int Done; static VOID Set(VOID) { Done = 1; } VOID Run(VOID (*)(VOID));"),
      PASS,
    ],
    ["may raise an exception", inLone("ExRaiseStatus(1); FAULT;", "VOID ExRaiseStatus(LONG);"), PASS],
    [
      "may release a lock from a helper",
      inCard("NdisAcquireSpinLock(&c->Sync); Drop(&c->Sync);", "static VOID Drop(PVOID p) { Outside(p); }"),
      PASS,
    ],
    [
      "may release a lock by its pointer",
      inCard("LOCK_STATE_EX state; NdisAcquireRWLockRead(c->Shared, &state, 0); Outside(c->Shared);"),
      PASS,
    ],
    [
      "may release a lock by its handle",
      inCard("KLOCK_QUEUE_HANDLE h; KeAcquireInStackQueuedSpinLock(&c->Sync.SpinLock, &h); Outside(&h);"),
      PASS,
    ],
    [
      "may take a lock and raise the IRQL",
      inCard(
        "OsLock(&c->Sync); NdisDprAcquireSpinLock(&m->Lock); NdisDprReleaseSpinLock(&m->Lock);",
        "VOID OsLock(PVOID);",
      ),
      PASS,
    ],
    [
      "keeps a lock that it is not handed",
      inCard("NdisAcquireSpinLock(&c->Sync); Outside(&c->A);"),
      "fail held-at-return",
    ],
    ["is made through an unknown pointer too", inCard("c->Hook(&c->A); FAULT;"), STALLS],
    [
      "may forward an ID from a va_list",
      inLone("", `${NTH} VOID Pass(ULONG64);`, { forward: "Pass(Nth(0, CancelId));" }),
      PASS,
    ],
    [
      "may forward an ID that was put together",
      inLone(
        "LARGE_INTEGER id; id.LowPart = (ULONG_PTR)CancelId; id.HighPart = (ULONG_PTR)CancelId >> 32;",
        "VOID Pass(LONGLONG);",
        { forward: "Pass(id.QuadPart);" },
      ),
      PASS,
    ],
    [
      "does not forward if NDIS documents it",
      inLone("", "", { forward: "NdisFCancelOidRequest(m->FilterHandle, CancelId);" }),
      "fail not-forwarded",
    ],
  ],
  "a name that nothing defines": [
    [
      "is a guess in a global's first value",
      inCard(
        "if (Limit > 100) FAULT;",
        "static const ULONG Limits[] = { VENDOR_LIMIT };\n#define Limit Limits[Zero()]\nstatic int Zero(VOID) { return 0; }",
      ),
      PASS,
    ],
  ],
  "a list's ID": [
    [
      "keeps the bits that were found equal",
      inCard("", "#define ID NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl)\n#define LOW(id) ((ULONG)(ULONG_PTR)(id))", {
        match: "LOW(ID) == LOW(CancelId) && (ID == CancelId || LOW(ID) != LOW(CancelId))",
      }),
      PASS,
    ],
  ],
};

describe.skipIf(!CLANG)("in the static analysis", () => {
  const all = Object.values(CASES).flat();
  // Each has a folder of its own, so that none is taken for a part of another's driver.
  const fileOf = (text) => `${all.findIndex((other) => other[1] === text)}/a.c`;
  let results;

  beforeAll(async () => {
    results = await checkAll(Object.fromEntries(all.map(([, text]) => [fileOf(text), text])), { staticOnly: true });
  });

  describe.for(Object.keys(CASES))("%s", (kind) => {
    it.for(CASES[kind])("%s", ([, text, verdict]) => {
      expect(brief(results[fileOf(text)])).toBe(verdict);
    });
  });
});

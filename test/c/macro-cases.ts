// C whose instructions the releases of Clang place differently.
import { lone, PARTS } from "../support/c.js";

const MACROS = `
#define ID_OF(Nbl) NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(Nbl)
#define NEXT NET_BUFFER_LIST_NEXT_NBL
#define SAME(A, B) ((A) == (B))
#define RUN(...) do { __VA_ARGS__ } while (0)
#define UNLESS(Condition, Action) if (!(Condition)) Action
#define PASTE(A, B) A##B
#define TRACE(Value) DbgPrint(#Value " is %p", Value)
#define JOIN(Before, After) NEXT(Before) = NEXT(After)
#define CRASH() (*(volatile int *)0 = 0)
static PNET_BUFFER_LIST Pass(PNET_BUFFER_LIST Nbl) { return Nbl; }
static PNET_BUFFER_LIST First(PNET_BUFFER_LIST One, PNET_BUFFER_LIST Two) { return One; }`;

const NOTHING = "PNET_BUFFER_LIST none = NULL, *nowhere = NULL, some[2] = { NULL, NULL }; PFILTER_MODULE lost = NULL;";

const crashing = (statement) => ({ before: `${NOTHING} ${statement}` });

/** One mistake each, in or beside a macro: the file, the parts that it changes, and the code that its finding covers. */
export const MISTAKES = [
  ["getter.c", { match: "SAME(PtrToUlong(ID_OF(Pass(nbl))), PtrToUlong(CancelId))" }, "ID_OF(Pass(nbl))"],
  ["return.c", { before: "UNLESS(m->SendQueue.Head, return);" }, "return"],
  ["call.c", { forward: "RUN(if (m) NdisFCancelSendNetBufferLists(m->FilterHandle, NULL););" }, "NULL"],
  [
    "pasted.c",
    { forward: `RUN(PASTE(NdisAcquire, SpinLock)(&m->Lock);); ${PARTS.forward}` },
    "PASTE(NdisAcquire, SpinLock)(&m->Lock)",
  ],
  ["field.c", crashing("TRACE(NEXT(lost->SendQueue.Head));"), "lost->SendQueue.Head"],
  ["alias.c", crashing("TRACE(NEXT(NEXT(none)));"), "NEXT(none)"],
  ["pointer.c", crashing("TRACE(NEXT(*nowhere));"), "*nowhere"],
  ["element.c", crashing("TRACE(NEXT(nowhere[1]));"), "nowhere[1]"],
  ["write.c", crashing("RUN(some[0] = NULL; none->Status = 1;);"), "none->Status = 1"],
  ["value-first.c", crashing("JOIN(some[0]->Next, none->Next);"), "none->Next"],
  ["last-argument-first.c", crashing("TRACE(First(some[0]->Next, none->Next));"), "none->Next"],
  ["body.c", crashing("RUN(some[0] = NULL; CRASH(););"), "CRASH()"],
];

export const MISPLACED = Object.fromEntries(MISTAKES.map(([file, parts]) => [file, lone({ top: MACROS, ...parts })]));

export const FALSE_ASSERTION = lone({ top: "C_ASSERT(FIELD_OFFSET(NET_BUFFER_LIST, Status) == 0);" });

/** Conditions and operands of many shapes. What it does is of no interest. */
export const UNUSUAL = lone({
  top: `${MACROS}
typedef struct { union { ULONG A; PVOID B; }; PNET_BUFFER_LIST Ring[4]; BOOLEAN (*Test)(PVOID); } STATE;
static STATE Global, *State = &Global;
static __forceinline PNET_BUFFER_LIST Second(STATE *s) { return NEXT(s->Ring[0]); }`,
  before: `ULONG n = KeGetCurrentIrql();
    if (State->Ring[n]) n++;
    if (State->Test(m)) n++;
    if (n ? Second(State) : Second(&Global)) n++;
    if (!(n && m->SendQueue.Tail)) n++;
    if (n * 2 + 1 < 7 || NT_VERIFY(Global.A != 3)) n++;
    if ((PVOID)&Global == Context) n++;
    if (last = chain = NULL) n++;
    if (n++, last) n++;
    if (n == 4);
    if (n == 5) n++; else;
    if (n--) { PVOID both[2] = { &m->Lock, &m->SendQueue }; TRACE(both[n]); }
    if (*((PUCHAR)State + n) == 1) n = min(n / Global.A, State->A);
    RUN(while (n < 3) { if (SAME(n, 2)) break; n++; });
    __try { if (n == 7) __leave; } __finally { if (n != 1) n = PtrToUlong(m->FilterHandle); }`,
});

// Correct handlers in several styles, and mistakes that can be made in them together.
import { IMPORTS, STEPS } from "./handlers.js";

const ID = "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl)";
const ANNOTATION = "/** @_Use_decl_annotations_ */\n";

const PARTS = {
  annotation: ANNOTATION,
  role: ": FILTER_CANCEL_SEND_NET_BUFFER_LISTS",
  slip: "",
  before: "",
  lock: STEPS.lock,
  unlock: STEPS.unlock,
  last: "",
  id: ID,
  test: (id) => `${id} === CancelId`,
  status: STEPS.status,
  handle: "filter.FilterHandle",
  flags: "0",
  give: (call) => call,
  forward: STEPS.forward,
  inMatch: "",
  inUnlink: "",
  inComplete: "",
  inForward: "",
};

/** `unlink` has each style's own parts, and then its mistakes in that step. */
export const STYLES = {
  pointers: {
    parts: {
      head: "if (previous === null) queue.Head = next; else previous.Next = next;",
      tail: "if (queue.Tail === nbl) queue.Tail = previous;",
      cut: "nbl.Next = done;",
    },
    unlink: {
      "a stale Tail": { tail: "" },
      "Head kept": { head: "if (previous) previous.Next = next;" },
      "a null Tail": { tail: "if (queue.Tail === nbl) queue.Tail = null;" },
    },
    body: (p) => `const queue = filter.SendQueue;
      let done: PNET_BUFFER_LIST = null, previous: PNET_BUFFER_LIST = null;
      ${p.lock}
      for (let nbl = queue.Head, next: PNET_BUFFER_LIST; nbl !== null; nbl = next) {
        next = nbl.Next;
        ${p.inMatch}
        if (${p.test(p.id)}) {
          ${p.inUnlink} ${p.head} ${p.tail} ${p.cut} done = nbl;
          ${p.status}
        } else previous = nbl;
      }
      ${p.unlock}
      if (done) { ${p.inComplete} ${p.give(`NdisFSendNetBufferListsComplete(${p.handle}, done, ${p.flags});`)} }`,
  },
  arrays: {
    parts: { keep: STEPS.keep, all: "all" },
    unlink: { "others dropped": { keep: "" }, "the order reversed": { all: "all.reverse()" } },
    body: (p) => `const all: NET_BUFFER_LIST[] = [], matches: NET_BUFFER_LIST[] = [];
      ${p.lock}
      while (filter.SendQueue.Head) all.push(RemoveHeadQueue(filter.SendQueue)!);
      for (const nbl of ${p.all}) {
        ${p.inMatch}
        if (${p.test(p.id)}) { ${p.inUnlink} matches.push(nbl); } else { ${p.keep} }
      }
      ${p.unlock}
      for (const nbl of matches) {
        ${p.inComplete} ${p.status}
        ${p.give(`NdisFSendNetBufferListsComplete(${p.handle}, nbl, ${p.flags});`)}
      }`,
  },
  queues: {
    parts: { head: "filter.SendQueue.Head = kept.Head;", tail: "filter.SendQueue.Tail = kept.Tail;" },
    unlink: { "Tail not put back": { tail: "" }, "nothing put back": { head: "", tail: "" } },
    body: (p) => `const kept: NBL_QUEUE = { Head: null, Tail: null }, taken: NBL_QUEUE = { Head: null, Tail: null };
      const isMatch = (nbl: NET_BUFFER_LIST): boolean => { ${p.inMatch} return ${p.test(p.id)}; };
      ${p.lock}
      for (let nbl; (nbl = RemoveHeadQueue(filter.SendQueue)); ) {
        if (isMatch(nbl)) { ${p.inUnlink} InsertTailQueue(taken, nbl); } else InsertTailQueue(kept, nbl);
      }
      ${p.head} ${p.tail}
      ${p.unlock}
      for (let nbl = taken.Head; nbl; nbl = nbl.Next) { ${p.inComplete} ${p.status} }
      if (taken.Head) { ${p.give(`NdisFSendNetBufferListsComplete(${p.handle}, taken.Head, ${p.flags});`)} }`,
  },
};

const SHARED = {
  match: {
    inverted: { test: (id) => `${id} !== CancelId` },
    "through Number": { test: (id) => `Number(${id}) === Number(CancelId)` },
    "no ID matches too": { test: (id) => `(${id} ?? CancelId) === CancelId` },
    "read from the slot": { id: "nbl.NetBufferListInfo[NetBufferListCancelId] as PVOID" },
  },
  complete: {
    "the wrong status": { status: "nbl.Status = STATUS_CANCELLED;" },
    "no status": { status: "" },
    "the wrong handle": { handle: "filter" },
    "never completed": { give: () => "" },
  },
  forward: {
    "no forward": { forward: "" },
    "the wrong ID": { forward: STEPS.forward.replace("CancelId)", "1n)") },
    "forwarded only at PASSIVE_LEVEL": { forward: `if (KeGetCurrentIrql() === 0) ${STEPS.forward}` },
  },
  declaration: {
    "no annotation": { annotation: "" },
    "no role type": { role: "" },
    NULL: { slip: "DbgPrint(NULL);" },
  },
  safety: {
    "a sleep": { before: "NdisMSleep(1);" },
    "no lock": { lock: "", unlock: "" },
    "a late release": { unlock: "", last: STEPS.unlock },
  },
};

const BREAKDOWNS = { "a crash": "if (CancelId) throw new Error();", "a hang": "while (CancelId);" };

/** Each has the `criterion` that it is in, and for a crash or a hang `breaks`. */
export function mistakesOf(style) {
  const plain = Object.entries({ ...SHARED, unlink: STYLES[style].unlink }).flatMap(([criterion, table]) =>
    Object.entries(table).map(([name, changes]) => ({ name, criterion, changes })),
  );
  const breaking = ["Match", "Unlink", "Complete", "Forward"].flatMap((step) =>
    Object.entries(BREAKDOWNS).map(([what, code]) => ({
      name: `${what} in ${step}`,
      criterion: step.toLowerCase(),
      changes: { [`in${step}`]: code },
      breaks: true,
    })),
  );
  return [...plain, ...breaking];
}

export function withMistakes(style, mistakes) {
  const p = Object.assign({}, PARTS, STYLES[style].parts, ...mistakes.map(({ changes }) => changes));
  return `${IMPORTS}${p.annotation}export const CancelSend${p.role} = (filter: FILTER_MODULE, CancelId: PVOID) => {
    ${p.slip} ${p.before}
    ${STYLES[style].body(p)}
    ${p.inForward} ${p.forward} ${p.last}
  };\n`;
}

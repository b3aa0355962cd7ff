// Code that cannot count is spared the queue of 1,000. Each of these can, with no comparison for the search to follow.
import { describe, expect, it } from "vitest";
import { examine } from "../../src/typescript/compiler.js";
import { check, IMPORTS, STEPS } from "../support/handlers.js";

/** A correct walk, which leaves the rest of the queue unread once `stop` holds. */
const walk = ({ top = "", start = "", turn = "", stop = "false" }) => `${IMPORTS}${top}
${STEPS.declare} {
  const taken: NBL_QUEUE = { Head: null, Tail: null };
  ${start}
  ${STEPS.lock}
  let nbl = filter.SendQueue.Head;
  filter.SendQueue.Head = filter.SendQueue.Tail = null;
  while (nbl) {
    const next: PNET_BUFFER_LIST = nbl.Next;
    ${turn}
    if (!(${stop}) && ${STEPS.test}) {
      ${STEPS.status}
      InsertTailQueue(taken, nbl);
    } else ${STEPS.keep}
    nbl = next;
  }
  ${STEPS.unlock}
  if (taken.Head) NdisFSendNetBufferListsComplete(filter.FilterHandle, taken.Head, 0);
  ${STEPS.forward}
};`;

function cannotCount(text) {
  let result;
  const unit = {
    entry: "/a.ts",
    sources: [{ path: "/a.ts", text, links: {} }],
    shared: [],
    drivers: [],
    wordsOfImporters: [],
  };
  examine([{ unit, staticOnly: false }], { begin() {}, done: (_, examination) => (result = examination) });
  return result.subjects[0].runnable.cannotCount;
}

const BITS = [0, 1, 2, 3, 4, 5, 6, 7];
const COUNTERS = {
  "a number": { start: "let left = 200;", turn: "if (left) left--;", stop: "!left" },
  "a sum": { start: "let n = 0;", turn: "n += 1;", stop: "n >> 8" },
  "a typed array": { start: "const n = Uint8Array.of(200);", turn: "if (n[0]) n.fill(n[0] - 1);", stop: "!n[0]" },
  "an array": { start: "const seen: unknown[] = [];", turn: "seen.push(nbl);", stop: "seen.at(200)" },
  "a string": { start: 'let marks = "";', turn: "marks = `${marks}.`;", stop: "/.{200}/.test(marks)" },
  "a method of a string": { start: 'let marks = "";', turn: 'marks = marks.concat(".");', stop: "marks.at(200)" },
  "the clock": { start: "const start = Date.now();", stop: "Math.trunc((Date.now() - start) / 200)" },
  "flags alone": {
    start: BITS.map((bit) => `let b${bit}: boolean = false;`).join(""),
    turn: `${BITS.slice(0, -1)
      .map((bit) => `if (!b${bit}) b${bit} = true; else { b${bit} = false;`)
      .join("")} b7 = true; ${"}".repeat(7)}`,
    stop: "b7",
  },
};

describe("a limit far down the queue is found when it is kept by", () => {
  it.for(Object.entries(COUNTERS))("%s", async ([, parts]) => {
    const { findings } = await check(walk(parts));
    expect(findings.map(({ messageId }) => messageId)).toEqual(["left-queued"]);
  });
});

it.for([
  ["a plain walk", true, {}],
  [
    "a helper",
    true,
    { top: "const same = (x: unknown) => x; function twice(x: unknown) { same(same(x)); }", turn: "twice(nbl);" },
  ],
  ["a test of the IRQL", true, { stop: "KeGetCurrentIrql() > DISPATCH_LEVEL" }],
  [
    "recursion",
    false,
    { top: "function a(n: PNET_BUFFER_LIST) { if (n) b(n); } function b(n: NET_BUFFER_LIST) { a(n.Next); }" },
  ],
  ["a function that can be replaced", false, { start: "let f = () => {};", turn: "const g = f; f = () => g();" }],
  ["a function that is passed on", false, { top: "const run = (f: () => void) => f();" }],
  ["a getter", false, { start: "const o = { get last(): unknown { return o.last; } };" }],
  ["top-level state", false, { top: "let last: unknown;", turn: "last = nbl;" }],
])("with %s, that it cannot count is %s", ([, expected, parts]) => {
  expect(cannotCount(walk(parts))).toBe(expected);
});

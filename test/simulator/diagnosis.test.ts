// The diagnosis on logs alone. Each number is the site of an instruction, and A, B and C are lists 0, 1 and 2.
import { describe, expect, it } from "vitest";
import { stepsStopped } from "../../src/simulator/diagnosis/breakdown.js";
import { diagnose } from "../../src/simulator/diagnosis/diagnose.js";
import { Traits } from "../../src/simulator/log/traits.js";
import {
  at,
  badQueue,
  between,
  blamed,
  completes,
  cuts,
  marks,
  misuses,
  opening,
  readsId,
  readsMatch,
  readsNext,
  writes,
  writesNext,
} from "../support/logs.js";

const [A, B, C] = [0, 1, 2];

it("finds nothing in a log without a symptom", () => {
  expect(blamed([...opening("m"), readsId(10, A), cuts(11, A), marks(12, A)])).toEqual([]);
});

it("changes none of its evidence, and gives the same answer twice", () => {
  const log = [...opening("o"), readsId(10, A), cuts(11, A), marks(12, A), completes(13, A, "o")];
  const evidence = { scenario: [], log, traits: Object.freeze(new Traits()) };
  const before = structuredClone(log);
  const first = diagnose(evidence);
  expect(first.inferred).toEqual(["picksOther"]);
  expect([diagnose(evidence), log]).toEqual([first, before]);
});

describe("a queue whose Head, Tail and chain disagree", () => {
  const takesLast = [...opening("om"), readsId(10, A), readsId(10, B), cuts(11, B), writesNext(11, A)];
  const staleTail = badQueue("release", "om", { chain: [A], tail: B });

  it("is blamed on the write that took out the list which Tail still has", () => {
    expect(blamed([...takesLast, marks(12, B), staleTail])).toEqual(["stale-tail 11"]);
  });

  it("is blamed on the lack of the lock, if Tail is set after the release", () => {
    const late = at(15, { type: "queue-written-unlocked" });
    expect(blamed([...takesLast, staleTail, late])).toEqual(["unlocked 15"]);
  });

  it("is not excused by such a write in a later cancel", () => {
    const later = [between({ type: "step-began" }), at(15, { type: "queue-written-unlocked" })];
    expect(blamed([...takesLast, staleTail, ...later])).toEqual(["stale-tail 11"]);
  });

  it("is blamed on the last write to Tail, if that left it null", () => {
    const log = [...takesLast, writes(12, "Tail"), writes(13, "Head")];
    expect(blamed([...log, badQueue("release", "om", { chain: [A], tail: null })])).toEqual(["null-tail 12"]);
  });

  it("is blamed on the Next that closes a circle", () => {
    const log = [...opening("oo"), writesNext(11, A), writesNext(12, B)];
    expect(blamed([...log, badQueue("release", "oo", { chain: [A, B], end: A })])).toEqual(["broken-queue 12"]);
  });
});

describe("a list that should have stayed and is gone", () => {
  const gone = badQueue("return", "mo", { chain: [], gone: [A] });

  it("is blamed on the write that cut it off", () => {
    expect(blamed([...opening("mo"), readsId(10, A), cuts(11, A), readsId(10, B), cuts(12, B), gone])).toEqual([
      "lost 12",
    ]);
  });

  it("is blamed on the cut before it, if it went along with that list", () => {
    expect(blamed([...opening("mo"), readsId(10, A), cuts(11, A), gone])).toEqual(["lost 11"]);
  });

  it("is blamed on the walk, if that followed a Next which it had just rewritten", () => {
    const log = [...opening("mo"), readsId(10, A), cuts(11, A), writesNext(12, A), readsNext(13, A), gone];
    expect(blamed(log)).toEqual(["next-after-relink 13"]);
  });

  it("is blamed on the comparison, if the handler marked it as aborted", () => {
    const log = [...opening("mo"), readsId(10, A), cuts(11, A), readsId(14, B), cuts(11, B), marks(12, B), gone];
    expect(blamed(log)).toEqual(["aborts-other 14", "not-completed 11"]);
  });

  it("is not blamed on what an earlier cancel did to it", () => {
    const earlier = [...opening("mo"), readsId(14, B), marks(12, B)];
    const next = between({ type: "cancel-opened", module: 0, spared: [] });
    expect(blamed([...earlier, next, readsId(10, A), cuts(11, A), gone])).toEqual(["lost 11"]);
  });
});

describe("a match that stays", () => {
  const stays = badQueue("return", "m", { chain: [A] });
  const neverReads = { traits: {}, token: "1.m.p" };

  it("is blamed on the read of its ID", () => {
    expect(blamed([...opening("m"), readsId(10, A), stays])).toEqual(["left-queued 10"]);
  });

  it("is a fault of step 1 if no other scenario has a read of an ID either", () => {
    expect(blamed([...opening("m"), stays], { ...neverReads, others: () => [] })).toEqual(["never-read cancel"]);
  });

  it("is a fault of step 2 if another scenario has one", () => {
    const others = (token) => (token.endsWith(".d") ? [readsId(10, B)] : []);
    expect(blamed([...opening("m"), stays], { ...neverReads, others })).toEqual(["left-queued cancel"]);
  });
});

it("tells a match that was never completed from others that are out of order", () => {
  const uncompleted = [...opening("m"), readsMatch(10, A), cuts(11, A), badQueue("return", "m", { chain: [] })];
  const reordered = [...opening("oo"), cuts(11, A), badQueue("return", "oo", { chain: [B, A] })];
  expect([blamed(uncompleted), blamed(reordered)]).toEqual([["not-completed 11"], ["reordered 11"]]);
});

describe("when a cancel for another ID interrupts", () => {
  it("a list that it took as its own match and kept was not completed, and is not lost", () => {
    const log = [...opening("o"), readsMatch(10, A), cuts(11, A), badQueue("return", "o", { chain: [] })];
    expect(blamed(log)).toEqual(["not-completed 11"]);
  });

  it("a match of the first cancel that it dropped is lost", () => {
    const log = [...opening("m"), readsId(10, A), cuts(11, A), badQueue("return", "m", { chain: [] })];
    expect(blamed(log)).toEqual(["lost 11"]);
  });
});

describe("a completion", () => {
  it.for([
    ["o", "aborts-other 10"],
    ["n", "aborts-unmarked 10"],
    ["h", "partial-compare 10"],
  ])("of a list with the ID %s is blamed on the comparison", ([letter, expected]) => {
    expect(blamed([...opening(letter), readsId(10, A), marks(12, A), completes(13, A, letter)])).toEqual([expected]);
  });

  it("with a wrong status is blamed on the assignment, and with none on the call", () => {
    const log = [...opening("m"), readsId(10, A)];
    const completion = completes(13, A, "m", { status: 0 });
    expect(blamed([...log, marks(12, A), completion])).toEqual(["wrong-status 12"]);
    expect(blamed([...log, completion])).toEqual(["no-status 13"]);
  });

  it("of a list that only hangs behind a match is one fault of the links", () => {
    const follower = completes(13, B, "o", { status: 0, other: A, isOtherCancelled: true });
    const log = [...opening("moo"), readsId(10, A), writesNext(5, A), readsId(10, B)];
    const again = between({ type: "cancel-opened", module: 0, spared: [] });
    const second = completes(13, C, "o", { status: 0, other: B });
    expect(blamed([...log, again, readsId(10, A), marks(12, A), follower, second])).toEqual(["chain-not-cut 13"]);
  });

  it("of a single list is judged for each step by itself", () => {
    const wrongThrice = completes(13, A, "o", { status: 0, isQueued: true, isDisorder: true });
    expect(blamed([...opening("o"), readsId(10, A), wrongThrice])).toEqual([
      "completed-queued 13",
      "aborts-other 10",
      "no-status 13",
    ]);
  });
});

describe("what follows from a first mistake", () => {
  const first = [...opening("mm"), readsId(10, A), completes(13, A, "m", { isQueued: true, isDisorder: true })];

  it("is not blamed", () => {
    const usedAfter = at(14, { type: "used-after", list: A, use: "touch", went: "above" });
    const later = [usedAfter, misuses(15, { kind: "null-chain" }), badQueue("return", "mm", { chain: [A, B] })];
    expect(blamed([...first, ...later])).toEqual(["completed-queued 13"]);
    expect(blamed([...opening("mm"), usedAfter])).toEqual(["used-after 14"]);
  });

  it("does not hide a fault that has nothing to do with the lists", () => {
    expect(blamed([...first, at(20, { type: "not-forwarded", exitSite: 19 })])).toEqual([
      "completed-queued 13",
      "early-return 19",
    ]);
  });

  it("includes the levels inside a helper that was called at a wrong one, until it returns", () => {
    const tooHigh = (site) => misuses(site, { kind: "level-too-high" });
    const inside = [at(1, { type: "wrong-helper-entered" }), tooHigh(2), at(1, { type: "wrong-helper-left" })];
    expect(blamed([tooHigh(1), ...inside, tooHigh(3)])).toEqual(["level-too-high 1", "level-too-high 3"]);
  });
});

it.for([
  ["a lock that is kept", { type: "lock-acquired", lock: "L", isLevelRight: true }, { type: "lock-kept", lock: "L" }],
  ["a level that is kept", { type: "irql-moved" }, { type: "level-changed", level: 2, entryLevel: 0 }],
  ["a forward before a completion", { type: "forwarded", id: "1" }, { type: "completed-after-forward" }],
])("blames %s on the call that began it", ([, cause, symptom]) => {
  expect(blamed([at(7, cause), at(9, symptom)])).toEqual([expect.stringMatching(/ 7$/)]);
});

it("blames a whole filter's handler for keeping a list that it gave up, and not the one that meets it", () => {
  const givenUp = at(30, { type: "given-up", list: A, to: "above", helperSite: 31 }, "send");
  const met = at(10, { type: "used-after", list: A, use: "touch", went: "above", givenUpBy: "send", isMetLater: true });
  expect(blamed([...opening("m"), givenUp, met])).toEqual(["kept-after-giving 31"]);
});

describe("a send that never comes back", () => {
  const lost = between({ type: "never-returned", lists: [A], module: 0, hasBeenBelow: false, isDisorder: true });
  const lostIf = (pattern) => (token) => (pattern.test(token) ? [lost] : []);

  it("is the cancel's fault if it comes back without the cancel", () => {
    const closed = between({ type: "cancel-closed", cancelled: [A] });
    const evidence = { token: "1.m.p", others: lostIf(/\.p/) };
    expect(blamed([...opening("m"), lost], evidence)).toEqual(["lost cancel"]);
    expect(blamed([...opening("m"), readsId(10, A), closed, lost], evidence)).toEqual(["not-completed 10"]);
  });

  it("is the send handler's fault if nothing gets it back", () => {
    expect(blamed([...opening("m"), lost], { token: "1.m.p", others: () => [lost] })).toEqual(["dropped send"]);
  });

  it("is the pause handler's fault if any other step would have got it back", () => {
    const others = lostIf(/^1\.m$/);
    expect(blamed([...opening("m"), lost], { token: "1.m", others })).toEqual(["pause-keeps pause"]);
  });
});

it("holds nothing against a cancel on trial but what the trial is for", () => {
  const trial = [at(1, { type: "trial-began" }), misuses(2, { kind: "throws" })];
  expect(blamed([...trial, misuses(3, { kind: "unlocked-change" })])).toEqual(["unlocked-change 3"]);
});

describe("a crash", () => {
  const match = { list: A, hasCancelId: true };

  it.for([
    [
      "before any ID is read",
      [],
      { held: [{ ...match, isQueued: true }], holdsLock: true },
      "match unlink complete forward",
    ],
    [
      "after the match is found",
      [readsId(10, A)],
      { held: [{ ...match, isQueued: true }], holdsLock: true },
      "unlink complete forward",
    ],
    ["after the walk", [readsId(10, A)], { held: [{ ...match, isQueued: false }] }, "complete forward"],
    ["after the completion", [readsId(10, A)], { held: [], hasCompleted: true }, "forward"],
  ])("%s stops the steps that are left", ([, events, progress, steps]) => {
    const crash = misuses(20, { kind: "throws" });
    const end = at(20, { type: "cancel-broke-down", progress: { isQueueSound: true, hasLooked: true, ...progress } });
    const { breakdown } = diagnose({ log: [...opening("m"), ...events, crash, end], traits: new Traits() });
    expect(stepsStopped([breakdown], false).join(" ")).toBe(steps);
  });
});

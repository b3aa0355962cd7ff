// The model of NDIS on its own, driven by plain functions in place of sandboxed code.
import { describe, expect, it } from "vitest";
import { isSymptom } from "../../src/simulator/log/symptoms.js";
import { Investigator } from "../../src/simulator/play/investigator.js";
import { POINT_KINDS } from "../../src/simulator/scenario/scenario.js";
import { decodeToken } from "../../src/simulator/scenario/token.js";
import { abort, forwarding, MANNER, ndis, runnerOf, simulate, takeHead } from "../support/model.js";

describe("the IRQL", () => {
  it.for([
    ["1.p", 0],
    ["1.a", 1],
    ["1.d", 2],
  ])("is raised by a lock and restored, in %s", ([token, entry]) => {
    const levels = [];
    const note = () => levels.push(ndis.KeGetCurrentIrql());
    const { kinds } = simulate(
      forwarding(({ Lock }) => [
        note(),
        ndis.NdisAcquireSpinLock(Lock),
        note(),
        ndis.NdisReleaseSpinLock(Lock),
        note(),
      ]),
      token,
    );
    expect([levels, kinds]).toEqual([[entry, 2, entry], []]);
  });

  it("limits a function by the table that it is given", () => {
    const sleeps = forwarding(() => ndis.NdisMSleep(1));
    expect([simulate(sleeps, "1.a").kinds, simulate(sleeps, "1.d").kinds]).toEqual([[], ["level-too-high"]]);
  });
});

describe("ownership", () => {
  it("passes to the driver above on completion", () => {
    const { kinds, effects, seen } = simulate(
      forwarding((filter) => abort(filter, takeHead(filter))),
      "1.mo.p",
    );
    expect(kinds).toEqual([]);
    expect(effects).toMatchObject({
      completions: [[{ list: 0, status: 0xc023000c }]],
      remaining: [1],
      forwards: ["a7c35e198b64d2f1"],
    });
    expect(seen).toEqual([true, true, true, true]);
  });

  it("reports only the first thing that goes wrong with the lists", () => {
    const twice = forwarding((filter) => {
      const nbl = takeHead(filter);
      abort(filter, nbl);
      abort(filter, nbl);
    });
    expect(simulate(twice, "1.mm.p").kinds).toEqual(["used-after"]);
  });

  it("goes on past a fault that leaves the lists alone", () => {
    const careless = (filter) => ndis.NdisFSendNetBufferListsComplete(filter, takeHead(filter), 1);
    expect(simulate(careless, "1.m.p").kinds).toEqual([
      "dispatch-flag",
      "complete-handle",
      "no-status",
      "not-forwarded",
    ]);
  });

  it("gives checked code no way to make a list", () => {
    let maker;
    simulate(
      forwarding((filter) => (maker = takeHead(filter).constructor)),
      "1.m.p",
    );
    expect(maker).toBe(Object);
  });
});

describe("the scheduler", () => {
  const twoHolds = forwarding((filter) =>
    [takeHead(filter), takeHead(filter)].forEach((nbl) => nbl && abort(filter, nbl)),
  );

  it("is offered each point at which no lock is held", () => {
    const { points } = simulate(twoHolds, "1.m.p", { step: 1, kinds: POINT_KINDS });
    const words = points.map(({ kind, nth, isBetweenLooks }) => `${kind} ${nth}${isBetweenLooks ? "!" : ""}`);
    expect(words).toEqual(["acquire 1", "release 1", "acquire 2!", "release 2", "complete 1", "forward 1"]);
  });

  it("lets a send arrive where the token says", () => {
    expect(
      simulate(twoHolds, "1.m.p-a2m")
        .effects.completions.flat()
        .map(({ list }) => list),
    ).toEqual([0, 1]);
    expect(simulate(twoHolds, "1.m.p-r2m")).toMatchObject({ kinds: [], effects: { remaining: [1] } });
  });
});

describe("the log", () => {
  const abortsHead = forwarding((filter) => abort(filter, takeHead(filter)));

  it("has what the code did, in order, with the level and the locks at each", () => {
    const { log } = simulate(abortsHead, "1.m.p");
    const types = ["lock-acquired", "link-cut", "id-read", "status-written", "given-up", "forwarded"];
    const entries = log.filter(({ content }) => types.includes(content.type));
    expect(entries.map(({ content, processor }) => `${content.type} ${processor.irql} [${processor.locks}]`)).toEqual([
      "lock-acquired 2 [Lock]",
      "link-cut 2 [Lock]",
      "id-read 2 [Lock]",
      "status-written 0 []",
      "given-up 0 []",
      "forwarded 0 []",
    ]);
  });

  it("has symptoms, and no blame", () => {
    const symptoms = simulate(abortsHead, "1.om.p").log.filter(({ content }) => isSymptom(content));
    expect(symptoms.map(({ content }) => content)).toMatchObject([
      { type: "bad-completion", list: 0, isCancelled: false, isQueued: false },
      { type: "bad-queue", moment: "return", flaws: ["match-left"] },
    ]);
  });

  it.for([
    ["1.mo.p", 1, false],
    ["1.om.p", 2, true],
  ])("is kept only when something is wrong: %s is played %i times", ([token, plays, hasLog]) => {
    let calls = 0;
    const runner = runnerOf((filter, id) => [calls++, abortsHead(filter, id)]);
    const { outcome } = new Investigator(runner).investigate(decodeToken(token).scenario, MANNER, () => true);
    expect([calls, outcome.log.length > 0]).toEqual([plays, hasLog]);
  });

  it("costs the search no work of its own", () => {
    const { scenario } = decodeToken("1.om.p");
    const [cheap, logged] = [false, true].map((isWorthIt) => {
      const runner = runnerOf(abortsHead);
      new Investigator(runner).investigate(scenario, { ...MANNER, reusesTopLevel: false }, () => isWorthIt);
      return runner.work;
    });
    expect(logged).toBe(cheap);
  });
});

// The model of NDIS on its own, driven by plain functions in place of sandboxed code.
import { describe, expect, it } from "vitest";
import { Runner } from "../../src/simulator/drivers/run.js";
import { bindShim, shim as ndis } from "../../src/simulator/drivers/shim.js";
import { NblView } from "../../src/simulator/model/nbl.js";
import { Trait } from "../../src/simulator/model/traits.js";
import { cancel, listName, POINT_KINDS, send } from "../../src/simulator/scenario/scenario.js";
import { ScriptedScheduler } from "../../src/simulator/scenario/scheduler.js";
import { decodeToken } from "../../src/simulator/scenario/token.js";
import { LONE_PLANS, LONG_QUEUE, queuesUpTo } from "../../src/simulator/search/plans.js";
import { shrink } from "../../src/simulator/search/shrink.js";

function simulate(handler, token, scheduler = null) {
  const probe = { at: -1, exit: -1, fuel: 0, now: 0, captured: [handler], hits: [] };
  const shimLevels = { NdisMSleep: { min: 0, max: 1 } };
  const subject = { kind: "lone", entry: 0, stateful: false, helpers: [], shimLevels };
  const runner = new Runner(
    subject,
    { probe, load() {}, rewind() {}, allow() {}, relieve() {} },
    { View: NblView, bind: bindShim },
  );
  const { faults, effects } = runner.play(decodeToken(token).scenario, scheduler && { step: 1, scheduler }, "traced");
  const seen = [Trait.Matches, Trait.Unlinks, Trait.Completes, Trait.Forwards].map((trait) => runner.has(trait));
  return { kinds: faults.map(({ kind }) => kind), effects, seen };
}

/** Runs `body` and then forwards, so that only the body is under test. */
const forwarding = (body) => (filter, id) => {
  body(filter, id);
  ndis.NdisFCancelSendNetBufferLists(filter.FilterHandle, id);
};

function takeHead({ Lock, SendQueue }) {
  ndis.NdisAcquireSpinLock(Lock);
  const nbl = ndis.RemoveHeadQueue(SendQueue);
  if (nbl) ndis.NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl);
  ndis.NdisReleaseSpinLock(Lock);
  return nbl;
}

function abort(filter, nbl) {
  nbl.Status = ndis.NDIS_STATUS_SEND_ABORTED;
  ndis.NdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 0);
}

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
    const scheduler = new ScriptedScheduler([], POINT_KINDS);
    simulate(twoHolds, "1.m.p", scheduler);
    const points = scheduler.later.map(({ kind, nth, betweenLooks }) => `${kind} ${nth}${betweenLooks ? "!" : ""}`);
    expect(points).toEqual(["acquire 1", "release 1", "acquire 2!", "release 2", "complete 1", "forward 1"]);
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

describe("the scenarios", () => {
  it("hold every queue of up to 6, at both levels", () => {
    const single = LONE_PLANS.filter(
      ({ scenario, levels }) => scenario.length === 2 && scenario[0].do === "send" && levels.includes(2),
    ).map(({ scenario }) => scenario);
    expect(new Set(single.map(([{ ids }]) => ids.replace(/[nlht]/g, "o")))).toEqual(new Set(queuesUpTo(6)));
    expect(queuesUpTo(6)).toHaveLength(127);
  });

  it("hold one queue of 1,000 that ends in a match", () => {
    expect([LONG_QUEUE.length, LONG_QUEUE.replace(/[^m]/g, "").length, LONG_QUEUE.at(-1)]).toEqual([1000, 559, "m"]);
  });

  it("shrink to what matters", () => {
    const fails = ([first, second]) => second?.do === "cancel" && /m.*o.*m/.test(first.ids);
    expect(shrink([send("oommlnmom", false), cancel(2), send("o")], fails, () => true)).toEqual([
      send("mom"),
      cancel(0),
    ]);
  });

  it("name their lists as a spreadsheet does its columns", () => {
    expect([0, 25, 26, 701, 702].map(listName)).toEqual(["A", "Z", "AA", "ZZ", "AAA"]);
  });
});

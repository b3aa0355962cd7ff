// The state of paths, driven by plain functions in place of a front end.
import { expect, it } from "vitest";
import { observe } from "../../rules/index.js";
import { walkPaths } from "../../src/paths/entries.js";
import { giveUp } from "../../src/paths/route.js";
import { NDIS_STATUS_SEND_ABORTED } from "../../src/shim/ndis.js";

const LEVELS = { Acquire: { min: 0, max: 2 }, Release: { min: 2, max: 2 }, Sleep: { min: 0, max: 1 } };
const at = (start) => ({ file: "driver", start, end: start + 1 });
const callAt = (start) => ({ name: "Call", at: at(start), args: [at(start), at(start)], rightHandle: true });

/** The four steps, with `extra` done under the lock. */
function findings(extra) {
  const sets = walkPaths("lone", LEVELS, (state, route) => {
    const { processor, lists } = state;
    const lock = {};
    let queued = state.sent;
    lists.queue = { lock, members: () => queued };
    const handler = () => {
      processor.acquire("Acquire", lock, false, at(1));
      for (const list of queued) lists.readId(list, at(2), false);
      state.useCancelId();
      const matches = queued.filter(({ match }) => match === "yes");
      queued = queued.filter(({ match }) => match === "no");
      lists.writeQueue(at(3));
      extra(state, route);
      processor.release("Release", lock, false, at(4));
      for (const list of matches) list.status = { value: NDIS_STATUS_SEND_ABORTED, at: at(5) };
      if (matches.length > 0) lists.complete(callAt(6), matches);
      state.forward(callAt(7), true);
    };
    state.cancel(
      () => true,
      () => state.inFunction(handler, handler),
    );
  });
  const tags = [{ kind: "use-declaration", at: at(0) }];
  return observe({ name: "Cancel", at: at(0), isLone: true, hasRole: true, tags, sets }).map((found) => [
    found.kind,
    found.at.start,
  ]);
}

const sleep = ({ processor }) => processor.callShim("Sleep", at(9));

it("gives the rules nothing on the four steps", () => {
  expect(findings(() => {})).toEqual([]);
});

it("knows that a lock raises the IRQL", () => {
  expect(findings(sleep)).toEqual([["level-too-high", 9]]);
});

it("is sure only of what happens on both sides of an undecided condition", () => {
  expect(findings((state, route) => route.choose() && sleep(state))).toEqual([]);
  expect(findings((state, route) => [route.choose(), sleep(state)])).toEqual([["level-too-high", 9]]);
});

it("keeps what came before a path was given up, and blames nothing for what is missing after", () => {
  expect(findings((state) => [sleep(state), giveUp()])).toEqual([["level-too-high", 9]]);
});

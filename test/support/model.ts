// The simulator outside the sandbox, driven by plain functions in place of checked code.
import { Investigator } from "../../src/simulator/play/investigator.js";
import { Runner } from "../../src/simulator/play/runner.js";
import { decodeToken } from "../../src/simulator/scenario/token.js";
import { effectsOf } from "../../src/simulator/trace/effects.js";
import { BINDING } from "../../src/typescript/guest/main.js";
import { shim as ndis } from "../../src/typescript/guest/shim.js";

export { ndis };

export const MANNER = { keepsLog: false, checksLongQueues: true, reusesTopLevel: true };

export function runnerOf(handler) {
  const probe = { at: -1, exit: -1, fuel: 0, now: 0, captured: [handler], hits: [] };
  const shimLevels = { NdisMSleep: { min: 0, max: 1 } };
  const subject = { kind: "lone", entry: 0, stateful: false, helpers: [], shimLevels };
  return new Runner(subject, { probe, load() {}, rewind() {}, allow() {}, relieve() {} }, BINDING);
}

/** Plays the scenario of a token, and diagnoses it. `survey` asks for the points of one step. */
export function simulate(handler, token, survey) {
  const runner = runnerOf(handler);
  const { scenario } = decodeToken(token);
  const { outcome, diagnosis } = new Investigator(runner).investigateFully(scenario, { ...MANNER, survey });
  const { matches, unlinks, completes, forwards } = runner.stage.traits;
  return {
    kinds: diagnosis.conclusions.map(({ blame }) => blame.fault.kind),
    log: outcome.log,
    points: outcome.points,
    effects: effectsOf(outcome.log),
    seen: [matches, unlinks, completes, forwards],
  };
}

/** Runs `body` and then forwards, so that only the body is under test. */
export const forwarding = (body) => (filter, id) => {
  body(filter, id);
  ndis.NdisFCancelSendNetBufferLists(filter.FilterHandle, id);
};

export function takeHead({ Lock, SendQueue }) {
  ndis.NdisAcquireSpinLock(Lock);
  const nbl = ndis.RemoveHeadQueue(SendQueue);
  if (nbl) ndis.NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl);
  ndis.NdisReleaseSpinLock(Lock);
  return nbl;
}

export function abort(filter, nbl) {
  nbl.Status = ndis.NDIS_STATUS_SEND_ABORTED;
  ndis.NdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 0);
}

// Logs that are written by hand, for testing the diagnosis with no model and no code.
import { NDIS_STATUS_SEND_ABORTED } from "../../src/shim/ndis.js";
import { diagnose } from "../../src/simulator/diagnosis/diagnose.js";
import { Traits } from "../../src/simulator/log/traits.js";
import { CANCEL_IDS } from "../../src/simulator/scenario/scenario.js";
import { decodeToken, encodeToken } from "../../src/simulator/scenario/token.js";

const PROCESSOR = { index: 0, irql: 0, locks: [] };

/** Something that happens in the cancel handler, at a site. */
export function at(site, content, role = "cancel") {
  return { content, site, call: role === "cancel" ? 1 : 2, role, processor: PROCESSOR };
}

/** Something that happens between the calls of the filter. */
export function between(content) {
  return { content, site: -1, call: undefined, role: undefined, processor: PROCESSOR };
}

/** The lists arrive, one for each letter, and a cancel begins. */
export function opening(letters) {
  const lists = [...letters].map((letter, list) => ({
    type: "list-created",
    list,
    module: 0,
    isMatch: letter === "m",
  }));
  return [...lists, { type: "step-began" }, { type: "cancel-opened", module: 0, spared: [] }].map(between);
}

export const readsId = (site, list) => at(site, { type: "id-read", list, isCancelled: false });
/** The ID that is read is the running cancel's own. */
export const readsMatch = (site, list) => at(site, { type: "id-read", list, isCancelled: true });
export const cuts = (site, list) => at(site, { type: "link-cut", list });
export const writesNext = (site, list) => at(site, { type: "next-written", list, next: null });
export const readsNext = (site, list) => at(site, { type: "next-read", list, next: null, isGuarded: true });
export const marks = (site, list) => at(site, { type: "status-written", list, status: NDIS_STATUS_SEND_ABORTED });
export const writes = (site, field) => at(site, { type: "queue-written", module: 0, field, value: null });
export const misuses = (site, fault) => at(site, { type: "misuse", fault });

/** A completion of a list whose ID is that of a letter. By default it has left the queue, with the right status. */
export function completes(site, list, letter, changes = {}) {
  return at(site, {
    type: "bad-completion",
    list,
    id: CANCEL_IDS[letter],
    cancelId: CANCEL_IDS.m,
    status: NDIS_STATUS_SEND_ABORTED,
    isCancelled: letter === "m",
    isQueued: false,
    ...changes,
  });
}

/**
 * The queue is not as it should be. Each list of `letters` is in `chain`, or is in `gone`, or else is astray.
 * @param moment "release" or "return".
 */
export function badQueue(moment, letters, { chain, tail = chain.at(-1) ?? null, end = null, gone = [] }) {
  const lists = [...letters].map((letter, list) => {
    const outside = gone.includes(list) ? "elsewhere" : "astray";
    return {
      list,
      id: CANCEL_IDS[letter],
      place: chain.includes(list) ? "queued" : outside,
      isOwn: false,
      isGivenUp: gone.includes(list),
      isCancelled: letter === "m",
      isOverdue: letter === "m" && moment === "return" && !gone.includes(list),
    };
  });
  const isSound = end === null && tail === (chain.at(-1) ?? null);
  return between({
    type: "bad-queue",
    isDisorder: true,
    moment,
    flaws: isSound ? [] : ["unsound"],
    cancelId: moment === "return" ? CANCEL_IDS.m : undefined,
    queue: { module: 0, chain, end, tail, afterTail: null, passed: [] },
    lists,
  });
}

/**
 * Diagnoses a log, and gives each conclusion as "kind site".
 * @param others gives the log of another scenario, from its token.
 */
export function blamed(log, { token = "1.p", traits = { matches: true }, others } = {}) {
  const playOther = (scenario) => others(encodeToken(scenario));
  const evidence = { scenario: decodeToken(token).scenario, log, traits: { ...new Traits(), ...traits }, playOther };
  return diagnose(evidence).conclusions.map(({ blame }) => `${blame.fault.kind} ${blame.site}`);
}

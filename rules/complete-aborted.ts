import type { CompletedList, Event } from "../src/results/events.js";
import type { CompleteFault, Place } from "../src/results/faults.js";
import { statusName } from "../src/results/status.js";
import { NDIS_STATUS_REQUEST_ABORTED, NDIS_STATUS_SEND_ABORTED, STATUS_CANCELLED } from "../src/shim/ndis.js";
import { certain, eventsOf, never } from "./paths.js";
import type { AnalysedHandler, Observation, Rule } from "./rule.js";

const LOOK_ALIKES = new Map<number | undefined, string>([
  [NDIS_STATUS_REQUEST_ABORTED, "is for cancelled OID requests, not sends"],
  [STATUS_CANCELLED, "is for cancelled IRPs, not sends"],
]);

function completingFunction(isMiniport: boolean): string {
  return isMiniport ? "NdisMSendNetBufferListsComplete" : "NdisFSendNetBufferListsComplete";
}

function judgeStatus({ status, match }: CompletedList, at: Place, isLone: boolean): Observation<CompleteFault>[] {
  // Whatever a list was picked for, a status that only means a cancel is the wrong one.
  const isLookAlike = LOOK_ALIKES.has(status?.value);
  if (match !== "yes" && !isLookAlike) return [];
  if (!status) return [{ kind: "no-status", at }];
  if (status.value === undefined || status.value === NDIS_STATUS_SEND_ABORTED) return [];
  // In a whole filter, the pause path may share the code and need that status.
  const fixKind = isLone || isLookAlike ? "use-send-aborted" : undefined;
  return [{ kind: "wrong-status", status: status.value, at: status.at, fixKind }];
}

function judgeCompletion(
  { at, args: [handleAt, chainAt], chain, rightHandle }: Extract<Event, { type: "complete" }>,
  handler: AnalysedHandler,
): Observation<CompleteFault>[] {
  const isMiniport = handler.kind === "miniport";
  if (!chain) return [{ kind: "null-chain", callee: completingFunction(isMiniport), at: chainAt }];
  const found: Observation<CompleteFault>[] = [];
  if (!rightHandle) found.push({ kind: "complete-handle", isMiniport, at: handleAt });
  // A chain that holds the wrong lists is another rule's business, and so are their statuses.
  if (chain.some((list) => list.queued || list.own || list.match === "no")) return found;
  return [...found, ...chain.flatMap((list) => judgeStatus(list, at, handler.kind === "lone"))];
}

export const completeAborted: Rule<"complete-aborted", CompleteFault> = {
  id: "complete-aborted",
  severity: "error",
  criterion: "complete",
  summary: "Step 3: give each unlinked match back with NDIS_STATUS_SEND_ABORTED.",
  page: {
    checks:
      "Each unlinked match has the status NDIS_STATUS_SEND_ABORTED and is passed to NdisFSendNetBufferListsComplete before the handler returns. The chain is never null, and the handle is the module's filter handle. One chain, batches, or one call for each list are all fine, in any order.",
    why: "The sender owns the memory of a list and waits for it; one that never comes back stops that driver from unloading. The status is how it learns that the send was cancelled and did not go out.",
    wrong: "nbl.Status = NDIS_STATUS_REQUEST_ABORTED;\nNdisFSendNetBufferListsComplete(filter, nbl, 0);",
    right: "nbl.Status = NDIS_STATUS_SEND_ABORTED;\nNdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 0);",
  },
  messages: {
    "wrong-status": {
      isOfValue: true,
      text: ({ status }) =>
        LOOK_ALIKES.has(status)
          ? `${statusName(status)} ${LOOK_ALIKES.get(status)}`
          : `A cancelled send is completed with ${statusName(status)}`,
      help: "use NDIS_STATUS_SEND_ABORTED",
      group: ({ status }) => `status ${status}`,
    },
    "no-status": {
      text: ({ list }) => `${list ?? "A cancelled send"} is completed without its status being set`,
      note: "Its sender would believe that it went out.",
      help: "set Status to NDIS_STATUS_SEND_ABORTED on every list of the chain, before completing it",
      group: "no status",
    },
    "null-chain": {
      isOfValue: true,
      text: ({ callee }, spell) => `${callee} is called with a ${spell.null} chain`,
      help: "complete only when there is a list to give back",
      explains: ["not-completed", "lost", "dropped", "pause-keeps"],
    },
    "bad-chain": {
      isOfValue: true,
      text: ({ callee, flaw }) =>
        `The chain given to ${callee} ${flaw === "circle" ? "runs in a circle" : "holds something that is not a list"}`,
      help: (_, spell) => `link the lists through Next, each once, and end the chain with ${spell.null}`,
      group: "chain",
      explains: ["not-completed"],
    },
    "complete-handle": {
      isOfValue: true,
      text: ({ isMiniport }) =>
        `The lists are completed with something other than the ${isMiniport ? "adapter's" : "module's filter"} handle`,
      help: ({ isMiniport }) =>
        isMiniport
          ? "pass the handle that NDIS gave the initialize handler"
          : "pass the handle that NDIS gave this module: FilterHandle, in the standard context",
    },
    "completed-late": {
      text: ({ list, completedBy }) =>
        `${list} is not completed before the cancel handler returns: the ${completedBy} handler aborts it later`,
      note: "Its sender may be waiting for it as soon as the cancel returns.",
      help: "unlink and complete each match in the cancel handler itself, and do not only mark it",
      group: "not completed",
      explains: ["left-queued", "never-read"],
    },
    "not-completed": {
      text: ({ list, isSentDown }) =>
        `${list ?? "A match"} is unlinked, but ${isSentDown ? "sent down instead of being" : "is not"} completed before the handler returns`,
      note: "Its sender is never told that it was cancelled.",
      help: ({ isMiniport }) =>
        `pass every unlinked list to ${completingFunction(isMiniport)}; a chain is completed from the list that you pass, onward`,
      group: "not completed",
      explains: ["list-left"],
    },
  },
  check(handler) {
    const notCompleted = { kind: "not-completed", isSentDown: false, isMiniport: handler.kind === "miniport" } as const;
    const givesNothing = never(handler, ({ type }) => type === "complete" || type === "give-away");
    return certain(handler, (path): Observation<CompleteFault>[] => {
      const compares = eventsOf(path, "use-cancel-id").length > 0;
      if (givesNothing && compares && path.exit?.matchesTaken) return [{ ...notCompleted, at: handler.at }];
      if (path.exit?.matchLostAt) return [{ ...notCompleted, at: path.exit.matchLostAt }];
      return eventsOf(path, "complete").flatMap((event) => judgeCompletion(event, handler));
    });
  },
};

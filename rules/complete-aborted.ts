import type { Event } from "../src/results/events.js";
import type { Facts } from "../src/results/faults.js";
import { statusName } from "../src/results/status.js";
import { NDIS_STATUS_REQUEST_ABORTED, NDIS_STATUS_SEND_ABORTED, STATUS_CANCELLED } from "../src/shim/ndis.js";
import { certain, eventsOf, never, type HandlerFacts, type Observation, type Rule } from "./rule.js";

const LOOK_ALIKES = new Map<number | undefined, string>([
  [NDIS_STATUS_REQUEST_ABORTED, "is for cancelled OID requests, not sends"],
  [STATUS_CANCELLED, "is for cancelled IRPs, not sends"],
]);

function factsOf({ kind }: HandlerFacts): Facts {
  return kind === "miniport" ? { name: "NdisMSendNetBufferListsComplete" } : {};
}

function judgeCompletion(
  { at, args, chain, rightHandle }: Extract<Event, { type: "complete" }>,
  handler: HandlerFacts,
): Observation[] {
  const facts = factsOf(handler);
  if (!chain) return [{ kind: "null-chain", at: args[1], facts }];
  const found: Observation[] = rightHandle ? [] : [{ kind: "complete-handle", at: args[0], facts }];
  // A chain that holds the wrong lists is another rule's business, and so are their statuses.
  if (chain.some((list) => list.queued || list.own || list.match === "no")) return found;
  for (const { status, match } of chain) {
    // Whatever a list was picked for, a status that only means a cancel is the wrong one.
    if (match !== "yes" && !LOOK_ALIKES.has(status?.value)) continue;
    if (!status) found.push({ kind: "no-status", at });
    else if (status.value !== undefined && status.value !== NDIS_STATUS_SEND_ABORTED) {
      // In a whole filter, the pause path may share the code and need that status.
      const isOnlyForCancel = handler.kind === "lone" || LOOK_ALIKES.has(status.value);
      found.push({
        kind: "wrong-status",
        at: status.at,
        facts: { status: status.value },
        mend: isOnlyForCancel ? "use-send-aborted" : undefined,
      });
    }
  }
  return found;
}

export const completeAborted: Rule<"complete-aborted"> = {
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
      text: ({ name = "NdisFSendNetBufferListsComplete" }, spell) => `${name} is called with a ${spell.null} chain`,
      help: "complete only when there is a list to give back",
      explains: ["not-completed", "lost", "dropped", "pause-keeps"],
    },
    "bad-chain": {
      isOfValue: true,
      text: ({ name, detail }) => `The chain given to ${name} ${detail}`,
      help: (_, spell) => `link the lists through Next, each once, and end the chain with ${spell.null}`,
      group: "chain",
      explains: ["not-completed"],
    },
    "complete-handle": {
      isOfValue: true,
      text: ({ name }) =>
        `The lists are completed with something other than the ${name ? "adapter's" : "module's filter"} handle`,
      help: ({ name }) =>
        name
          ? "pass the handle that NDIS gave the initialize handler"
          : "pass the handle that NDIS gave this module: FilterHandle, in the standard context",
    },
    "completed-late": {
      text: ({ list, other }) =>
        `${list} is not completed before the cancel handler returns: the ${other} handler aborts it later`,
      note: "Its sender may be waiting for it as soon as the cancel returns.",
      help: "unlink and complete each match in the cancel handler itself, and do not only mark it",
      group: "not completed",
      explains: ["left-queued", "never-read"],
    },
    "not-completed": {
      text: ({ list, detail }) =>
        `${list ?? "A match"} is unlinked, but ${detail ? "sent down instead of being" : "is not"} completed before the handler returns`,
      note: "Its sender is never told that it was cancelled.",
      help: ({ name = "NdisFSendNetBufferListsComplete" }) =>
        `pass every unlinked list to ${name}; a chain is completed from the list that you pass, onward`,
      group: "not completed",
      explains: ["list-left"],
    },
  },
  check(handler) {
    const facts = factsOf(handler);
    const givesNothing = never(handler, ({ type }) => type === "complete" || type === "give-away");
    return certain(handler, (path): Observation[] => {
      if (givesNothing && path.exit?.matchesTaken && eventsOf(path, "use-cancel-id").length > 0)
        return [{ kind: "not-completed", at: handler.at, facts }];
      if (path.exit?.matchLostAt) return [{ kind: "not-completed", at: path.exit.matchLostAt, facts }];
      return eventsOf(path, "complete").flatMap((event) => judgeCompletion(event, handler));
    });
  },
};

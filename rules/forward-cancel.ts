import type { Path } from "../src/results/events.js";
import type { ForwardFault } from "../src/results/faults.js";
import { certain, eventsOf, never } from "./paths.js";
import type { AnalysedHandler, Observation, Rule } from "./rule.js";

const BELOW = "The drivers below may hold sends with this ID too.";

function missingForward(path: Path, handler: AnalysedHandler): Observation<ForwardFault> {
  const paths = handler.sets.flat();
  const forwarders = new Set(paths.flatMap((other) => eventsOf(other, "forward").flatMap(({ within }) => within)));
  const skip = eventsOf(path, "early-return").findLast(({ from, fromHandler }) => fromHandler || forwarders.has(from));
  const forwardsNowhere = never(handler, ({ type }) => type === "forward");
  const runsToItsEnd = (other: Path): boolean =>
    !eventsOf(other, "early-return").some(({ fromHandler }) => fromHandler);
  if (skip && !(forwardsNowhere && paths.some(runsToItsEnd))) return { kind: "early-return", at: skip.at };
  return {
    kind: "not-forwarded",
    at: handler.at,
    fixKind: forwardsNowhere && paths.every(runsToItsEnd) ? "append-forward" : undefined,
  };
}

export const forwardCancel: Rule<"forward-cancel", ForwardFault> = {
  id: "forward-cancel",
  severity: "error",
  criterion: "forward",
  summary: "Step 4: pass the same ID down, once, on every path.",
  page: {
    checks:
      "Every path calls NdisFCancelSendNetBufferLists with the module's filter handle and CancelId. Calling it twice is a warning. Returning at once when CancelId is null is allowed. A miniport need not forward.",
    why: "Once a filter has a cancel handler, NDIS no longer passes cancels around it. Sends with the ID may wait in any driver below, whether or not this filter held some.",
    wrong:
      "if (IsQueueEmpty(filter.SendQueue)) return;\nabortMatches(filter, CancelId);\nNdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
    right:
      "if (!IsQueueEmpty(filter.SendQueue)) abortMatches(filter, CancelId);\nNdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
  },
  messages: {
    "early-return": {
      text: (_, spell) => `This ${spell.earlyExit} skips NdisFCancelSendNetBufferLists`,
      note: BELOW,
      help: "skip only the work on the queue, and forward the cancel on every path",
      group: "missing",
      explains: ["forwarded-twice", "forwarded-early"],
    },
    "not-forwarded": {
      text: "The handler can return without passing the cancel down",
      note: BELOW,
      help: "end every path with NdisFCancelSendNetBufferLists(filter handle, CancelId), whether or not anything matched here",
      group: "missing",
      explains: ["forwarded-twice", "forwarded-early"],
    },
    "forward-id": {
      isOfValue: true,
      text: "The ID that is passed down is not CancelId",
      help: "pass CancelId on unchanged",
    },
    "forward-handle": {
      isOfValue: true,
      text: "The cancel is passed down with something other than this module's filter handle",
      help: "take the handle from the context of this call; one driver serves many modules",
    },
    "forwarded-twice": {
      text: "The cancel is passed down more than once",
      help: "forward once, at the end",
      severity: "warning",
      group: "twice",
      explains: ["forwarded-early"],
    },
  },
  check: (handler) =>
    certain(handler, (path) => {
      const forwards = eventsOf(path, "forward");
      if (forwards.length === 0) return path.exit && handler.kind !== "miniport" ? [missingForward(path, handler)] : [];
      return forwards.flatMap(({ at, args, rightHandle, rightId }, i): Observation<ForwardFault>[] => {
        if (!rightHandle) return [{ kind: "forward-handle", at: args[0] }];
        if (rightId === false) return [{ kind: "forward-id", at: args[1] }];
        return i > 0 && rightId ? [{ kind: "forwarded-twice", at }] : [];
      });
    }),
};

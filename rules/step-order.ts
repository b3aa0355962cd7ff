import type { OrderFault } from "../src/results/faults.js";
import { certain } from "./paths.js";
import type { Observation, Rule } from "./rule.js";

export const stepOrder: Rule<"step-order", OrderFault> = {
  id: "step-order",
  severity: "warning",
  summary: "Complete the matches before forwarding the cancel.",
  page: {
    checks: "The cancel is forwarded after the queued matches are completed.",
    why: "While the cancel travels down, the send path can still take a match off the queue and send it after the drivers below have looked. That send then escapes the cancel.",
    wrong: "NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);\nabortMatches(filter, CancelId);",
    right: "abortMatches(filter, CancelId);\nNdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
  },
  messages: {
    "forwarded-early": {
      text: "The cancel is passed down before the matches are completed",
      help: "make this call the last thing that the handler does",
      group: "order",
    },
  },
  check: (handler) =>
    certain(handler, ({ events }): Observation<OrderFault>[] => {
      const forward = events.find((event) => event.type === "forward");
      const later = forward ? events.slice(events.indexOf(forward)) : [];
      const completesLater = later.some(
        (event) => event.type === "complete" && event.chain?.some((list) => list.match === "yes" && !list.own),
      );
      return forward && completesLater ? [{ kind: "forwarded-early", at: forward.at }] : [];
    }),
};

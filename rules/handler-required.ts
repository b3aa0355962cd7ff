import type { RegistrationFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

export const handlerRequired: Rule<"handler-required", RegistrationFault> = {
  id: "handler-required",
  severity: "error",
  criterion: "safety",
  summary: "Register the handlers that the filter's behaviour calls for.",
  page: {
    checks:
      "A whole filter that holds sends registers a cancel handler. One that passes sends down registers a complete handler.",
    why: "NDIS goes around a handler that is null. The sends in the filter's queue then cannot be cancelled, and the lists that it sent down never come back to it.",
    wrong: "SendNetBufferListsHandler: QueueSend,\nCancelSendNetBufferListsHandler: null,",
    right: "SendNetBufferListsHandler: QueueSend,\nCancelSendNetBufferListsHandler: CancelSend,",
  },
  messages: {
    "no-cancel-handler": {
      text: "The filter holds sends, but registers no cancel handler",
      note: ({ list }) => `${list} stays queued through the cancel.`,
      help: "register a CancelSendNetBufferListsHandler that matches, unlinks, completes and forwards",
    },
    "no-complete-handler": {
      text: "The filter passes sends down, but registers no complete handler",
      help: "register a SendNetBufferListsCompleteHandler that calls NdisFSendNetBufferListsComplete",
      group: "complete",
    },
  },
};

import { edited, ruleTable } from "../support/handlers.js";

ruleTable("handler-required", {
  valid: {
    "a filter that holds nothing and has no handler": edited(
      "filters/pass-through.ts",
      [/\/\*\* @_Use[^]*?\n};/, ""],
      ["Handler: CancelSend", "Handler: null"],
    ),
  },
  invalid: {
    "a handler that is written but not registered": [
      edited("filters/window.ts", [/CancelSendNetBufferListsHandler.*/, ""]),
      "no-cancel-handler",
      "NdisFRegisterFilterDriver",
    ],
    "a wide window without a handler": [
      edited("filters/no-handler.ts", ["WINDOW = 2", "WINDOW = 256"]),
      "no-cancel-handler",
      "CancelSendNetBufferListsHandler: null",
    ],
    "no complete handler": [
      edited("filters/pass-through.ts", ["Handler: SendComplete", "Handler: null"]),
      "no-complete-handler",
      "SendNetBufferListsCompleteHandler: null",
    ],
  },
});

import { ruleTable, STEPS } from "../support/handlers.js";

ruleTable("forward-cancel", {
  valid: {
    "a return for a null ID": { before: "if (CancelId === null) return;" },
    "a forward in each branch": { forward: `if (matches.length > 0) { ${STEPS.forward} return; } ${STEPS.forward}` },
    "a return that cannot be reached": { before: "if (KeGetCurrentIrql() > DISPATCH_LEVEL) return;" },
  },
  invalid: {
    "a forward in a comment": [{ forward: `// ${STEPS.forward}` }, "not-forwarded", "Cancel", true],
    "a forward in dead code": [
      { top: "const ENABLED = false;", forward: `if (ENABLED) ${STEPS.forward}` },
      "not-forwarded",
      "Cancel",
      true,
    ],
    "a forward in a function that is never called": [
      { forward: `const later = () => { ${STEPS.forward} };` },
      "not-forwarded",
      "Cancel",
      true,
    ],
    "an early return": [
      { forward: `if (matches.length === 0) return; ${STEPS.forward}` },
      "early-return",
      "return;",
      true,
    ],
    "a helper's early return": [
      { forward: `const finish = () => { if (all.length === 0) return; ${STEPS.forward} }; finish();` },
      "early-return",
      "return;",
      true,
    ],
    "a return that only a long queue takes": [
      { forward: `if (all.length > 100) return; ${STEPS.forward}` },
      "early-return",
      "return;",
    ],
    "a return that only APC_LEVEL takes": [
      { forward: `if (KeGetCurrentIrql() === APC_LEVEL) return; ${STEPS.forward}` },
      "early-return",
      "return;",
      true,
    ],
    "a constant ID": [{ forward: "NdisFCancelSendNetBufferLists(filter.FilterHandle, 1n);" }, "forward-id", "1n", true],
    "half of the ID": [
      { forward: "NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId! & 0xffffffffn);" },
      "forward-id",
      "CancelId! & 0xffffffffn",
    ],
    "the context for a handle": [
      { forward: "NdisFCancelSendNetBufferLists(filter, CancelId);" },
      "forward-handle",
      "filter",
      true,
    ],
    "two forwards": [{ forward: STEPS.forward.repeat(2) }, "forwarded-twice", STEPS.forward.slice(0, -1), true],
  },
});

import { ruleTable } from "../support/handlers.js";

ruleTable("typescript", {
  valid: {
    "an implicit any": {
      top: "function same(value) { return value; }",
      before: "const seen = []; seen.push(same(1));",
    },
    "console.log": { before: 'console.log("cancel", CancelId);' },
  },
  invalid: {
    "a wrong type": [{ before: "const count: number = CancelId;" }, "type-error", "count", true],
    "a syntax error": [{ before: "const = 1;" }, "syntax-error", "=", true],
    "a package": [{ top: 'import "left-pad";' }, "unresolved-import", '"left-pad"', true],
    "a missing file of types": [
      { top: 'import type { Mine } from "./nowhere.js";' },
      "unresolved-import",
      '"./nowhere.js"',
      true,
    ],
  },
});

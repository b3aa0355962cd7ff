import { ruleTable } from "../support/handlers.js";

ruleTable("typescript", {
  valid: {
    "an implicit any": {
      top: "function same(value) { return value; }",
      before: "const seen = []; seen.push(same(1));",
    },
    "a typed array": { before: "DbgPrint(new BigUint64Array([CancelId!]).at(0), new DataView(new ArrayBuffer(8)));" },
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

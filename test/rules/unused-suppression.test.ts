import { ruleTable } from "../support/handlers.js";

const NEXT = "// ndis-check-disable-next-line";

ruleTable("unused-suppression", {
  valid: {
    "a comment that suppresses": { before: `${NEXT} irql -- it is a test\nNdisMSleep(1);` },
    "a comment for the whole file": {
      top: "/* ndis-check-disable-file irql */",
      before: "NdisMSleep(1); PAGED_CODE();",
    },
    "the same words in a string": { before: `DbgPrint(\`\n${NEXT} irql\n\`);` },
  },
  invalid: {
    "a comment with nothing to suppress": [{ before: `${NEXT} irql\n` }, "unused-suppression", `${NEXT} irql`],
    "a comment for a static rule": [{ before: `${NEXT} role-type\n` }, "unused-suppression", `${NEXT} role-type`, true],
    "a rule that does not exist": [{ before: `${NEXT} irqll\n` }, "unused-suppression", `${NEXT} irqll`, true],
  },
});

import type { SuppressionFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

export const unusedSuppression: Rule<"unused-suppression", SuppressionFault> = {
  id: "unused-suppression",
  severity: "warning",
  summary: "Remove suppression comments that suppress nothing.",
  page: {
    checks:
      "Each rule named in an `ndis-check-disable-next-line` or `ndis-check-disable-file` comment exists, and has a finding there.",
    why: "A comment that is left behind will hide the next real fault on its line.",
    wrong: "// ndis-check-disable-next-line irql -- only ever called at PASSIVE_LEVEL\nNdisStallExecution(1);",
    right: "NdisStallExecution(1);",
  },
  messages: {
    "unused-suppression": {
      text: ({ rule, suggestion }) => {
        if (suggestion) return `There is no rule "${rule}"`;
        return rule ? `This comment suppresses nothing of ${rule}` : "This comment suppresses nothing";
      },
      help: ({ suggestion }) => suggestion ?? "remove it",
    },
  },
};

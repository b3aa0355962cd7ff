import type { Rule } from "./rule.js";

export const roleType: Rule<"role-type"> = {
  id: "role-type",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Declare the handler with FILTER_CANCEL_SEND_NET_BUFFER_LISTS.",
  page: {
    checks:
      "The handler has the role type: as its variable's type, through `satisfies` on its expression, or in a `satisfies` statement beside its declaration.",
    why: "The role type fixes the signature, and is how analysis tools know which contract a function must keep.",
    wrong: "export function Cancel(filter: FILTER_MODULE, CancelId: PVOID): void { … }",
    right:
      "Cancel satisfies FILTER_CANCEL_SEND_NET_BUFFER_LISTS;\nexport function Cancel(filter: FILTER_MODULE, CancelId: PVOID): void { … }",
  },
  messages: {
    "no-role-type": {
      text: ({ name }) => `${name} is not declared with the role type`,
      help: "give it the type FILTER_CANCEL_SEND_NET_BUFFER_LISTS, or use `satisfies` with that type",
    },
  },
  check: ({ hasRole, at, name }) =>
    hasRole ? [] : [{ kind: "no-role-type", at, facts: { name }, mend: "declare-role" }],
};

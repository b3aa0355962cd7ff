import type { RoleTypeFault } from "../src/results/faults.js";
import type { Rule } from "./rule.js";

export const roleType: Rule<"role-type", RoleTypeFault> = {
  id: "role-type",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Declare the handler with FILTER_CANCEL_SEND_NET_BUFFER_LISTS.",
  page: {
    checks:
      "The handler has the role type: as its variable's type, through `satisfies` on its expression, or in a `satisfies` statement beside its declaration. In C it is declared as `FILTER_CANCEL_SEND_NET_BUFFER_LISTS Name;`, or in a miniport with `MINIPORT_CANCEL_SEND`.",
    why: "The role type fixes the signature, and is how analysis tools know which contract a function must keep.",
    wrong: "export function Cancel(filter: FILTER_MODULE, CancelId: PVOID): void { … }",
    right:
      "Cancel satisfies FILTER_CANCEL_SEND_NET_BUFFER_LISTS;\nexport function Cancel(filter: FILTER_MODULE, CancelId: PVOID): void { … }",
  },
  messages: {
    "no-role-type": {
      text: ({ handler }) => `${handler} is not declared with the role type`,
      help: ({ handler, roleType }, spell) => spell.declareRole(roleType, handler),
    },
  },
  check({ hasRole, at, name, kind }) {
    if (hasRole) return [];
    const roleType = kind === "miniport" ? "MINIPORT_CANCEL_SEND" : "FILTER_CANCEL_SEND_NET_BUFFER_LISTS";
    return [{ kind: "no-role-type", handler: name, roleType, at, fixKind: "declare-role" }];
  },
};

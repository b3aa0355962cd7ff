import { edited, ruleTable } from "../support/handlers.js";

const ROLE = "FILTER_CANCEL_SEND_NET_BUFFER_LISTS";
const TAG = "/** @_Use_decl_annotations_ */";
const PARAMETERS = "(filter: FILTER_MODULE, CancelId: PVOID)";

ruleTable("role-type", {
  valid: {
    "an alias of an alias": {
      top: `type A = ${ROLE}; type B = A;`,
      declare: `${TAG} const Cancel: B = (filter, CancelId) =>`,
    },
    "a satisfies statement": { top: `Cancel satisfies ${ROLE};`, declare: `${TAG} function Cancel${PARAMETERS}` },
    "a typed variable for a plain function": {
      top: `export const Cancel: ${ROLE} = work;`,
      declare: `${TAG} function work${PARAMETERS}`,
    },
  },
  invalid: {
    "a function that forwards": [
      { declare: `${TAG} export function onCancel${PARAMETERS}` },
      "no-role-type",
      "onCancel",
      true,
    ],
    "a type of the same name and shape": [
      {
        top: `namespace Mine { export type ${ROLE} = ${PARAMETERS} => void; }`,
        declare: `${TAG} export const Cancel: Mine.${ROLE} = (filter, CancelId) =>`,
      },
      "no-role-type",
      "Cancel",
      true,
    ],
    "a registered function": [
      edited("filters/pass-through.ts", [
        `: ${ROLE}<Module> = (module, CancelId)`,
        " = (module: Module, CancelId: bigint | null)",
      ]),
      "no-role-type",
      "CancelSend",
      true,
    ],
  },
});

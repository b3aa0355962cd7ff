import { ruleTable } from "../support/handlers.js";

const tagged = (comment) => ({
  declare: `${comment}\nexport const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = (filter, CancelId) =>`,
});

ruleTable("irql-annotation", {
  valid: {
    "the maximum, without parentheses": tagged("/** @_IRQL_requires_max_ DISPATCH_LEVEL */"),
    "a tag on the assignment that defines it": {
      declare:
        "let Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS;\n/** @_Use_decl_annotations_ */\nCancel = (filter, CancelId) =>",
    },
    "a tag among prose": tagged("/**\n * Cancels.\n * @param filter the module\n * @_Use_decl_annotations_\n */"),
    "a minimum that says nothing": tagged("/** @_Use_decl_annotations_ @_IRQL_requires_min_(PASSIVE_LEVEL) */"),
  },
  invalid: {
    "a plain comment": [tagged("/* @_Use_decl_annotations_ */"), "no-annotation", "Cancel", true],
    "a doc comment that is commented out": [
      tagged("// /** @_Use_decl_annotations_ */"),
      "no-annotation",
      "Cancel",
      true,
    ],
    "an exact level": [
      tagged("/** @_IRQL_requires_ DISPATCH_LEVEL */"),
      "contradicting-tag",
      "@_IRQL_requires_ DISPATCH_LEVEL",
      true,
    ],
    "a contradiction beside the right tag": [
      tagged("/** @_Use_decl_annotations_ @_IRQL_requires_max_(APC_LEVEL) */"),
      "contradicting-tag",
      "@_IRQL_requires_max_(APC_LEVEL)",
      true,
    ],
    "a level that does not exist": [
      tagged("/** @_IRQL_requires_max_ DISPATCH */"),
      "contradicting-tag",
      "@_IRQL_requires_max_ DISPATCH",
      true,
    ],
  },
});

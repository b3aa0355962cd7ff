import type { AnnotationFault } from "../src/results/faults.js";
import { levelName } from "../src/results/levels.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../src/shim/ndis.js";
import type { AnalysedHandler, Rule } from "./rule.js";

const BOUNDS = { exactly: "only at", max: "at no more than", min: "at no less than" };

function contradicts({ kind, level }: AnalysedHandler["tags"][number]): boolean {
  if (kind === "max") return level !== DISPATCH_LEVEL;
  if (kind === "min") return level !== PASSIVE_LEVEL;
  return kind === "exactly";
}

export const irqlAnnotation: Rule<"irql-annotation", AnnotationFault> = {
  id: "irql-annotation",
  severity: "error",
  criterion: "declaration",
  needsNoRun: true,
  summary: "Annotate the handler with @_Use_decl_annotations_, and with nothing that contradicts its role.",
  page: {
    checks:
      "The handler's doc comment has `@_Use_decl_annotations_` or `@_IRQL_requires_max_ DISPATCH_LEVEL`, and no tag that claims another range of levels. In C these are SAL annotations, with no `@`.",
    why: "NDIS calls the handler at any level up to DISPATCH_LEVEL. A narrower tag makes readers and tools accept calls that will crash.",
    wrong: "/** @_IRQL_requires_ PASSIVE_LEVEL */\nexport const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = …",
    right: "/** @_Use_decl_annotations_ */\nexport const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = …",
  },
  messages: {
    "no-annotation": {
      text: ({ handler }) => `${handler} has no IRQL annotation`,
      help: (_, spell) => spell.annotate,
    },
    "contradicting-tag": {
      text: ({ level, bound }) =>
        level === undefined
          ? "This tag names no IRQL"
          : `This tag says that the handler runs ${BOUNDS[bound]} ${levelName(level)}, but NDIS calls it at any level up to DISPATCH_LEVEL`,
      help: (_, spell) => spell.replaceTag,
    },
  },
  check({ tags, at, name }) {
    const wrong = tags.find(contradicts);
    if (wrong && wrong.kind !== "use-declaration") {
      return [{ kind: "contradicting-tag", bound: wrong.kind, level: wrong.level, at: wrong.at }];
    }
    if (tags.some(({ kind }) => kind !== "min")) return [];
    return [{ kind: "no-annotation", handler: name, at, fixKind: "annotate" }];
  },
};

// Every rule, in the order of the docs. The IDs, both schemas and the default rubric follow from this list.
import type { FaultKind } from "../src/results/faults.js";
import type { RuleId } from "../src/results/types.js";
import { c } from "./c.js";
import { completeAborted } from "./complete-aborted.js";
import { crash } from "./crash.js";
import { forwardCancel } from "./forward-cancel.js";
import { handlerRequired } from "./handler-required.js";
import { irqlAnnotation } from "./irql-annotation.js";
import { irql } from "./irql.js";
import { lifeCycle } from "./life-cycle.js";
import { matchCancelId } from "./match-cancel-id.js";
import { nblOwnership } from "./nbl-ownership.js";
import { notRun } from "./not-run.js";
import { ownSends } from "./own-sends.js";
import { roleType } from "./role-type.js";
import type { HandlerFacts, Message, Observation, Rule } from "./rule.js";
import { spinLock } from "./spin-lock.js";
import { stepOrder } from "./step-order.js";
import { termination } from "./termination.js";
import { typescript } from "./typescript.js";
import { unlinkMatches } from "./unlink-matches.js";
import { unusedSuppression } from "./unused-suppression.js";

const ALL = [
  matchCancelId,
  unlinkMatches,
  completeAborted,
  forwardCancel,
  stepOrder,
  roleType,
  irqlAnnotation,
  irql,
  spinLock,
  nblOwnership,
  ownSends,
  handlerRequired,
  lifeCycle,
  notRun,
  crash,
  termination,
  typescript,
  c,
  unusedSuppression,
];

declare module "../src/results/types.js" {
  interface Registry {
    ruleId: (typeof ALL)[number]["id"];
  }
}

export const RULE_IDS: readonly RuleId[] = ALL.map(({ id }) => id);
export const RULES = Object.fromEntries(ALL.map((rule) => [rule.id, rule])) as Record<RuleId, Rule<RuleId>>;

/** What the static rules find in a handler. */
export function observe(handler: HandlerFacts): Observation[] {
  return ALL.flatMap((rule) => rule.check?.(handler) ?? []);
}

interface Entry {
  rule: Rule<RuleId>;
  message: Message;
  /** The message's position within its rule. */
  rank: number;
}

const ENTRIES = new Map<string, Entry>(
  Object.values(RULES).flatMap((rule) =>
    Object.entries(rule.messages).map(([kind, message], rank) => [kind, { rule, message, rank }]),
  ),
);

export function lookUp(kind: FaultKind): Entry {
  const entry = ENTRIES.get(kind);
  if (!entry) throw new Error(`No rule has a message for the fault "${kind}".`);
  return entry;
}

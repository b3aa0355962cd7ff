// Every rule, in the order of the docs. The IDs, both schemas and the default rubric follow from this list.
import { present } from "../src/results/assert.js";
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
import type { AnalysedHandler, Message, Observation, RuleInfo } from "./rule.js";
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
export const RULES = Object.fromEntries<RuleInfo>(ALL.map((rule) => [rule.id, rule])) as Record<
  RuleId,
  RuleInfo<RuleId>
>;

/** What the static rules find in a handler. */
export function observe(handler: AnalysedHandler): Observation[] {
  return ALL.flatMap((rule): Observation[] => rule.check?.(handler) ?? []);
}

interface Entry {
  rule: RuleInfo<RuleId>;
  message: Message;
  /** The message's position within its rule. */
  rank: number;
}

type KindsOf<Rule> = Rule extends { messages: infer Messages } ? keyof Messages : never;
type NoneOf<Kinds extends never> = Kinds;
/** This fails to compile if a kind of fault belongs to no rule of the list. */
export type KindsWithoutMessage = NoneOf<Exclude<FaultKind, KindsOf<(typeof ALL)[number]>>>;

const ENTRIES = new Map<string, Entry>();
for (const rule of ALL) {
  // A message is only ever given a fault of the kind under which it is filed.
  const messages = Object.entries(rule.messages as Record<string, Message>);
  messages.forEach(([kind, message], rank) => ENTRIES.set(kind, { rule, message, rank }));
}

/** @param kind that of a fault, which a finding has as its `messageId`. */
export function lookUp(kind: string): Entry {
  return present(ENTRIES.get(kind), `a rule has a message for the fault "${kind}"`);
}

import type { FaultKind } from "../src/results/faults.js";
import type { RuleId } from "../src/results/types.js";
import { completeAborted } from "./complete-aborted.js";
import { crash } from "./crash.js";
import { forwardCancel } from "./forward-cancel.js";
import { handlerRequired } from "./handler-required.js";
import { irqlAnnotation } from "./irql-annotation.js";
import { irql } from "./irql.js";
import { matchCancelId } from "./match-cancel-id.js";
import { nblOwnership } from "./nbl-ownership.js";
import { ownSends } from "./own-sends.js";
import { roleType } from "./role-type.js";
import type { Message, Rule } from "./rule.js";
import { spinLock } from "./spin-lock.js";
import { stepOrder } from "./step-order.js";
import { termination } from "./termination.js";
import { typescript } from "./typescript.js";
import { unlinkMatches } from "./unlink-matches.js";
import { unusedSuppression } from "./unused-suppression.js";

export const RULES: Record<RuleId, Rule> = {
  "match-cancel-id": matchCancelId,
  "unlink-matches": unlinkMatches,
  "complete-aborted": completeAborted,
  "forward-cancel": forwardCancel,
  "step-order": stepOrder,
  "role-type": roleType,
  "irql-annotation": irqlAnnotation,
  irql,
  "spin-lock": spinLock,
  "nbl-ownership": nblOwnership,
  "own-sends": ownSends,
  "handler-required": handlerRequired,
  crash,
  termination,
  typescript,
  "unused-suppression": unusedSuppression,
};

interface Entry {
  rule: Rule;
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

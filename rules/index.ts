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

/** The rule and the message for a kind of fault, and the message's rank within its rule. */
export function lookUp(kind: FaultKind): { rule: Rule; message: Message; rank: number } {
  const rule = Object.values(RULES).find(({ messages }) => kind in messages);
  if (!rule) throw new Error(`No rule has a message for the fault "${kind}".`);
  return { rule, message: rule.messages[kind]!, rank: Object.keys(rule.messages).indexOf(kind) };
}

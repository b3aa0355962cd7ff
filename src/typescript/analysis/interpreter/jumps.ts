// How a statement ends, other than by a throw.
import { ts } from "ts-morph";
import type { Value } from "../values.js";

export type Jump =
  | { type: "return"; value: Value }
  | { type: "break"; label: string | undefined }
  | { type: "continue"; label: string | undefined };

/** Undefined when the statement has run to its end. */
export type Completion = Jump | undefined;

function hasLabel({ parent }: ts.Node, label: string): boolean {
  if (!ts.isLabeledStatement(parent)) return false;
  return parent.label.text === label || hasLabel(parent, label);
}

/** Whether a loop goes on after its body has ended so. */
export function continues(loop: ts.IterationStatement, completion: Completion): boolean {
  if (!completion) return true;
  if (completion.type !== "continue") return false;
  return completion.label === undefined || hasLabel(loop, completion.label);
}

/** What is left once a statement has taken its own `break`. That of a loop or a `switch` has no label. */
export function afterBreak(completion: Completion, label?: string): Completion {
  const isOwn = completion?.type === "break" && completion.label === label;
  return isOwn ? undefined : completion;
}

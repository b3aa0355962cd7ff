// Chooses what to do with a node by its kind, from a table. A kind that is not in the table ends the path.
import type { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import type { Walker } from "../walker.js";
import type { Scope } from "./scope.js";

type Meaning<Node, Result> = (walker: Walker, node: Node, scope: Scope) => Result;

/** For each of these kinds of node, a function that takes just that kind. */
export type ByKind<Nodes extends ts.Node, Result> = { [Node in Nodes as Node["kind"]]: Meaning<Node, Result> };

export function dispatch<Result>(
  table: Partial<Record<ts.SyntaxKind, Meaning<never, Result>>>,
  walker: Walker,
  node: ts.Node,
  scope: Scope,
): Result {
  walker.spend();
  const meaning = table[node.kind] ?? giveUp();
  // ByKind has seen to it that the function takes the kind under which it is listed.
  return meaning(walker, node as never, scope);
}

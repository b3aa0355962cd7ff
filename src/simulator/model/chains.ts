// Follows a chain of NBLs that the checked code hands to NDIS.
import type { Nbl } from "./lists.js";
import { nblOf } from "./nbl-view.js";
import type { World } from "./world.js";

/** The chain is the second argument of each function that takes one. */
const CHAIN_OPERAND = 1;

function reportBadChain({ alarms }: World, callee: string, flaw: "circle" | "not-a-list"): void {
  alarms.raiseDisorder({ type: "misuse", fault: { kind: "bad-chain", callee, flaw }, operand: CHAIN_OPERAND });
}

/** The lists of a chain, up to where it ends or goes wrong. */
export function followChain(world: World, callee: string, head: unknown): Nbl[] {
  if (head === null || head === undefined) {
    world.alarms.misuse({ kind: "null-chain", callee }, CHAIN_OPERAND);
    return [];
  }
  const { count } = world.lists;
  const chain: Nbl[] = [];
  let end: unknown = head;
  for (let nbl = nblOf(head); nbl; nbl = nbl.nextNbl) {
    if (chain.length === count) {
      reportBadChain(world, callee, "circle");
      return [...new Set(chain)];
    }
    chain.push(nbl);
    // Beyond a list that the filter has given up, the links are no longer its own.
    if (nbl.went !== null) return chain;
    end = nbl.next;
  }
  if (end !== null) reportBadChain(world, callee, "not-a-list");
  return chain;
}

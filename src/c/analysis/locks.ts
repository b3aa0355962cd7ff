// The locks that a path meets. The IR has no types, so an address is a lock once the code takes or releases it.
import { giveUp } from "../../paths/route.js";
import type { Memory } from "./memory.js";
import type { PathCondition } from "./path-condition.js";
import { keyOf, type Address, type Value } from "./values.js";

/** The object itself stands for the lock in the path state. */
export interface Lock {
  address: Address;
  /** For a lock that its holder may take again: an object to stand for each hold, the latest last. */
  nestedHolds: object[];
}

export class Locks {
  private readonly byAddress = new Map<string, Lock>();
  /** The addresses that outside code was handed before anything showed them to be locks. */
  private readonly handedOut = new Set<string>();

  constructor(
    private readonly condition: PathCondition,
    private readonly memory: Memory,
  ) {}

  /** The lock at a pointer that the code uses as one. */
  at(pointer: Value): Lock {
    const address = this.memory.pin(pointer);
    // Outside code may have taken it, and raised the IRQL.
    if (this.handedOut.has(keyOf(address))) giveUp();
    const lock = this.byAddress.get(keyOf(address)) ?? { address, nestedHolds: [] };
    this.byAddress.set(keyOf(address), lock);
    return lock;
  }

  all(): Lock[] {
    return [...this.byAddress.values()];
  }

  noteHandedOut(pointer: Value): void {
    this.handedOut.add(keyOf(this.condition.resolve(pointer)));
  }

  isAt(pointer: Value): boolean {
    return this.byAddress.has(keyOf(this.condition.resolve(pointer)));
  }
}

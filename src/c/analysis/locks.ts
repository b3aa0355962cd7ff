// The locks that a path meets. The IR has no types, so an address is a lock once the code takes or releases it.
import type { ProcessorState } from "../../paths/processor.js";
import type { Memory } from "./memory.js";
import type { PathCondition } from "./path-condition.js";
import { keyOf, type Address, type Value } from "./values.js";

/** The object itself stands for the lock in the path state. */
export interface Lock {
  address: Address;
  /** For a lock that its holder may take again: an object to stand for each hold, the latest last. */
  nestedHolds: object[];
  /** The first of those holds was taken only to read. */
  isShared: boolean;
}

export class Locks {
  private readonly byAddress = new Map<string, Lock>();
  /** The addresses that outside code was handed before anything showed them to be locks. */
  private readonly handedOut = new Set<string>();

  constructor(
    private readonly condition: PathCondition,
    private readonly memory: Memory,
    private readonly processor: ProcessorState,
  ) {}

  /** The lock at a pointer that the code uses as one. */
  at(pointer: Value): Lock {
    const address = this.memory.pin(pointer);
    const lock = this.byAddress.get(keyOf(address)) ?? { address, nestedHolds: [], isShared: false };
    this.byAddress.set(keyOf(address), lock);
    if (this.handedOut.delete(keyOf(address))) this.loseTrack(lock);
    return lock;
  }

  /** Outside code may have taken the lock or released it, and so changed the IRQL. */
  loseTrack(lock: Lock): void {
    this.processor.loseTrack([lock, ...lock.nestedHolds.splice(0)]);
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

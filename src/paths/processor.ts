// The IRQL and the locks along one path. A front end says what is called and where; the events are made here.
import { present } from "../results/assert.js";
import type { Event, LevelCall } from "../results/events.js";
import type { IrqlRange, Place } from "../results/faults.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../shim/ndis.js";

interface Hold {
  /** Whatever stands for the lock in the language's memory. */
  lock: object;
  dpr: boolean;
  /** The level that its release goes back to, if any. */
  restores: number | undefined;
  call: LevelCall;
}

export class ProcessorState {
  irql: number = PASSIVE_LEVEL;
  private entryIrql: number = PASSIVE_LEVEL;
  private holds: Hold[] = [];
  /** The annotated helpers that are running. */
  private readonly helpers: LevelCall[] = [];
  /** False once outside code has been handed a lock, since it may have taken or released it. `irql` then means nothing. */
  isLevelKnown = true;
  /** The locks that outside code has been handed since the driver last took or released them. */
  private readonly unknownLocks = new Set<object>();

  constructor(
    private readonly emit: (event: Event) => void,
    private readonly shimLevels: Record<string, IrqlRange>,
  ) {}

  /** Where each lock that is held was taken. */
  get locks(): Place[] {
    return this.holds.map((hold) => hold.call.at);
  }

  holdsLock(lock: object): boolean {
    return this.holds.some((hold) => hold.lock === lock);
  }

  mayHoldLock(lock: object): boolean {
    return this.holdsLock(lock) || this.unknownLocks.has(lock);
  }

  /** Outside code is handed a lock. @param holds whatever stands for it, and for each time that it was taken again. */
  loseTrack(holds: object[]): void {
    this.isLevelKnown = false;
    this.holds = this.holds.filter(({ lock }) => !holds.includes(lock));
    for (const lock of holds) this.unknownLocks.add(lock);
  }

  enterAt(irql: number): void {
    this.entryIrql = irql;
    this.irql = irql;
  }

  private levelCall(name: string, allowed: IrqlRange, at: Place): LevelCall {
    const inside = [...this.helpers, ...this.holds.map((hold) => hold.call)];
    const event: LevelCall = { type: "call", at, name, irql: this.irql, allowed, inside };
    if (this.isLevelKnown) this.emit(event);
    return event;
  }

  /** Notes a call of the shim, if its function has IRQL limits. `acquire` and `release` note their own. */
  callShim(name: string, at: Place): LevelCall | undefined {
    const allowed = this.shimLevels[name];
    return allowed && this.levelCall(name, allowed, at);
  }

  /** Runs a function of the checked code that has IRQL limits of its own. */
  callHelper<Result>(name: string, allowed: IrqlRange, at: Place, run: () => Result): Result {
    this.helpers.push(this.levelCall(name, allowed, at));
    try {
      return run();
    } finally {
      this.helpers.pop();
    }
  }

  acquire(name: string, lock: object, dpr: boolean, at: Place): void {
    const alreadyHeld = this.holdsLock(lock);
    this.emit({ type: "acquire", at, alreadyHeld });
    if (alreadyHeld) return;
    this.unknownLocks.delete(lock);
    const call = present(this.callShim(name, at), "each function that takes a lock has IRQL limits");
    this.holds.push({ lock, dpr, restores: dpr ? undefined : this.irql, call });
    if (!dpr) this.irql = Math.max(this.irql, DISPATCH_LEVEL);
  }

  /** The level that the release of a lock would go back to. */
  levelBefore(lock: object): number | undefined {
    return this.holds.find((hold) => hold.lock === lock)?.restores;
  }

  private levelAfterRelease(hold: Hold | undefined, dpr: boolean, asked: number | undefined): number {
    if (hold?.restores === undefined) return this.irql;
    if (dpr) return hold.restores;
    return asked ?? hold.restores;
  }

  /** @param level the one that the code asks to go back to, in a language where it says. */
  release(name: string, lock: object, dpr: boolean, at: Place, level?: number): void {
    if (this.unknownLocks.delete(lock)) return;
    const hold = this.holds.find((candidate) => candidate.lock === lock);
    const others = this.holds.filter((other) => other !== hold);
    const restores = this.levelAfterRelease(hold, dpr, level);
    const lowersUnderLock = this.isLevelKnown && restores < Math.min(this.irql, DISPATCH_LEVEL) && others.length > 0;
    this.emit({ type: "release", at, name, held: hold !== undefined, sameVariant: hold?.dpr === dpr, lowersUnderLock });
    if (!hold) return;
    // A misused lock makes the level meaningless.
    if (hold.dpr === dpr) this.callShim(name, at);
    // What was meant is that the last release lowers the level.
    if (lowersUnderLock) others[0]!.restores = restores;
    else this.irql = restores;
    this.holds = others;
  }

  /** A lock that is held to read is taken to write. */
  promote(at: Place): void {
    this.emit({ type: "promote", at });
  }

  /** A queued lock is taken with a handle that every processor would use. */
  shareHandle(at: Place): void {
    this.emit({ type: "shared-handle", at });
  }

  /** A call that a pageable function made at the level `before` has returned. */
  resumePageable(caller: string, before: number, at: Place): void {
    const isRaised = before < DISPATCH_LEVEL && this.irql >= DISPATCH_LEVEL;
    if (isRaised && this.isLevelKnown) this.emit({ type: "pageable-raised", at, caller, irql: this.irql });
  }

  stall(microseconds: number, at: Place): void {
    this.emit({ type: "stall", at, microseconds });
  }

  /** Returns the old level. A change in the wrong direction, under a lock or to below the entry level is noted but not followed. */
  setIrql(name: "KeRaiseIrql" | "KeLowerIrql", to: number, at: Place): number {
    const from = this.irql;
    if (!this.isLevelKnown) return from;
    this.emit({ type: "set-irql", at, name, from, to, locks: this.holds.length });
    if (to < DISPATCH_LEVEL && this.holds.length > 0) return from;
    if (name === "KeRaiseIrql") this.irql = Math.max(from, to);
    else this.irql = Math.min(from, Math.max(to, this.entryIrql));
    return from;
  }
}

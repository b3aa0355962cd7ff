// The IRQL and the locks along one path, and the record of its events.
import type { ts } from "ts-morph";
import { parsedOf, placeOf } from "../load/parsed.js";
import { isEarlyReturn, nameNodeOf, type FunctionNode } from "../load/syntax.js";
import type { IrqlRange } from "../results/faults.js";
import { DISPATCH_LEVEL, PASSIVE_LEVEL } from "../shim/ndis.js";
import type { Event, LevelCall } from "./events.js";
import type { Queue } from "./structures.js";
import { giveUp, Struct, type Value } from "./values.js";
import type { Listener, Walker } from "./walker.js";

export class SpinLock extends Struct {}

interface Hold {
  lock: SpinLock;
  dpr: boolean;
  savedIrql: number;
  call: LevelCall;
}

export class Kernel implements Listener {
  readonly handle = new Struct();
  irql: number = PASSIVE_LEVEL;
  entryIrql: number = PASSIVE_LEVEL;
  holds: Hold[] = [];
  /** A lone handler's queue and its lock. */
  queue: Queue | undefined;
  queueLock: SpinLock | undefined;
  /** Undefined until the cancel handler is called: what comes before only sets the scene. */
  events: Event[] | undefined;
  /** What a whole filter gave to NDIS, and whether it has sent down a list of its own. */
  characteristics: Value;
  driverContext: Value;
  moduleContext: Value;
  sentOwn = false;
  /** The functions that are running, outermost first. */
  readonly stack: FunctionNode[] = [];
  private readonly helpers: LevelCall[] = [];

  constructor(
    readonly walker: Walker,
    private readonly shimLevels: Record<string, IrqlRange>,
    /** The handlers, whose own tags are not those of a helper. */
    private readonly handlers: ReadonlySet<ts.Node>,
  ) {
    walker.listener = this;
  }

  emit(event: Event): void {
    this.events?.push(event);
  }

  private levelCall(name: string, allowed: IrqlRange, at: ts.Node): LevelCall {
    const inside = [...this.helpers, ...this.holds.map((hold) => hold.call)];
    const event: LevelCall = { type: "call", at: placeOf(at), name, irql: this.irql, allowed, inside };
    this.emit(event);
    return event;
  }

  /** Notes a call of the shim, if its function has IRQL tags. */
  shimCall(name: string, at: ts.Node): LevelCall | undefined {
    const allowed = this.shimLevels[name];
    return allowed && this.levelCall(name, allowed, at);
  }

  aroundCall(fn: FunctionNode, at: ts.Node, run: () => Value): Value {
    const allowed = this.handlers.has(fn) ? undefined : parsedOf(fn)!.annotated.get(fn);
    if (allowed) this.helpers.push(this.levelCall(nameNodeOf(fn)?.getText() ?? "The helper", allowed, at));
    this.stack.push(fn);
    try {
      return run();
    } finally {
      this.stack.pop();
      if (allowed) this.helpers.pop();
    }
  }

  returned(statement: ts.ReturnStatement): void {
    if (!isEarlyReturn(statement)) return;
    this.emit({
      type: "early-return",
      at: placeOf(statement),
      from: this.stack.at(-1)!,
      fromHandler: this.stack.length === 1,
    });
  }

  usedCancelId(): void {
    this.emit({ type: "use-cancel-id" });
  }

  touchQueue(access: "write" | "touch", at: ts.Node): void {
    this.emit({
      type: "queue",
      at: placeOf(at),
      access,
      guarded: this.holds.some(({ lock }) => lock === this.queueLock),
    });
  }

  acquire(name: string, lock: Value, dpr: boolean, at: ts.Node): void {
    if (!(lock instanceof SpinLock)) giveUp();
    const alreadyHeld = this.holds.some((hold) => hold.lock === lock);
    this.emit({ type: "acquire", at: placeOf(at), alreadyHeld });
    if (alreadyHeld) return;
    this.holds.push({ lock, dpr, savedIrql: this.irql, call: this.shimCall(name, at)! });
    if (!dpr) this.irql = Math.max(this.irql, DISPATCH_LEVEL);
  }

  release(name: string, lock: Value, dpr: boolean, at: ts.Node): void {
    if (!(lock instanceof SpinLock)) giveUp();
    const hold = this.holds.find((candidate) => candidate.lock === lock);
    this.emit({ type: "release", at: placeOf(at), name, held: hold !== undefined, sameVariant: hold?.dpr === dpr });
    if (!hold) return;
    if (hold.dpr === dpr) this.shimCall(name, at);
    if (!hold.dpr) this.irql = hold.savedIrql;
    this.holds = this.holds.filter((other) => other !== hold);
  }

  /** A change in the wrong direction, or to below the entry level, is noted but not followed. */
  setIrql(name: "KeRaiseIrql" | "KeLowerIrql", to: Value, at: ts.Node): number {
    const from = this.irql;
    if (typeof to !== "number") giveUp();
    this.emit({ type: "set-irql", at: placeOf(at), name, from, to });
    this.irql = name === "KeRaiseIrql" ? Math.max(from, to) : Math.min(from, Math.max(to, this.entryIrql));
    return from;
  }
}

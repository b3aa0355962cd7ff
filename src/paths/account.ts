// The whole account of one path, from an entry state to the handler's return. It judges nothing.
import type { Event, Path } from "../results/events.js";
import type { IrqlRange, Place } from "../results/faults.js";
import { PASSIVE_LEVEL } from "../shim/ndis.js";
import { ListAccount, trackList, type CallOut, type TrackedList } from "./lists.js";
import { ProcessorAccount } from "./processor.js";
import { giveUp } from "./route.js";

export class Account {
  readonly path: Path;
  readonly processor: ProcessorAccount;
  readonly lists: ListAccount;
  /** The lists that the driver above sends before the cancel, in order. */
  readonly sent: TrackedList[];
  /** What comes before the cancel only sets the scene, and gives no events. */
  isCancelling = false;
  /** Whatever stands for the functions that are running, outermost first. */
  private readonly stack: object[] = [];

  /** @param queue `m` for each match and `o` for each other list. */
  constructor(queue: string, entryIrql: number, shimLevels: Record<string, IrqlRange>) {
    const emit = (event: Event): void => this.emit(event);
    this.path = { entryIrql, holdsMatch: false, events: [], exit: undefined };
    this.processor = new ProcessorAccount(emit, shimLevels);
    this.lists = new ListAccount(emit, this.processor);
    this.sent = Array.from(queue, (letter) => trackList(letter === "m", false));
  }

  private emit(event: Event): void {
    if (this.isCancelling) this.path.events.push(event);
  }

  private heldMatches(): TrackedList[] {
    return this.sent.filter((list) => list.isMatch && !list.gone);
  }

  /** A handler that sets the scene has returned. If it left something held, the scene is not a real one. */
  settle(): void {
    if (this.processor.locks.length > 0 || this.processor.irql !== PASSIVE_LEVEL) giveUp();
  }

  /**
   * Runs the cancel handler.
   * @param isKept whether the filter can still reach a list. One that the send path has lost is not queued.
   */
  cancel(isKept: (list: TrackedList) => boolean, run: () => void): void {
    const { path, processor, lists } = this;
    // Nor is an original queued that waits for its copy to come back.
    path.holdsMatch = this.heldMatches().some(isKept) && !lists.sentOwn;
    this.isCancelling = true;
    processor.enterAt(path.entryIrql);
    run();
    const matchesQueued = lists.queue?.members().filter((list) => list.isMatch).length ?? 0;
    const matchesTaken = lists.queue ? this.heldMatches().length - matchesQueued : 0;
    path.exit = { irql: processor.irql, locks: processor.locks, matchesQueued, matchesTaken };
  }

  /** Runs a function of the checked code. */
  inFunction<Result>(fn: object, run: () => Result): Result {
    this.stack.push(fn);
    try {
      return run();
    } finally {
      this.stack.pop();
    }
  }

  /** Notes a step, for a reader who is to follow the path. */
  say(at: Place, text: string): void {
    this.path.steps?.push({ at, text });
  }

  repeat(at: Place): never {
    this.emit({ type: "repeat", at });
    giveUp();
  }

  returnEarly(at: Place): void {
    this.emit({ type: "early-return", at, from: this.stack.at(-1)!, fromHandler: this.stack.length === 1 });
  }

  useCancelId(): void {
    this.emit({ type: "use-cancel-id" });
  }

  /** @param rightId undefined when the ID was computed. */
  forward(call: CallOut, rightId: boolean | undefined): void {
    this.lists.callOut(call);
    const { at, args, rightHandle } = call;
    this.emit({ type: "forward", at, args, rightHandle, rightId, within: [...this.stack] });
  }
}

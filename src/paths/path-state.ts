// The state of one path, from an entry state to the handler's return. A front end tells it what the code does, and it
// makes the events that the rules read. It judges nothing.
import { present } from "../results/assert.js";
import type { EntryState, Event, Path } from "../results/events.js";
import type { IrqlRange, Place } from "../results/faults.js";
import { PASSIVE_LEVEL } from "../shim/ndis.js";
import { ListState, trackList, type CallOut, type TrackedList } from "./lists.js";
import { ProcessorState } from "./processor.js";
import { giveUp } from "./route.js";

export class PathState {
  readonly path: Path;
  readonly processor: ProcessorState;
  readonly lists: ListState;
  /** The lists that the driver above sends before the cancel, in order. */
  readonly sent: TrackedList[];
  /** What comes before the cancel only builds the entry state, and gives no events. */
  isCancelling = false;
  /** Whatever stands for the functions that are running, outermost first. */
  private readonly stack: object[] = [];

  constructor(entry: EntryState, shimLevels: Record<string, IrqlRange>) {
    const emit = (event: Event): void => this.emit(event);
    this.path = { entry, holdsMatch: false, events: [], exit: undefined };
    this.processor = new ProcessorState(emit, shimLevels);
    this.lists = new ListState(emit, this.processor);
    this.sent = Array.from(entry.queue ?? "", (letter) => trackList(letter === "m" ? "yes" : "no", false));
  }

  private emit(event: Event): void {
    if (this.isCancelling) this.path.events.push(event);
  }

  private heldMatches(): TrackedList[] {
    return this.sent.filter((list) => list.match === "yes" && !list.gone);
  }

  /** A handler that builds the entry state has returned. If it left a lock held or the IRQL raised, the state is not real. */
  settle(): void {
    if (this.processor.locks.length > 0) giveUp();
    if (this.processor.irql !== PASSIVE_LEVEL) giveUp();
  }

  /**
   * Runs the cancel handler.
   * @param isKept whether the filter can still reach a list. One that the send path has lost is not queued.
   */
  cancel(isKept: (list: TrackedList) => boolean, run: () => void): void {
    const { path, processor, lists } = this;
    // An original that waits for its copy to come back is not queued either.
    path.holdsMatch = this.heldMatches().some(isKept) && !lists.sentOwn;
    this.isCancelling = true;
    processor.enterAt(path.entry.irql);
    run();
    const irql = processor.isLevelKnown ? processor.irql : path.entry.irql;
    path.exit = { irql, locks: processor.locks, matchesQueued: 0, matchesTaken: 0 };
    if (!lists.queue) return;
    path.exit.matchesQueued = lists.queue.members().filter((list) => list.match === "yes").length;
    path.exit.matchesTaken = this.heldMatches().length - path.exit.matchesQueued;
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

  /** Adds a line to the story of the path, for a reader who is to follow it. */
  say(at: Place, text: string): void {
    this.path.story?.push({ at, text });
  }

  /** @param words a sentence without its full stop. */
  leaveUnjudged(at: Place, words: string): void {
    this.path.unjudged ??= { at, words };
  }

  /** A loop has come round with nothing changed. */
  repeat(at: Place): never {
    this.emit({ type: "repeat", at });
    giveUp();
  }

  returnEarly(at: Place): void {
    const from = present(this.stack.at(-1), "a return is inside a function");
    this.emit({ type: "early-return", at, from, fromHandler: this.stack.length === 1 });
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

// Whose each list is along one path, and what was done to it. How lists are linked in memory is the language's to know.
import { present } from "../results/assert.js";
import type { Arguments, CompletedList, Event, Match } from "../results/events.js";
import type { Place } from "../results/faults.js";
import type { ProcessorState } from "./processor.js";
import { giveUp } from "./route.js";

export interface TrackedList {
  match: Match;
  comparedAt?: Place;
  /** The filter allocated it. */
  own: boolean;
  /** It was completed, freed or sent down. */
  gone: boolean;
  status: CompletedList["status"];
}

/** A lone handler's SendQueue. */
export interface StandardQueue {
  lock: object;
  /** The lists that can now be reached from Head. */
  members(): TrackedList[];
}

/** A call that hands lists or a cancel to another driver. */
export interface CallOut {
  name: string;
  at: Place;
  args: Arguments;
  rightHandle: boolean;
  /** The argument that is known to have the dispatch-level flag set. */
  dispatchFlag: Place | undefined;
}

export function trackList(match: Match, own: boolean): TrackedList {
  return { match, own, gone: false, status: undefined };
}

export class ListState {
  /** Undefined in a whole filter, whose queues have any shape. */
  queue: StandardQueue | undefined;
  /** The filter has sent down a list of its own. */
  sentOwn = false;
  /** No run will follow to judge a use of a list that is gone. */
  judgesUseAfter = false;

  constructor(
    private readonly emit: (event: Event) => void,
    private readonly processor: ProcessorState,
  ) {}

  private useQueue(access: "write" | "touch", at: Place): void {
    const { lock } = present(this.queue, "only a lone handler has a SendQueue to use");
    this.emit({ type: "queue", at, access, guarded: this.processor.mayHoldLock(lock) });
  }

  private useAfter(at: Place, isGiven: boolean): never {
    if (this.judgesUseAfter) this.emit({ type: "use-after", at, isGiven });
    giveUp();
  }

  /** Outside code has had the queue, or a list of it. From here on, no list is known to be queued. */
  loseQueue(): void {
    this.queue = undefined;
    this.emit({ type: "queue-handed-out" });
  }

  /** Head or Tail is written. */
  writeQueue(at: Place): void {
    if (this.queue) this.useQueue("write", at);
  }

  /** Any read or write of a list. What follows a use of one that is gone cannot be known. */
  touch(list: TrackedList, at: Place): void {
    if (list.gone) this.useAfter(at, false);
    if (this.queue?.members().includes(list)) this.useQueue("touch", at);
  }

  readId(list: TrackedList, at: Place, direct: boolean): void {
    this.touch(list, at);
    this.emit({ type: "read-id", at, direct });
  }

  free(list: TrackedList, at: Place): void {
    list.gone = true;
    if (!list.own) this.emit({ type: "give-away", at });
  }

  callOut({ name, at, dispatchFlag }: CallOut): void {
    const { irql, locks, isLevelKnown } = this.processor;
    this.emit({
      type: "call-out",
      at,
      name,
      irql,
      locks: locks.length,
      dispatchFlag: isLevelKnown ? dispatchFlag : undefined,
    });
  }

  /** A chain that is not plainly the filter's to give is left to the simulator. */
  private giveAway(chain: TrackedList[] | undefined, at: Place): TrackedList[] {
    if (!chain) giveUp();
    if (chain.some((list) => list.gone)) this.useAfter(at, true);
    for (const list of chain) list.gone = true;
    return chain;
  }

  /**
   * @param chain empty for null, and undefined if it cannot be followed to its end.
   * @param queued the lists that are known to be in a queue still.
   */
  complete(call: CallOut, chain: TrackedList[] | undefined, queued: TrackedList[] = this.queue?.members() ?? []): void {
    this.callOut(call);
    const lists = this.giveAway(chain, call.at).map((list): CompletedList => {
      const { match, comparedAt, own, status } = list;
      return { match, comparedAt, own, queued: queued.includes(list), status };
    });
    const { at, args, rightHandle } = call;
    this.emit({ type: "complete", at, args, rightHandle, chain: lists.length > 0 ? lists : undefined });
  }

  sendDown(call: CallOut, chain: TrackedList[] | undefined): void {
    this.callOut(call);
    if (chain?.length === 0) giveUp();
    const sent = this.giveAway(chain, call.at);
    if (sent.some((list) => list.own)) this.sentOwn = true;
    this.emit({ type: "give-away", at: call.at });
  }
}

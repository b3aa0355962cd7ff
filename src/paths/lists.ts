// Whose each list is along one path, and what was done to it. How lists are linked in memory is the language's to know.
import type { CompletedList, Event } from "../results/events.js";
import type { Place } from "../results/faults.js";
import type { ProcessorAccount } from "./processor.js";
import { giveUp } from "./route.js";

export interface TrackedList {
  isMatch: boolean;
  /** The filter allocated it. */
  own: boolean;
  /** It was completed, freed or sent down. */
  gone: boolean;
  status: CompletedList["status"];
}

/** A lone handler's SendQueue. */
export interface KnownQueue {
  lock: object;
  /** The lists that can now be reached from Head. */
  members(): TrackedList[];
}

/** A call that hands lists or a cancel to another driver. */
export interface CallOut {
  name: string;
  at: Place;
  args: Place[];
  rightHandle: boolean;
  /** The argument that is known to have the dispatch-level flag set. */
  dispatchFlag: Place | undefined;
}

export function trackList(isMatch: boolean, own: boolean): TrackedList {
  return { isMatch, own, gone: false, status: undefined };
}

export class ListAccount {
  /** Undefined in a whole filter, whose queues have any shape. */
  queue: KnownQueue | undefined;
  /** The filter has sent down a list of its own. */
  sentOwn = false;

  constructor(
    private readonly emit: (event: Event) => void,
    private readonly processor: ProcessorAccount,
  ) {}

  private useQueue(access: "write" | "touch", at: Place): void {
    this.emit({ type: "queue", at, access, guarded: this.processor.holdsLock(this.queue!.lock) });
  }

  /** Head or Tail is written. */
  writeQueue(at: Place): void {
    this.useQueue("write", at);
  }

  /** Any read or write of a list. What follows a use of one that is gone is the simulator's to judge. */
  touch(list: TrackedList, at: Place): void {
    if (list.gone) giveUp();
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
    const { irql, locks } = this.processor;
    this.emit({ type: "call-out", at, name, irql, locks: locks.length, dispatchFlag });
  }

  /** A chain that is not plainly the filter's to give is left to the simulator. */
  private giveAway(chain: TrackedList[] | undefined): TrackedList[] {
    if (!chain || chain.some((list) => list.gone)) giveUp();
    for (const list of chain) list.gone = true;
    return chain;
  }

  /** @param chain empty for null, and undefined if it cannot be followed to its end. */
  complete(call: CallOut, chain: TrackedList[] | undefined): void {
    this.callOut(call);
    const queued = this.queue?.members() ?? [];
    const lists = this.giveAway(chain).map((list): CompletedList => {
      const { isMatch, own, status } = list;
      return { isMatch, own, queued: queued.includes(list), status };
    });
    const { at, args, rightHandle } = call;
    this.emit({ type: "complete", at, args, rightHandle, chain: lists.length > 0 ? lists : undefined });
  }

  sendDown(call: CallOut, chain: TrackedList[] | undefined): void {
    this.callOut(call);
    if (chain?.length === 0) giveUp();
    if (this.giveAway(chain).some((list) => list.own)) this.sentOwn = true;
    this.emit({ type: "give-away", at: call.at });
  }
}

// A lone handler's SendQueue: its Head and Tail, and which lists can be reached from them.
import { link, type Nbl } from "./lists.js";
import type { Lock } from "./locks.js";

/** Numbers the walks of all queues, so that a list which moves between two is not taken to be in both. */
let walks = 0;

export class SendQueue {
  /** Head and Tail as written, and the list that Head is, if it is one. */
  head: unknown = null;
  first: Nbl | null = null;
  tail: unknown = null;
  /** The last walk from Head: its number, the lists that it met, and the pointer at which it ended. */
  walk: number = ++walks;
  private chain: Nbl[] = [];
  private chainEnd: unknown = null;
  /** A pointer of the chain has been written since that walk. */
  isWalkStale = false;

  constructor(readonly lock: Lock) {}

  setHead(value: unknown, first: Nbl | null): void {
    if (this.first) this.first.links--;
    if (first) first.links++;
    this.head = value;
    this.first = first;
    this.isWalkStale = true;
  }

  /** The lists that can be reached from Head, each once. */
  members(): Nbl[] {
    if (!this.isWalkStale) return this.chain;
    const walk = ++walks;
    const chain: Nbl[] = [];
    let end = this.head;
    for (let nbl = this.first; nbl && nbl.walk !== walk; nbl = nbl.nextNbl) {
      nbl.walk = walk;
      chain.push(nbl);
      end = nbl.next;
    }
    this.walk = walk;
    this.chain = chain;
    this.chainEnd = end;
    this.isWalkStale = false;
    return chain;
  }

  /** The pointer that follows the last of the members. In a sound queue it is null. */
  end(): unknown {
    this.members();
    return this.chainEnd;
  }

  holds(nbl: Nbl): boolean {
    if (nbl.links === 0) return false;
    if (this.isWalkStale) this.members();
    return nbl.walk === this.walk;
  }

  /** Whether Head, Tail and the chain agree. */
  isSound(): boolean {
    const chain = this.members();
    const last = chain.length > 0 ? chain[chain.length - 1]!.view : null;
    return this.chainEnd === null && this.tail === last;
  }

  /** What the send path does to queue a new list. The queue must be sound, with `last` as its Tail. */
  append(nbl: Nbl, last: Nbl | null): void {
    if (last) link(last, nbl.view, nbl);
    else this.setHead(nbl.view, nbl);
    this.tail = nbl.view;
  }

  /** What the send path does to take a list for sending. */
  takeHead(): Nbl | null {
    const nbl = this.first;
    if (!nbl) return null;
    this.setHead(nbl.next, nbl.nextNbl);
    if (this.head === null) this.tail = null;
    link(nbl, null, null);
    return nbl;
  }
}

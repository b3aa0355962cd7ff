// The pointers of lists and of SendQueue, and which lists they reach.
import { NO_SITE } from "../../results/program.js";
import type { Lock, Module, Nbl, SendQueue } from "./state.js";

let walks = 0;

/** Writes Next, for the checked code or for NDIS. */
export function link(nbl: Nbl, value: unknown, target: Nbl | null): void {
  if (nbl.nextNbl) nbl.nextNbl.links--;
  if (target) target.links++;
  nbl.next = value;
  nbl.nextNbl = target;
  const queue = nbl.module.queue;
  if (queue && nbl.walk === queue.walk) queue.changed = true;
}

export function createQueue(lock: Lock): SendQueue {
  return {
    lock,
    head: null,
    first: null,
    tail: null,
    writeSite: NO_SITE,
    tailSite: NO_SITE,
    walk: --walks,
    chain: [],
    end: null,
    changed: false,
    touchedLate: false,
  };
}

export function setHead(queue: SendQueue, value: unknown, first: Nbl | null): void {
  if (queue.first) queue.first.links--;
  if (first) first.links++;
  queue.head = value;
  queue.first = first;
  queue.changed = true;
}

/** The lists that can be reached from Head, each once. */
export function members(queue: SendQueue): Nbl[] {
  if (!queue.changed) return queue.chain;
  const walk = (queue.walk = --walks);
  const chain: Nbl[] = (queue.chain = []);
  let count = 0;
  for (let nbl = queue.first; nbl && nbl.walk !== walk; nbl = nbl.nextNbl) {
    nbl.walk = walk;
    chain[count++] = nbl;
  }
  queue.end = count > 0 ? chain[count - 1]!.next : queue.head;
  queue.changed = false;
  return chain;
}

export function holds(queue: SendQueue, nbl: Nbl): boolean {
  if (nbl.links === 0) return false;
  if (queue.changed) members(queue);
  return nbl.walk === queue.walk;
}

/** What the send path does to queue the module's lists from `first` on, which are new. The queue must be sound. */
export function append({ queue, lists }: Module, first: number, last: Nbl | null): void {
  const head = lists[first];
  if (!head) return;
  if (last) link(last, head.view, head);
  else setHead(queue!, head.view, head);
  let previous = head;
  for (let i = first + 1; i < lists.length; i++) {
    const nbl = lists[i]!;
    previous.next = nbl.view;
    previous = previous.nextNbl = nbl;
    nbl.links = 1;
  }
  queue!.tail = previous.view;
  queue!.changed = true;
}

/** What the send path does to take a list for sending. */
export function takeHead(queue: SendQueue): Nbl | null {
  const nbl = queue.first;
  if (!nbl) return null;
  setHead(queue, nbl.next, nbl.nextNbl);
  if (queue.head === null) queue.tail = null;
  link(nbl, null, null);
  return nbl;
}

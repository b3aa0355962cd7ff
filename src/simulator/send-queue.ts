// A lone handler's SendQueue, which the model watches from inside.
import { reach } from "./calls.js";
import type { Lock } from "./locks.js";
import { link, nameOf, nblOf, seal, type Nbl } from "./nbl.js";
import { show } from "./show.js";
import { fault, here, NO_SITE, probe, world } from "./world.js";

let walks = 0;

class QueueView {
  readonly #queue: SendQueue;

  constructor(queue: SendQueue) {
    this.#queue = queue;
  }

  get Head(): unknown {
    const queue = this.#queue;
    if (world.unguarded) queue.look();
    if (world.tracer) world.tracer.code(`reads Head → ${show(queue.head)}`);
    return queue.head;
  }

  set Head(value: unknown) {
    const queue = this.#queue;
    queue.write();
    const old = queue.first;
    queue.setHead(value, nblOf(value));
    if (old && old !== queue.first && old.cutSite === NO_SITE) old.cutSite = queue.writeSite;
    if (world.tracer) world.tracer.code(`Head = ${show(value)}`);
  }

  get Tail(): unknown {
    const queue = this.#queue;
    if (world.unguarded) queue.look();
    if (world.tracer) world.tracer.code(`reads Tail → ${show(queue.tail)}`);
    return queue.tail;
  }

  set Tail(value: unknown) {
    const queue = this.#queue;
    queue.write();
    queue.tail = value;
    queue.tailSite = queue.writeSite;
    queue.changed = true;
    if (world.tracer) world.tracer.code(`Tail = ${show(value)}`);
  }
}
seal(QueueView);

export class SendQueue {
  readonly view: object = new QueueView(this);
  head: unknown = null;
  first: Nbl | null = null;
  tail: unknown = null;
  /** The last writes to Head or Tail, and to Tail. */
  writeSite = NO_SITE;
  tailSite = NO_SITE;
  /** The last walk: its number, the lists that it met, and the pointer at which it ended. */
  walk = --walks;
  chain: Nbl[] = [];
  end: unknown = null;
  /** A pointer has been written since that walk. */
  changed = false;
  private touchedLate = false;

  constructor(readonly lock: Lock) {}

  setHead(value: unknown, first: Nbl | null): void {
    if (this.first) this.first.links--;
    if (first) first.links++;
    this.head = value;
    this.first = first;
    this.changed = true;
  }

  /** The lists that can be reached from Head, each once. */
  members(): Nbl[] {
    if (!this.changed) return this.chain;
    const walk = (this.walk = --walks);
    const chain: Nbl[] = (this.chain = []);
    let end = this.head;
    for (let nbl = this.first; nbl && nbl.walk !== walk; nbl = nbl.nextNbl) {
      nbl.walk = walk;
      chain.push(nbl);
      end = nbl.next;
    }
    this.end = end;
    this.changed = false;
    return chain;
  }

  holds(nbl: Nbl): boolean {
    if (nbl.links === 0) return false;
    if (this.changed) this.members();
    return nbl.walk === this.walk;
  }

  /** What the send path does to queue a list. The queue must be sound. */
  append(nbl: Nbl, last: Nbl | null): void {
    if (!last) this.setHead(nbl.view, nbl);
    else link(last, nbl.view, nbl);
    this.tail = nbl.view;
    this.changed = true;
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

  /** Head or Tail is read without the lock: allowed in itself, but stale at once. */
  look(): void {
    if (world.scheduler) reach("look");
    world.call!.looks++;
  }

  write(): void {
    this.writeSite = probe.at;
    if (this.lock.holder === world.cpu) return;
    // A Tail that is set only after the release was wrong at the release for that one reason.
    const last = world.faults.at(-1)?.kind;
    if (last === "stale-tail" || last === "null-tail") world.faults.pop();
    if (!world.touchedUnlocked) fault("unlocked", this.writeSite);
    world.touchedUnlocked = true;
  }

  touchList(nbl: Nbl): void {
    if (world.touchedUnlocked || this.touchedLate || world.damaged || this.lock.holder === world.cpu) return;
    if (!this.holds(nbl)) return;
    // After a release, the cause may instead be a list that the handler thinks it has unlinked.
    if (this.lock.call === world.call) this.touchedLate = true;
    else world.touchedUnlocked = true;
    fault(this.touchedLate ? "after-release" : "unlocked", here(), { list: nameOf(nbl) });
  }
}

// A lone handler's SendQueue as checked code holds it, which the model watches from inside.
import { setHead } from "./chain.js";
import { fault } from "./faults.js";
import { Deed, did, record } from "./history.js";
import { nblOf, seal } from "./nbl.js";
import type { SendQueue, World } from "./state.js";

/** Head or Tail is read without the lock: allowed in itself, but stale at once. */
function look(world: World): void {
  world.interrupt?.("look");
  world.call!.looks++;
}

function write(world: World, queue: SendQueue): void {
  queue.writeSite = world.probe.at;
  if (queue.lock.holder === world.cpu) return;
  // A Tail that is set only after the release was wrong at the release for that one reason.
  const last = world.faults.at(-1)?.kind;
  if (last === "stale-tail" || last === "null-tail") world.faults.pop();
  if (!world.touchedUnlocked) fault(world, "unlocked", queue.writeSite);
  world.touchedUnlocked = true;
}

export let isQueueView: (value: object) => boolean;

export class QueueView {
  readonly #world: World;
  readonly #queue: SendQueue;

  static {
    isQueueView = (value) => #queue in value;
  }

  constructor(world: World, queue: SendQueue) {
    this.#world = world;
    this.#queue = queue;
  }

  get Head(): unknown {
    const world = this.#world;
    if (world.unguarded) look(world);
    world.tracer?.value("reads Head → ", this.#queue.head);
    return this.#queue.head;
  }

  set Head(value: unknown) {
    const world = this.#world;
    const queue = this.#queue;
    write(world, queue);
    const old = queue.first;
    setHead(queue, value, nblOf(value));
    if (old && old !== queue.first && !did(old, Deed.Cut)) record(old, Deed.Cut, queue.writeSite);
    world.tracer?.value("Head = ", value);
  }

  get Tail(): unknown {
    const world = this.#world;
    if (world.unguarded) look(world);
    world.tracer?.value("reads Tail → ", this.#queue.tail);
    return this.#queue.tail;
  }

  set Tail(value: unknown) {
    const world = this.#world;
    const queue = this.#queue;
    write(world, queue);
    queue.tail = value;
    queue.tailSite = queue.writeSite;
    queue.changed = true;
    world.tracer?.value("Tail = ", value);
  }
}
seal(QueueView);

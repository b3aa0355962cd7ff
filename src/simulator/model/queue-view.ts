// A lone handler's SendQueue as checked code holds it: a view, each of whose fields reports to the model.
import { nblOf } from "./nbl-view.js";
import { seal } from "./seal.js";
import type { SendQueue } from "./send-queue.js";
import type { World } from "./world.js";

/** Head or Tail is read without the lock. That is allowed in itself, but what is read is stale at once. */
function look({ scheduler }: World): void {
  scheduler.interruptions?.offer("look");
  scheduler.running.looks++;
}

export let isQueueView: (value: object) => boolean;

export class QueueView {
  readonly #world: World;
  readonly #queue: SendQueue;
  readonly #module: number;

  static {
    isQueueView = (value) => #queue in value;
  }

  constructor(world: World, queue: SendQueue, module: number) {
    this.#world = world;
    this.#queue = queue;
    this.#module = module;
  }

  get Head(): unknown {
    const world = this.#world;
    if (!world.locks.isGuarded) look(world);
    world.log?.add({ type: "queue-read", field: "Head", value: world.log.pointerTo(this.#queue.head) });
    return this.#queue.head;
  }

  set Head(value: unknown) {
    const world = this.#world;
    const queue = this.#queue;
    if (queue.lock.holder !== world.scheduler.processor) world.alarms.raise({ type: "queue-written-unlocked" });
    const first = nblOf(value);
    if (world.log && queue.first && queue.first !== first)
      world.log.add({ type: "link-cut", list: queue.first.serial });
    queue.setHead(value, first);
    world.log?.add({ type: "queue-written", module: this.#module, field: "Head", value: world.log.pointerTo(value) });
  }

  get Tail(): unknown {
    const world = this.#world;
    if (!world.locks.isGuarded) look(world);
    world.log?.add({ type: "queue-read", field: "Tail", value: world.log.pointerTo(this.#queue.tail) });
    return this.#queue.tail;
  }

  set Tail(value: unknown) {
    const world = this.#world;
    const queue = this.#queue;
    if (queue.lock.holder !== world.scheduler.processor) world.alarms.raise({ type: "queue-written-unlocked" });
    queue.tail = value;
    world.log?.add({ type: "queue-written", module: this.#module, field: "Tail", value: world.log.pointerTo(value) });
  }
}
seal(QueueView);

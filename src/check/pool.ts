// Worker threads with a wall clock. A worker that dies or is stopped loses only the input that it was on.
import { Worker, type WorkerOptions } from "node:worker_threads";

/** Without a result, it says which input the worker is starting on. */
export interface WorkerMessage<Output> {
  index: number;
  result?: Output;
}

export type Outcome<Output> = { result: Output } | { failure: "timeout" | "memory" | "died"; detail: string };

interface Item<Input, Output> {
  input: Input;
  timeoutMs: number;
  settle(outcome: Outcome<Output>): void;
}

interface Hand<Input, Output> {
  worker: Worker;
  /** The unanswered items of its batch, by index. */
  items: Map<number, Item<Input, Output>>;
  current: number;
  /** It has started, and has taken its first input. */
  hasBegun?: boolean;
  timer?: NodeJS.Timeout;
}

/** Starting a thread is not charged to the input that happens to come first. */
const START_MS = 30_000;
const GRACE_MS = 700;

export class Pool<Input, Output> {
  private readonly hands = new Set<Hand<Input, Output>>();
  private readonly batches: Item<Input, Output>[][] = [];
  private size = 1;

  constructor(
    private readonly script: string,
    private options: Pick<WorkerOptions, "resourceLimits" | "workerData">,
  ) {}

  /**
   * Sets how many workers may be busy at once, and starts them, so that they are ready by the time that they are needed.
   * @param workerData tells new workers what to get ready for.
   */
  prepare(size: number, workerData: unknown = this.options.workerData): void {
    this.options = { ...this.options, workerData };
    this.size = size;
    while (this.hands.size < size) this.hire();
  }

  /** The inputs go to one worker together. Each promise settles as soon as its own input is done, and none rejects. */
  run(inputs: Input[], timeoutMs: number, signal?: AbortSignal): Promise<Outcome<Output>>[] {
    const batch: Item<Input, Output>[] = [];
    const outcomes = inputs.map(
      (input) => new Promise<Outcome<Output>>((settle) => batch.push({ input, timeoutMs, settle })),
    );
    if (batch.length > 0) this.batches.push(batch);
    signal?.addEventListener("abort", () => this.giveUp(batch), { once: true });
    this.dispatch();
    return outcomes;
  }

  /** A worker that is on it gets a moment to finish, since a new one would have to warm up. */
  private giveUp(batch: Item<Input, Output>[]): void {
    for (const item of batch) item.timeoutMs = GRACE_MS;
    for (const hand of this.hands)
      if (hand.hasBegun && batch.includes(hand.items.get(hand.current)!)) this.watch(hand, GRACE_MS);
    if (!this.batches.includes(batch)) return;
    this.batches.splice(this.batches.indexOf(batch), 1);
    for (const item of batch) item.settle({ failure: "timeout", detail: "" });
  }

  private hire(): Hand<Input, Output> {
    const worker = new Worker(this.script, { ...this.options, execArgv: [] });
    const hand: Hand<Input, Output> = { worker, items: new Map(), current: 0 };
    worker.on("message", (message: WorkerMessage<Output>) => this.receive(hand, message));
    worker.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      this.lose(hand, code === "ERR_WORKER_OUT_OF_MEMORY" ? "memory" : "died", message),
    );
    worker.on("exit", (code) => this.lose(hand, "died", `it exited with code ${code}`));
    // An idle worker is kept for the next call, but does not keep the process alive. A busy one's timer does.
    worker.unref();
    this.hands.add(hand);
    return hand;
  }

  private dispatch(): void {
    while (this.batches.length > 0) {
      const idle = [...this.hands].filter(({ items }) => items.size === 0);
      if (this.hands.size - idle.length >= this.size) return;
      const hand = idle[0] ?? this.hire();
      const batch = this.batches.shift()!;
      hand.items = new Map(batch.entries());
      hand.current = 0;
      hand.worker.postMessage(batch.map(({ input }) => input));
      this.watch(hand, START_MS + batch[0]!.timeoutMs);
    }
  }

  private watch(hand: Hand<Input, Output>, ms: number): void {
    clearTimeout(hand.timer);
    hand.timer = setTimeout(() => this.lose(hand, "timeout", ""), ms);
  }

  private receive(hand: Hand<Input, Output>, { index, result }: WorkerMessage<Output>): void {
    const item = hand.items.get(index);
    if (!item) return;
    hand.current = index;
    hand.hasBegun = true;
    if (result === undefined) return this.watch(hand, item.timeoutMs);
    hand.items.delete(index);
    item.settle({ result });
    if (hand.items.size > 0) return this.watch(hand, item.timeoutMs);
    clearTimeout(hand.timer);
    this.dispatch();
  }

  private lose(hand: Hand<Input, Output>, failure: "timeout" | "memory" | "died", detail: string): void {
    if (!this.hands.delete(hand)) return;
    clearTimeout(hand.timer);
    void hand.worker.terminate();
    const items = [...hand.items.values()];
    const blamed = hand.items.get(hand.current) ?? items[0];
    hand.items = new Map();
    blamed?.settle({ failure, detail });
    if (items.length > 1) this.batches.unshift(items.filter((item) => item !== blamed));
    this.dispatch();
  }
}

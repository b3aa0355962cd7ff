// Worker threads with limits on processor time. A worker that dies or is stopped loses only the input that it was on.
import { Worker, type WorkerOptions } from "node:worker_threads";
import { Stopwatch } from "./stopwatch.js";

export type WorkerMessage<Output> =
  | { type: "begin"; index: number }
  | { type: "done"; index: number; result: Output }
  /** The worker has counted some more steps, for which it is allowed this much time. */
  | { type: "progress"; earnedMs: number };

/** Milliseconds of processor time for one input. */
export interface Limits {
  /** Beyond what its progress has earned. */
  stalledMs: number;
  totalMs: number;
}

export type Failure = "stalled" | "timeout" | "memory" | "died";
export type Outcome<Output> = { result: Output } | { failure: Failure; detail: string };

interface Item<Input, Output> {
  input: Input;
  limits: Limits;
  /** Nobody wants its result any more. */
  isUnwanted: boolean;
  settle(outcome: Outcome<Output>): void;
}

/** Starting a thread is not charged to the input that happens to come first. */
const START_MS = 30_000;
/** How long a worker may go on with an input that is no longer wanted, since a new worker would have to warm up. */
const GRACE_MS = 700;

/** A worker, and the batch that it is on. */
class Seat<Input, Output> {
  /** The unanswered items of its batch, by index. */
  items = new Map<number, Item<Input, Output>>();
  /** The index of the one that it is on. */
  current = 0;
  /** It has started, and has taken its first input. */
  hasBegun = false;
  private stopwatch: Stopwatch | undefined;
  /** The reading of the stopwatch up to which its time is paid for, by progress or by being new. */
  private paidUntilMs = 0;
  private grace: NodeJS.Timeout | undefined;

  constructor(
    readonly worker: Worker,
    private readonly onOverdue: (failure: Failure) => void,
  ) {}

  /** The item that is to blame if the worker is lost now. */
  get item(): Item<Input, Output> | undefined {
    return this.items.get(this.current) ?? [...this.items.values()][0];
  }

  startClock(): void {
    this.stopClock();
    this.paidUntilMs = this.hasBegun ? 0 : START_MS;
    this.stopwatch = new Stopwatch(() => this.checkLimits());
    this.hurryIfUnwanted();
  }

  stopClock(): void {
    this.stopwatch?.stop();
    this.stopwatch = undefined;
    clearTimeout(this.grace);
    this.grace = undefined;
  }

  /** Time that was earned and not used is not saved up for later. */
  earn(ms: number): void {
    this.paidUntilMs = Math.min(this.paidUntilMs + ms, this.stopwatch?.elapsedMs ?? 0);
  }

  hurryIfUnwanted(): void {
    if (this.hasBegun && this.item?.isUnwanted) this.grace ??= setTimeout(() => this.onOverdue("timeout"), GRACE_MS);
  }

  private checkLimits(): void {
    const { item, stopwatch } = this;
    if (!item || !stopwatch) return;
    const { stalledMs, totalMs } = item.limits;
    if (stopwatch.elapsedMs - this.paidUntilMs > stalledMs) this.onOverdue("stalled");
    else if (this.hasBegun && stopwatch.elapsedMs > totalMs) this.onOverdue("timeout");
  }
}

export class Pool<Input, Output> {
  private readonly seats = new Set<Seat<Input, Output>>();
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
    while (this.seats.size < size) this.startWorker();
  }

  /** The inputs go to one worker together. Each promise settles as soon as its own input is done, and none rejects. */
  run(inputs: Input[], limits: Limits, signal?: AbortSignal): Promise<Outcome<Output>>[] {
    const batch: Item<Input, Output>[] = [];
    const outcomes = inputs.map(
      (input) => new Promise<Outcome<Output>>((settle) => batch.push({ input, limits, isUnwanted: false, settle })),
    );
    if (batch.length > 0) this.batches.push(batch);
    signal?.addEventListener("abort", () => this.giveUp(batch), { once: true });
    this.dispatch();
    return outcomes;
  }

  private giveUp(batch: Item<Input, Output>[]): void {
    for (const item of batch) item.isUnwanted = true;
    for (const seat of this.seats) seat.hurryIfUnwanted();
    if (!this.batches.includes(batch)) return;
    this.batches.splice(this.batches.indexOf(batch), 1);
    for (const item of batch) item.settle({ failure: "timeout", detail: "" });
  }

  private startWorker(): Seat<Input, Output> {
    const worker = new Worker(this.script, { ...this.options, execArgv: [] });
    const seat: Seat<Input, Output> = new Seat(worker, (failure) => this.lose(seat, failure, ""));
    worker.on("message", (message: WorkerMessage<Output>) => this.receive(seat, message));
    worker.on("error", ({ code, message }: NodeJS.ErrnoException) =>
      this.lose(seat, code === "ERR_WORKER_OUT_OF_MEMORY" ? "memory" : "died", message),
    );
    worker.on("exit", (code) => this.lose(seat, "died", `it exited with code ${code}`));
    // An idle worker is kept for the next call, but does not keep the process alive. A busy one's stopwatch does.
    worker.unref();
    this.seats.add(seat);
    return seat;
  }

  private dispatch(): void {
    for (let batch = this.batches[0]; batch; batch = this.batches[0]) {
      const idle = [...this.seats].filter(({ items }) => items.size === 0);
      if (this.seats.size - idle.length >= this.size) return;
      const seat = idle[0] ?? this.startWorker();
      this.batches.shift();
      seat.items = new Map(batch.entries());
      seat.current = 0;
      seat.worker.postMessage(batch.map(({ input }) => input));
      seat.startClock();
    }
  }

  private receive(seat: Seat<Input, Output>, message: WorkerMessage<Output>): void {
    if (message.type === "progress") return seat.earn(message.earnedMs);
    const item = seat.items.get(message.index);
    if (!item) return;
    seat.current = message.index;
    seat.hasBegun = true;
    if (message.type === "done") {
      seat.items.delete(message.index);
      item.settle({ result: message.result });
    }
    if (seat.items.size > 0) return seat.startClock();
    seat.stopClock();
    this.dispatch();
  }

  private lose(seat: Seat<Input, Output>, failure: Failure, detail: string): void {
    if (!this.seats.delete(seat)) return;
    seat.stopClock();
    void seat.worker.terminate();
    const blamed = seat.item;
    const others = [...seat.items.values()].filter((item) => item !== blamed);
    seat.items = new Map();
    blamed?.settle({ failure, detail });
    if (others.length > 0) this.batches.unshift(others);
    this.dispatch();
  }
}

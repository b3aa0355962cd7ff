// Collects a log within a bound on memory. Code that never ends, or a long queue, can make millions of entries, and
// the diagnosis needs only the first or last event of each sort before a symptom. So a log keeps its beginning whole, for the
// trace, and is thinned after that.
import type { Event } from "./events.js";
import type { Entry, Log } from "./log.js";
import type { Symptom } from "./symptoms.js";

export const KEPT_WHOLE = 30_000;
/** Once the log is thinned, the same symptom at the same site is kept only this often. */
const MAX_REPEATS = 20;
/** A log that is this long even when thinned is of code that does not end, and keeps only its last effects. */
const MAX_EFFECTS = 150_000;

/**
 * Of the events with one key, only the last before a symptom is kept. Undefined if the diagnosis has no need of the last.
 * @param serial how many entries are kept so far.
 */
function keyOfLast(event: Event, { call, role }: Entry, serial: number): string | undefined {
  switch (event.type) {
    case "list-created":
    case "allocated":
    case "id-written":
    case "next-written":
    case "status-written":
    case "source-written":
    case "holder-written":
    case "given-up":
      return `${event.type} ${event.list}`;
    case "id-read":
      return role === "cancel" ? `${event.type} ${event.list} ${event.isCancelled}` : undefined;
    case "next-read":
      return event.isGuarded ? `${event.type} ${event.list}` : undefined;
    case "queue-written":
      return `${event.type} ${event.module} ${event.field}`;
    case "module-created":
    case "cancel-opened":
      return `${event.type} ${event.module}`;
    case "lock-acquired":
    case "lock-released":
      return `${event.type} ${event.lock}`;
    case "timer-created":
    case "timer-set":
      return `${event.type} ${event.timer}`;
    case "cancel-closed":
      return `${event.type} ${call}`;
    case "step-began":
    case "irql-moved":
    case "wrong-helper-entered":
    case "wrong-helper-left":
    case "trial-began":
    case "deadlocked":
    case "halted":
    case "cancel-broke-down":
      return event.type;
    case "link-cut":
    case "handler-called":
    case "cancel-called":
    case "handler-returned":
    case "cancel-bypassed":
    case "sent":
    case "completed-below":
    case "queued":
    case "head-taken":
    case "send-blocked":
    case "omitted":
    case "id-setter-called":
    case "queue-read":
    case "kernel-called":
    case "chain-passed":
    case "irql-read":
      return undefined;
    case "chain-completed":
    case "forwarded":
    case "printed":
      // These are what a replay tells its caller, so none supersedes another.
      return serial < MAX_EFFECTS ? `${event.type} ${serial}` : event.type;
  }
}

/** It is the first cut of a call that takes a list out of the queue, and the first write after which its Next is new. */
function keyOfFirst(event: Event, { call }: Entry): string | undefined {
  if (event.type !== "link-cut" && event.type !== "next-written") return undefined;
  return `first ${event.type} ${event.list} ${call}`;
}

export class LogWriter {
  private entries: Entry[] = [];
  /** The events since the last symptom that may yet be superseded, the latest last. */
  private readonly pending = new Map<string, Entry>();
  private readonly repeats = new Map<string, number>();
  private lastThinned: Entry | undefined;
  private thinnedCount = 0;
  private hasDisorder = false;

  /** @param keptWhole how many entries are kept before the log is thinned. */
  constructor(private readonly keptWhole: number = KEPT_WHOLE) {}

  addEvent(entry: Entry<Event>): void {
    if (this.entries.length < this.keptWhole) {
      this.entries.push(entry);
      return;
    }
    this.lastThinned = entry;
    this.thinnedCount++;
    const first = keyOfFirst(entry.content, entry);
    if (first !== undefined && !this.pending.has(first)) this.pending.set(first, entry);
    const last = keyOfLast(entry.content, entry, this.entries.length + this.pending.size);
    if (last === undefined) return;
    this.pending.delete(last);
    this.pending.set(last, entry);
  }

  addSymptom(entry: Entry<Symptom>): void {
    const isFirstDisorder = entry.content.isDisorder === true && !this.hasDisorder;
    if (isFirstDisorder) this.hasDisorder = true;
    if (this.entries.length >= this.keptWhole && this.isRepeat(entry) && !isFirstDisorder) return;
    this.flush();
    this.entries.push(entry);
  }

  /** Hands the log over and keeps none of it, so that it is freed as soon as its reader has done. */
  finish(): Log {
    this.flush();
    const { entries } = this;
    this.entries = [];
    return entries;
  }

  private isRepeat({ content, site }: Entry<Symptom>): boolean {
    const key = `${content.type === "misuse" ? content.fault.kind : content.type} ${site}`;
    const count = this.repeats.get(key) ?? 0;
    this.repeats.set(key, count + 1);
    return count >= MAX_REPEATS;
  }

  private flush(): void {
    if (!this.lastThinned) return;
    this.entries.push({ ...this.lastThinned, content: { type: "omitted", count: this.thinnedCount } });
    for (const entry of new Set(this.pending.values())) this.entries.push(entry);
    this.pending.clear();
    this.lastThinned = undefined;
    this.thinnedCount = 0;
  }
}

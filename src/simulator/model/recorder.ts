// Appends to the log of a scenario, and stamps each entry with where the code was.
import type { Event, Pointer } from "../log/events.js";
import type { Entry, Log, ProcessorSnapshot } from "../log/log.js";
import type { Symptom } from "../log/symptoms.js";
import { LogWriter } from "../log/writer.js";
import type { Processor } from "./scheduler.js";
import { show, toPointer } from "./values.js";
import type { World } from "./world.js";

function isSnapshotOf(snapshot: ProcessorSnapshot, { index, irql, locks }: Processor): boolean {
  if (snapshot.index !== index || snapshot.irql !== irql) return false;
  // The log hears of each acquire and release, so the locks cannot change unseen and come to the same count.
  return snapshot.locks.length === locks.length;
}

const MAX_PRINTED = 1_000;

export class Recorder {
  private readonly writer = new LogWriter();
  /** Entries share this for as long as it stays true. */
  private snapshot: ProcessorSnapshot = { index: 0, irql: 0, locks: [] };

  private printed = 0;

  constructor(private readonly world: World) {}

  /** @param site where it happens, if that is not where the probe is. */
  add(event: Event, site?: number): void {
    this.writer.addEvent(this.stamp(event, site));
  }

  /** The code prints a line, which is made only if it is to be kept. */
  print(makeLine: () => string): void {
    if (this.printed >= MAX_PRINTED) return;
    this.printed++;
    this.add({ type: "printed", text: makeLine() });
  }

  addSymptom(symptom: Symptom): void {
    this.writer.addSymptom(this.stamp(symptom, undefined));
  }

  wordsFor(value: unknown): string {
    return show(this.world, value);
  }

  pointerTo(value: unknown): Pointer {
    return toPointer(this.world, value);
  }

  finish(): Log {
    return this.writer.finish();
  }

  private stamp<Content extends Event | Symptom>(content: Content, site: number | undefined): Entry<Content> {
    const { scheduler, probe } = this.world;
    const { processor, call } = scheduler;
    if (!isSnapshotOf(this.snapshot, processor))
      this.snapshot = { index: processor.index, irql: processor.irql, locks: processor.locks.map(({ name }) => name) };
    return { content, site: site ?? probe.at, call: call?.began, role: call?.role, processor: this.snapshot };
  }
}

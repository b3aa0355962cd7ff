// Tells a scenario line by line, from its log and its diagnosis, and leaves out what explains little.
import { NO_SITE } from "../../results/program.js";
import type { Blame, SimulatedStep } from "../../results/simulation.js";
import type { Diagnosis } from "../diagnosis/diagnose.js";
import type { Event } from "../log/events.js";
import type { Entry, Log } from "../log/log.js";
import { isSymptom } from "../log/symptoms.js";
import { lineOf, type Line } from "./lines.js";
import { Pictures } from "./pictures.js";

/** A longer trace keeps its beginning, and the lines that lead up to each fault. */
const KEPT_AT_START = 400;
const KEPT_BEFORE_FAULT = 30;
/** Once a list is in the wrong place, what follows explains little. */
const KEPT_AFTER_MISPLACING = 8;
/** Enough of a loop that never ends to see it go round. */
const KEPT_OF_ENDLESS = 40;

function stepOf(kind: SimulatedStep["kind"], text: string, { processor }: Entry): SimulatedStep {
  return { kind, processor: processor.index, irql: processor.irql, locks: processor.locks, text };
}

class TraceWriter {
  private readonly pictures = new Pictures();
  private steps: SimulatedStep[] = [];
  /** How many lines there have been, less those that were left out as routine. */
  private count = 0;
  /** Past the beginning: the latest lines, which are kept if a fault follows, and how many lines they are the last of. */
  private recent: SimulatedStep[] = [];
  private unlisted = 0;
  /** The lines of the running handler, which are left out if it is no cancel and nothing goes wrong in it. */
  private readonly routine = new Set<SimulatedStep>();
  private readonly nestedCalls = new Set<number | undefined>();
  /** Where the lines of the latest call begin. */
  private callStart = 0;
  private hasFault = false;
  /** How many more lines may be added. */
  private linesLeft = Infinity;
  /** A list has been given up at this site, and no drawing shows that yet. */
  private givenUpAt: number | undefined;

  add(entry: Entry): void {
    const { content } = entry;
    const isOfSameCall = entry.site === this.givenUpAt && (content.type === "given-up" || isSymptom(content));
    if (this.givenUpAt !== undefined && !isOfSameCall) this.redraw();
    if (!isSymptom(content)) this.addEvent(content, entry);
  }

  addFault(blame: Blame, entry: Entry): void {
    const { kind } = blame.fault;
    if (kind === "endless" || kind === "out-of-stack") {
      this.unlisted += this.steps.splice(this.callStart + KEPT_OF_ENDLESS).length;
      this.recent = [];
    }
    this.hasFault = true;
    this.routine.clear();
    this.flush(entry);
    this.steps.push({ ...stepOf("fault", kind, entry), blame });
  }

  noteMisplacing(): void {
    this.linesLeft = Math.min(this.linesLeft, KEPT_AFTER_MISPLACING);
  }

  finish(last: Entry | undefined): SimulatedStep[] {
    const endsWithFault = this.steps.at(-1)?.kind === "fault" && this.recent.length === 0;
    if (last && !endsWithFault) this.flush(last);
    return this.steps;
  }

  private addEvent(event: Event, entry: Entry): void {
    this.pictures.add(event);
    if (event.type === "handler-called" && event.isNested) this.nestedCalls.add(entry.call);
    if (event.type === "given-up") this.givenUpAt = entry.site;
    if (event.type === "halted") this.linesLeft = 0;
    if (event.type === "omitted") this.omit(event.count);
    const line = lineOf(event);
    // A call that hands lists on is shown whichever handler makes it.
    if (line) this.addLine(line, entry, event.type !== "chain-passed" && this.isRoutine(line, entry));
    else if (event.type === "handler-returned") this.dropRoutine();
  }

  /** From here on the log has only what the diagnosis needs, which tells no story. */
  private omit(count: number): void {
    this.unlisted += count;
    this.count = Infinity;
    this.recent = [];
    this.linesLeft = 0;
  }

  private isRoutine({ kind }: Line, { role, call }: Entry): boolean {
    if (kind !== "code" || this.hasFault) return false;
    return role !== undefined && role !== "cancel" && !this.nestedCalls.has(call);
  }

  private addLine({ kind, text }: Line, entry: Entry, isRoutine: boolean): void {
    if (this.linesLeft > 0) {
      this.linesLeft--;
      const step = stepOf(kind, text, entry);
      if (kind !== "ndis" && entry.site !== NO_SITE) step.site = entry.site;
      this.count++;
      if (this.count > KEPT_AT_START) this.addRecent(step);
      else this.addAtStart(step, isRoutine);
    }
    if (kind === "ndis") this.callStart = this.steps.length;
  }

  private addAtStart(step: SimulatedStep, isRoutine: boolean): void {
    this.attachDrawing(step);
    if (isRoutine) this.routine.add(step);
    this.steps.push(step);
  }

  private addRecent(step: SimulatedStep): void {
    // Drawing a long queue for each of thousands of lines would take too long.
    if (this.pictures.listCount <= KEPT_AT_START) this.attachDrawing(step);
    this.unlisted++;
    this.recent.push(step);
    if (this.recent.length > KEPT_BEFORE_FAULT) this.recent.shift();
  }

  private attachDrawing(step: SimulatedStep): void {
    const drawing = this.pictures.takeChanged();
    if (drawing) step.queue = drawing;
  }

  /** Shows with the last line what it has changed. */
  private redraw(): void {
    const last = this.steps.at(-1);
    this.givenUpAt = undefined;
    if (last && !last.queue && this.count <= KEPT_AT_START) this.attachDrawing(last);
  }

  private dropRoutine(): void {
    if (this.count <= KEPT_AT_START) {
      this.steps = this.steps.filter((step) => !this.routine.has(step) || step.queue);
      this.count = this.steps.length;
    }
    this.routine.clear();
    this.redraw();
  }

  private flush(entry: Entry): void {
    const omitted = this.unlisted - this.recent.length;
    if (omitted > 0) this.steps.push(stepOf("ndis", `… ${omitted} more steps …`, entry));
    this.steps.push(...this.recent);
    this.recent = [];
    this.unlisted = 0;
  }
}

export function traceOf(
  log: Log,
  { conclusions, misplacedAt }: Pick<Diagnosis, "conclusions" | "misplacedAt">,
): SimulatedStep[] {
  const writer = new TraceWriter();
  let next = 0;
  for (const [index, entry] of log.entries()) {
    // The diagnosis reads no step after a list is misplaced, and so the trace tells of none.
    if (entry.content.type === "step-began" && misplacedAt !== undefined && index > misplacedAt) break;
    writer.add(entry);
    for (; conclusions[next]?.index === index; next++) writer.addFault(conclusions[next]!.blame, entry);
    if (index === misplacedAt) writer.noteMisplacing();
  }
  return writer.finish(log.at(-1));
}

// All that is reported of one lone handler, whole filter or miniport.
import type { Examination, ExaminedSubject } from "../results/examination.js";
import { NO_SITE } from "../results/program.js";
import type { Simulation } from "../results/simulation.js";
import type { FileResult, Finding, HandlerResult, Refuted } from "../results/types.js";
import { coverageOf, stepsOf } from "./coverage.js";
import { SubjectFindings, toFinding } from "./findings.js";
import type { Locator } from "./locate.js";
import { notRun, warningFor } from "./not-run.js";
import { inEveryVariant, type Variant } from "./variants.js";

export interface SubjectReport {
  handlers: HandlerResult[];
  findings: Finding[];
  refuted: Refuted[];
  notes: string[];
  filter: FileResult["filter"];
}

/** A cancel that was given up half way may yet have undone any step. */
const NOTHING_SEEN = { match: false, unlink: false, complete: false, forward: false };

/** Why the simulator could not run the code, or had to give scenarios up. */
function reasonToStop({ unrunnable }: ExaminedSubject, tried: Simulation | undefined): string | undefined {
  if (tried) return tried.unknown?.words ?? tried.unstarted ?? (tried.unjudged && `${tried.unjudged.words}.`);
  return unrunnable && "explanation" in unrunnable ? unrunnable.explanation : undefined;
}

class SubjectReporter {
  /** Undefined if the code was not run, or did not start. */
  private readonly simulation: Simulation | undefined;
  private readonly cutShort: string | undefined;

  constructor(
    private readonly subject: ExaminedSubject,
    private readonly tried: Simulation | undefined,
    private readonly program: Examination["program"],
    private readonly locator: Locator,
  ) {
    this.simulation = tried?.unstarted === undefined ? tried : undefined;
    this.cutShort = reasonToStop(subject, tried);
  }

  report(variants: Variant[]): SubjectReport {
    const { subject, simulation, tried, locator } = this;
    const words = new SubjectFindings(subject, this.program?.sites ?? [], locator);
    const { findings: merged, refuted } = words.merged(subject.faults, simulation);
    const { standing: findings, doubt } = inEveryVariant(merged, variants);
    const unreached = doubt
      ? { ...warningFor(subject), obstacle: doubt }
      : notRun(subject, tried, this.program?.branches ?? [], this.where);
    if (unreached) {
      const evidence = tried ? "simulation" : "static";
      findings.push({ ...toFinding(unreached, locator), evidence: [evidence], handler: subject.handlers[0]?.name });
    }
    const notes = [...(unreached ? [] : this.noteOnStop()), ...(simulation?.left ?? [])];
    const handlers = subject.handlers.map((handler) => this.handlerResult(handler, findings));
    return { handlers, findings, refuted, notes, filter: this.filterResult() };
  }

  private readonly where = (site: number): string => {
    const place = this.program?.sites[site];
    return place ? `, at ${this.locator.nameOf(place.file)}:${this.locator.span(place).line}` : "";
  };

  private noteOnStop(): string[] {
    if (this.cutShort === undefined) return [];
    const what = this.simulation ? "Some scenarios were given up" : "It was not run";
    return [`${what}${this.where(this.tried?.unknown?.site ?? NO_SITE)}. ${this.cutShort}`];
  }

  private filterResult(): FileResult["filter"] {
    const { subject, simulation } = this;
    if (subject.kind !== "filter" || !simulation || simulation.problem) return undefined;
    return { scenarios: simulation.scenarios, heldSends: simulation.heldSends };
  }

  private handlerResult({ name, at }: ExaminedSubject["handlers"][number], findings: Finding[]): HandlerResult {
    const { subject, simulation, cutShort, program, locator } = this;
    const { file, line } = locator.span(at);
    const seen = simulation?.unknown?.role === "cancel" ? NOTHING_SEEN : simulation?.seen;
    return {
      name,
      line,
      scenarios: simulation?.scenarios ?? 0,
      file,
      kind: subject.kind,
      ...(seen && { seen }),
      ...(cutShort !== undefined && { cutShort }),
      steps: stepsOf(subject, findings, simulation),
      ...(simulation && program && { branches: coverageOf(program.branches, simulation, locator) }),
    };
  }
}

/** @param tried undefined if the simulator was not given the code. */
export function reportOn(
  subject: ExaminedSubject,
  tried: Simulation | undefined,
  { program }: Examination,
  locator: Locator,
  variants: Variant[],
): SubjectReport {
  return new SubjectReporter(subject, tried, program, locator).report(variants);
}

// Turns faults into findings: places into spans, and a fault's fields into its rule's words.
import { lookUp } from "../../rules/index.js";
import type { Words } from "../../rules/rule.js";
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Fault, Place } from "../results/faults.js";
import type { Site } from "../results/program.js";
import type { Anchor, SimulatedStep, Simulation } from "../results/simulation.js";
import type { Finding, Refuted, TraceStep } from "../results/types.js";
import type { Locator } from "./locate.js";
import { merge, type Mistake, type Sighting } from "./merge.js";
import { refutedAmong } from "./refute.js";

/** More than this from one half are no help to anyone. */
const MAX_SIGHTINGS = 500;

/** Whichever rule it breaks, the cure for a race is mostly the same. */
const RACE_HELP = {
  race: "this is a race: keep the handler's work in local variables, and trust nothing that was read from the queue outside the current hold of the lock",
  reentry:
    "this is a race: the driver that is called can come back into the filter before the call returns, so count and record all that it will need first",
};

function textOf(fault: Fault, { spellings }: Locator): string {
  const { text } = lookUp(fault.kind).message;
  return typeof text === "function" ? text(fault, spellings) : text;
}

function findingOf(fault: Fault, at: Place, locator: Locator): Finding {
  const { rule, message } = lookUp(fault.kind);
  const say = (words: Words<Fault> | undefined): string | undefined =>
    typeof words === "function" ? words(fault, locator.spellings) : words;
  return {
    rule: rule.id,
    messageId: fault.kind,
    severity: message.severity ?? rule.severity,
    message: textOf(fault, locator),
    ...locator.span(at),
    label: say(message.label),
    note: say(message.note),
    help: say(message.help),
    evidence: ["static"],
  };
}

export function toFinding(fault: StaticFault, locator: Locator): Finding {
  return { ...findingOf(fault, fault.at, locator), fix: fault.fix };
}

export class SubjectFindings {
  constructor(
    private readonly subject: ExaminedSubject,
    private readonly sites: Site[],
    private readonly locator: Locator,
  ) {}

  trace(steps: SimulatedStep[]): TraceStep[] {
    const { locator } = this;
    return steps.map(({ site, blame, ...step }): TraceStep => {
      if (!blame) return site === undefined ? step : { ...step, span: locator.span(this.place(site)) };
      return {
        ...step,
        text: `${lookUp(blame.fault.kind).rule.id}: ${textOf(blame.fault, locator)}`,
        span: locator.span(this.place(blame.site, blame.operand)),
      };
    });
  }

  /** One finding for each mistake that either half saw, and the static findings that the run has refuted. */
  merged(staticFaults: StaticFault[], simulation: Simulation | undefined): { findings: Finding[]; refuted: Refuted[] } {
    const sightings = this.sightingsOf(staticFaults, simulation);
    const refuted = simulation ? refutedAmong(sightings, simulation) : [];
    const standing = sightings.filter((sighting) => !refuted.includes(sighting));
    // With no run, nothing is taken to be missing from what the handler does.
    const mistakes = merge(standing, {
      readId: simulation?.seen.match ?? true,
      tookMatch: simulation?.tookMatch ?? true,
      gaveBack: simulation?.gaveBack ?? true,
    });
    return {
      findings: mistakes.map((mistake) => this.finding(mistake)),
      refuted: refuted.map(({ fault, at }) => ({
        rule: lookUp(fault.kind).rule.id,
        messageId: fault.kind,
        ...this.locator.span(at),
      })),
    };
  }

  private place(site: number | Anchor, operand?: number): Place {
    if (typeof site !== "number") return this.subject.anchors[site];
    const whole = this.sites[site];
    if (!whole) return this.subject.anchors.cancel;
    const narrowed = operand === undefined ? undefined : whole.operands?.[operand];
    const [start, end] = narrowed ?? [whole.start, whole.end];
    return { file: whole.file, start, end };
  }

  private sightingsOf(staticFaults: StaticFault[], simulation: Simulation | undefined): Sighting[] {
    const analysed = staticFaults.map((fault): Sighting => ({ fault, at: fault.at, role: "cancel", analysed: fault }));
    const simulated = (simulation?.witnesses ?? []).map((witness): Sighting => {
      const { fault, site, operand, role } = witness;
      return { fault, at: this.place(site, operand), role, witness };
    });
    return [...analysed.slice(0, MAX_SIGHTINGS), ...simulated.slice(0, MAX_SIGHTINGS)];
  }

  private finding({ fault, at, witness, analysed, isRace }: Mistake): Finding {
    const { subject, locator } = this;
    const finding = { ...findingOf(fault, at, locator), fix: analysed?.fix, handler: subject.handlers[0]?.name };
    // A label speaks of an instruction, and there is none at the handler's name.
    if (at.start === subject.anchors.cancel.start) finding.label = undefined;
    if (!witness)
      return { ...finding, path: analysed?.story?.map(({ at, text }) => ({ span: locator.span(at), text })) };
    const { needs, token, strictToken, words } = witness.shownBy;
    if (isRace && needs) finding.help = lookUp(fault.kind).message.raceHelp ?? RACE_HELP[needs];
    return {
      ...finding,
      stops: witness.stops,
      evidence: analysed ? ["static", "simulation"] : ["simulation"],
      replay: finding.severity === "warning" ? strictToken : token,
      scenario: words,
      trace: witness.trace && this.trace(witness.trace),
    };
  }
}

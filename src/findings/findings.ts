// Turns faults into findings: places into spans, and facts into their rule's words.
import { lookUp } from "../../rules/index.js";
import type { Message } from "../../rules/rule.js";
import type { ExaminedSubject, StaticFault } from "../results/examination.js";
import type { Facts, Place } from "../results/faults.js";
import type { Site } from "../results/program.js";
import type { Anchor, SimulatedStep, Simulation } from "../results/simulation.js";
import type { Finding, TraceStep } from "../results/types.js";
import type { Locator } from "./locate.js";
import { merge, type Mistake } from "./merge.js";

/** More than this from one handler are no help to anyone. */
const MAX_SIGHTINGS = 500;

/** Whichever rule it breaks, the cure for a race is mostly the same. */
const RACE_HELP = {
  race: "this is a race: keep the handler's work in local variables, and trust nothing that was read from the queue outside the current hold of the lock",
  reentry:
    "this is a race: the driver that is called can come back into the filter before the call returns, so count and record all that it will need first",
};

function say(words: Message["help"], facts: Facts, { spellings }: Locator): string | undefined {
  return typeof words === "function" ? words(facts, spellings) : words;
}

/** Once the simulator has seen a filter's real queues, what it does not bear out of these rules rests on a queue that cannot occur. */
function isOfBelief({ kind, story, witness }: Mistake): boolean {
  return (
    story !== undefined &&
    !witness &&
    kind !== "direct-read" &&
    !["forward-cancel", "irql", "spin-lock"].includes(lookUp(kind).rule.id)
  );
}

export function toFinding({ kind, at, facts, fix }: StaticFault, locator: Locator): Finding {
  const { rule, message } = lookUp(kind);
  return {
    rule: rule.id,
    messageId: kind,
    severity: message.severity ?? rule.severity,
    message: say(message.text, facts, locator)!,
    ...locator.span(at),
    label: say(message.label, facts, locator),
    note: say(message.note, facts, locator),
    help: say(message.help, facts, locator),
    evidence: ["static"],
    fix,
  };
}

export class SubjectFindings {
  constructor(
    private readonly subject: ExaminedSubject,
    private readonly sites: Site[],
    private readonly locator: Locator,
  ) {}

  private place(site: number | Anchor, operand?: number): Place {
    if (typeof site !== "number") return this.subject.anchors[site];
    const { file, start, end, operands } = this.sites[site] ?? { ...this.subject.anchors.cancel, operands: undefined };
    const [from, to] = operands?.[operand ?? -1] ?? [start, end];
    return { file, start: from, end: to };
  }

  trace(steps: SimulatedStep[]): TraceStep[] {
    return steps.map(({ site, fault, ...step }): TraceStep => {
      if (!fault) return site === undefined ? step : { ...step, span: this.locator.span(this.place(site)) };
      const { rule, message } = lookUp(fault.kind);
      return {
        ...step,
        text: `${rule.id}: ${say(message.text, fault.facts, this.locator)}`,
        span: this.locator.span(this.place(fault.site, fault.operand)),
      };
    });
  }

  private finding(mistake: Mistake): Finding {
    const finding = { ...toFinding(mistake, this.locator), handler: this.subject.handlers[0]?.name };
    const { witness, isStatic } = mistake;
    // A label speaks of an instruction, and there is none at the handler's name.
    if (mistake.at.start === this.subject.anchors.cancel.start) finding.label = undefined;
    if (!witness)
      return { ...finding, path: mistake.story?.map(({ at, text }) => ({ span: this.locator.span(at), text })) };
    return {
      ...finding,
      help: mistake.isRace
        ? (lookUp(mistake.kind).message.raceHelp ?? RACE_HELP[witness.shownBy.needs!])
        : finding.help,
      stops: witness.stops,
      evidence: isStatic ? ["static", "simulation"] : ["simulation"],
      replay: finding.severity === "warning" ? witness.shownBy.strictToken : witness.shownBy.token,
      scenario: witness.shownBy.words,
      trace: witness.trace && this.trace(witness.trace),
    };
  }

  merged(staticFaults: StaticFault[], simulation: Simulation | undefined): Finding[] {
    const simulated = (simulation?.witnesses ?? []).map((witness) => ({
      kind: witness.kind,
      at: this.place(witness.site, witness.operand),
      facts: witness.facts,
      witness,
    }));
    const sightings = [...staticFaults.slice(0, MAX_SIGHTINGS), ...simulated.slice(0, MAX_SIGHTINGS)];
    const { seen, tookMatch = true, gaveBack = true } = simulation ?? {};
    const sawQueues = simulation?.tookMatch === true && !simulation.unknown;
    return merge(sightings, { readId: seen?.match ?? true, tookMatch, gaveBack })
      .filter((mistake) => !sawQueues || !isOfBelief(mistake))
      .map((mistake) => this.finding(mistake));
  }
}

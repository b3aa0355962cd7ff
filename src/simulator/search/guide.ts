// The search for lengths and counts, which lets the code choose its own scenarios. It is guided by branch distance: as a
// count in the scenario grows, the operands of some comparison draw together. Where they meet, the code changes what it
// does, and that edge is worth trying from both sides. A setting that reaches something new is searched from in its turn.
//
// It knowingly misses an operand that does not move steadily with a count, such as a hash or a random number.
import { APC_LEVEL, DISPATCH_LEVEL } from "../../shim/ndis.js";
import type { Outcome } from "../play/runner.js";
import { countLists, type Scenario } from "../scenario/scenario.js";
import { MAX_LISTS, MAX_STEPS } from "../scenario/token.js";
import { Comparisons, type Differences } from "./comparisons.js";
import { findEdge, type Sample } from "./edge.js";
import { QUEUE_KNOBS, START, type Family, type Knob, type Setting } from "./families.js";
import type { Trials } from "./trials.js";

/** How many settings may lie between the start and one that is searched from. */
const MAX_DEPTH = 3;
/** These are also tried far out, for an operand that moves only once in many lists or calls. */
const FAR_KNOBS: Knob[] = ["matches", "lead", "calls", "cycles"];
const FAR = 70;
/** An edge beyond this is more likely a line that was drawn badly than a limit of the code's. */
const FARTHEST_NOTED = 100 * MAX_LISTS;

/** What the run of one setting showed. */
interface Reading extends Differences {
  /** It evaluated a comparison that no run had. */
  isNewGround: boolean;
  /** It took a branch, or a side of a comparison, that no run had. */
  isNews: boolean;
}

/** The settings that differ from a base in one knob. */
interface Line {
  base: Setting;
  knob: Knob;
  /** How many settings lie between the start and the base. */
  depth: number;
}

function settingAt({ base, knob }: Line, count: number): Setting {
  return { ...base, [knob]: count };
}

function keyOf(setting: Setting, tail = ""): string {
  return Object.values(setting).join() + tail;
}

export class Guide {
  /** Scenarios just past each edge in the length of the queue, for races to be tried in. */
  readonly edges: Scenario[] = [];
  /** The nearest edge that lay too far out to try. */
  beyondReach: number | undefined;
  private readonly comparisons: Comparisons;
  private readonly readings = new Map<string, Reading | undefined>();
  /** The scenarios that have run at every level that matters. */
  private readonly tried = new Set<string>();
  private readonly pending: { base: Setting; depth: number }[] = [{ base: START, depth: 0 }];

  constructor(
    private readonly trials: Trials,
    private readonly family: Family,
  ) {
    const { probe, subject } = trials.runner.stage;
    this.comparisons = new Comparisons(probe, subject.comparisons);
  }

  search(): void {
    for (const { base, depth } of this.pending) {
      for (const knob of this.family.knobs) {
        const line = { base, knob, depth };
        for (const edge of this.edgesOn(line)) this.tryEdge(line, edge);
      }
    }
  }

  /** Undefined if the scenario is too large for a token. */
  private scenarioOf(setting: Setting, tail?: string): Scenario | undefined {
    if (Object.values(setting).some((count) => count < 0 || count > MAX_LISTS)) return undefined;
    const scenario = this.family.build(setting, tail);
    return scenario.length <= MAX_STEPS && countLists(scenario) <= MAX_LISTS ? scenario : undefined;
  }

  /** Undefined if the scenario is too large, or the budget is spent. */
  private read(setting: Setting): Reading | undefined {
    const key = keyOf(setting);
    if (!this.readings.has(key)) this.readings.set(key, this.measure(setting));
    return this.readings.get(key);
  }

  private measure(setting: Setting): Reading | undefined {
    const { trials, comparisons } = this;
    const scenario = this.scenarioOf(setting);
    if (!scenario) return undefined;
    const branchesBefore = trials.runner.branchesHit;
    let outcome: Outcome | undefined;
    const differences = comparisons.watch(() => {
      outcome = trials.run(scenario);
    });
    if (!outcome) return undefined;
    if (trials.shortcuts.levelCannotMatter(trials.runner.stage, outcome.dependsOnLevel)) this.tried.add(keyOf(setting));
    const { isNewGround, isNewSide } = comparisons.learn(differences);
    return { ...differences, isNewGround, isNews: isNewSide || trials.runner.branchesHit > branchesBefore };
  }

  private noteIfOutOfReach(setting: Setting, count: number): void {
    const size = count + setting.pairs;
    if (this.scenarioOf(setting) || size >= FARTHEST_NOTED) return;
    this.beyondReach = Math.min(size, this.beyondReach ?? size);
  }

  /** Where the operands of one comparison meet, coming from one side. */
  private edgeOf(line: Line, samples: Sample[], distanceOf: (reading: Reading) => number): number | undefined {
    return findEdge(samples, (count) => {
      const setting = settingAt(line, count);
      const reading = this.read(setting);
      if (!reading) this.noteIfOutOfReach(setting, count);
      return reading && distanceOf(reading);
    });
  }

  /** The counts at which some comparison changes, in rising order. */
  private edgesOn(line: Line): number[] {
    const from = line.base[line.knob];
    const counts = [from, from + 1, 2 * from + 7];
    if (line.depth === 0 && FAR_KNOBS.includes(line.knob)) counts.push(FAR);
    const runs = counts.flatMap((count) => {
      const reading = this.read(settingAt(line, count));
      return reading ? [{ count, reading }] : [];
    });
    const edges = new Set<number>();
    for (let i = 0; i < this.comparisons.count; i++) {
      const evaluating = runs.filter(({ reading }) => reading.most[i] !== -Infinity);
      if (evaluating.length < 2) continue;
      const fromBelow = ({ most }: Reading): number => -most[i]!;
      const fromAbove = ({ least }: Reading): number => least[i]!;
      for (const distanceOf of [fromBelow, fromAbove]) {
        const samples = evaluating.map(({ count, reading }) => ({ count, distance: distanceOf(reading) }));
        const edge = this.edgeOf(line, samples, distanceOf);
        if (edge !== undefined) edges.add(edge);
      }
    }
    return [...edges].sort((a, b) => a - b);
  }

  private tryEdge(line: Line, edge: number): void {
    const { knob, depth } = line;
    const sides = [settingAt(line, edge), settingAt(line, edge + 1)];
    const readings = sides.map((setting) => this.read(setting));
    // Every queue this short has been tried already.
    const isKnown = depth === 0 && QUEUE_KNOBS.includes(knob) && edge <= 2;
    const isWorthTrying = !isKnown && (depth === 0 || readings.some((reading) => reading?.isNews));
    if (isWorthTrying) this.tryAround(line, edge);
    if (depth >= MAX_DEPTH) return;

    const onNewGround = sides.find((_, i) => readings[i]?.isNewGround);
    const hasUnreachedBranch = this.trials.runner.stage.probe.hits.includes(0);
    if (onNewGround) this.pending.push({ base: onNewGround, depth: depth + 1 });
    else if (isWorthTrying && hasUnreachedBranch) this.pending.push({ base: settingAt(line, edge), depth: depth + 1 });
  }

  /** Tries an edge from both sides, twice as far out, and with other lists after it. */
  private tryAround(line: Line, edge: number): void {
    const variants: [count: number, tail: string][] = [
      [edge, ""],
      [edge + 1, ""],
      [edge - 1, ""],
      [edge, "o"],
      [edge + 1, "om"],
      [edge + 2, ""],
      [2 * edge, ""],
      [2 * edge + 2, "o"],
    ];
    for (const [count, tail] of variants) {
      const setting = settingAt(line, count);
      const scenario = this.scenarioOf(setting, tail);
      if (!scenario || this.tried.has(keyOf(setting, tail))) continue;
      this.tried.add(keyOf(setting, tail));
      const isAtEdge = tail === "" && (count === edge || count === edge + 1);
      this.trials.runAtLevels(scenario, isAtEdge ? [DISPATCH_LEVEL, APC_LEVEL] : [DISPATCH_LEVEL]);
    }
    const past = this.scenarioOf(settingAt(line, edge + 1), "om");
    if (past && QUEUE_KNOBS.includes(line.knob)) this.edges.push(past);
  }
}

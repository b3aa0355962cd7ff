// Lets the code choose its own scenarios. As a count in the scenario grows, the operands of some comparison draw
// together; where they meet, the code changes what it does, and that edge is worth trying from both sides.
// A setting that reaches something new is searched from in its turn.
//
// It knowingly misses an operand that does not move steadily with a count, such as a hash or a random number.
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { countLists, type Scenario } from "../scenario/scenario.js";
import { MAX_LISTS, MAX_STEPS } from "../scenario/token.js";
import { QUEUE_KNOBS, START, type Family, type Knob, type Setting } from "./families.js";
import type { Trials } from "./trials.js";

/** How many settings may lie between the start and one that is searched from. */
const MAX_DEPTH = 3;
const MAX_GUESSES = 14;
/** These are also tried far out, for an operand that moves only once in many lists or calls. */
const FAR_KNOBS: Knob[] = ["matches", "lead", "calls", "cycles"];
const FAR = 70;

/** For each comparison in one run, the most and the least of its left operand less its right. */
interface Reading {
  most: number[];
  least: number[];
  /** It evaluated a comparison that no run had. */
  isNewGround: boolean;
  /** It took a branch, or a side of a comparison, that no run had. */
  isNews: boolean;
}

/** How far a comparison's operands are from meeting, from below or from above. 0 or less once they have. */
type Distance = (reading: Reading) => number;

interface Sample {
  count: number;
  distance: number;
}

function keyOf(setting: Setting, tail = ""): string {
  return Object.values(setting).join() + tail;
}

export class Guide {
  /** Scenarios just past each edge in the length of the queue, for races to be tried in. */
  readonly edges: Scenario[] = [];
  /** The nearest edge that lay too far out to try. */
  beyondReach: number | undefined;
  private readonly readings = new Map<string, Reading | undefined>();
  private readonly tried = new Set<string>();
  /** For each comparison, a bit for each of less, equal and greater. */
  private readonly sides: number[];
  private readonly pending: { setting: Setting; depth: number }[] = [{ setting: START, depth: 0 }];

  constructor(
    private readonly trials: Trials,
    private readonly family: Family,
  ) {
    this.sides = new Array<number>(trials.runner.subject.comparisons).fill(0);
  }

  /** Undefined if the scenario is too large, or the budget is spent. */
  private read(setting: Setting): Reading | undefined {
    const key = keyOf(setting);
    if (!this.readings.has(key)) this.readings.set(key, this.measure(setting));
    return this.readings.get(key);
  }

  private measure(setting: Setting): Reading | undefined {
    const scenario = this.scenarioOf(setting);
    if (!scenario) return undefined;
    const { probe } = this.trials.runner;
    const { sides } = this;
    const most = sides.map(() => -Infinity);
    const least = sides.map(() => Infinity);
    const hitBefore = this.trials.runner.branchesHit;
    probe.compare = (index, left, right) => {
      const difference =
        typeof left === "number" && typeof right === "number"
          ? left - right
          : typeof left === "bigint" && typeof right === "bigint"
            ? Number(left - right)
            : NaN;
      if (difference > most[index]!) most[index] = difference;
      if (difference < least[index]!) least[index] = difference;
    };
    probe.comparing = true;
    const outcome = this.trials.run(scenario);
    probe.comparing = false;
    if (!outcome) return undefined;
    if (!outcome.levelMatters) this.tried.add(keyOf(setting));
    const reading = { most, least, isNewGround: false, isNews: this.trials.runner.branchesHit > hitBefore };
    for (let i = 0; i < sides.length; i++) {
      const seen = (least[i]! < 0 ? 1 : 0) | (least[i]! <= 0 && most[i]! >= 0 ? 2 : 0) | (most[i]! > 0 ? 4 : 0);
      if (seen !== 0 && sides[i] === 0) reading.isNewGround = true;
      if (seen & ~sides[i]!) reading.isNews = true;
      sides[i]! |= seen;
    }
    return reading;
  }

  private scenarioOf(setting: Setting, tail?: string): Scenario | undefined {
    if (Object.values(setting).some((count) => count < 0 || count > MAX_LISTS)) return undefined;
    const scenario = this.family.build(setting, tail);
    return scenario.length <= MAX_STEPS && countLists(scenario) <= MAX_LISTS ? scenario : undefined;
  }

  /** The least count at which the operands meet, by drawing a line through two samples and then closing in. */
  private locate(at: (count: number) => Setting, distanceOf: Distance, samples: Sample[]): number | undefined {
    const firstMet = samples.findIndex(({ distance }) => distance <= 0);
    if (firstMet === 0) return undefined;
    let met = samples[firstMet];
    let short = samples.at(met ? firstMet - 1 : -1)!;
    let before = met ? undefined : samples.findLast(({ distance }) => distance !== short.distance);
    for (let guesses = 0; guesses < MAX_GUESSES; guesses++) {
      if (met && met.count - short.count <= 1) break;
      const other = met ?? before;
      const slope = other ? (other.distance - short.distance) / (other.count - short.count) : 0;
      if (!met && !(slope < 0 && Number.isFinite(slope))) return undefined;
      let count = short.count + Math.ceil(short.distance / -slope - 1e-9);
      // An operand may stop where they meet, and then the line says too little: halve instead, by turns.
      if (met && (!Number.isFinite(count) || guesses % 3 === 2)) count = (short.count + met.count) >> 1;
      if (met) count = Math.max(short.count + 1, Math.min(count, met.count - 1));
      const reading = this.read(at(count));
      if (!reading) {
        const size = count + at(count).pairs;
        if (!this.scenarioOf(at(count)) && size < 100 * MAX_LISTS)
          this.beyondReach = Math.min(size, this.beyondReach ?? size);
        return met?.count;
      }
      const sample = { count, distance: distanceOf(reading) };
      if (sample.distance <= 0) met = sample;
      else if (!met && sample.distance > short.distance / 2) return undefined;
      else [before, short] = [short, sample];
    }
    return met?.count;
  }

  /** Tries an edge from both sides, twice as far out, and with another list after it. */
  private tryAround(at: (count: number) => Setting, knob: Knob, edge: number): void {
    const variants: [number, string][] = [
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
      const scenario = this.scenarioOf(at(count), tail);
      const key = keyOf(at(count), tail);
      if (!scenario || this.tried.has(key)) continue;
      this.tried.add(key);
      this.trials.runAt(scenario, [DISPATCH_LEVEL]);
    }
    const past = this.scenarioOf(at(edge + 1), "om");
    if (past && QUEUE_KNOBS.includes(knob)) this.edges.push(past);
  }

  private searchFrom(base: Setting, knob: Knob, depth: number): void {
    const at = (count: number): Setting => ({ ...base, [knob]: count });
    const from = base[knob];
    const counts = [from, from + 1, 2 * from + 7, ...(depth === 0 && FAR_KNOBS.includes(knob) ? [FAR] : [])];
    const readings = counts.map((count) => this.read(at(count)));
    const edges = new Set<number>();
    for (let i = 0; i < this.sides.length; i++) {
      for (const distanceOf of [({ most }: Reading) => -most[i]!, ({ least }: Reading) => least[i]!]) {
        const samples = readings.flatMap((reading, n) =>
          reading && reading.most[i] !== -Infinity ? [{ count: counts[n]!, distance: distanceOf(reading) }] : [],
        );
        const edge = samples.length > 1 ? this.locate(at, distanceOf, samples) : undefined;
        if (edge !== undefined) edges.add(edge);
      }
    }
    for (const edge of [...edges].sort((a, b) => a - b)) {
      const around = [edge, edge + 1].map((count) => ({ setting: at(count), reading: this.read(at(count)) }));
      const isNews = around.some(({ reading }) => reading?.isNews);
      // Every queue this short has been tried already.
      const isKnown = depth === 0 && QUEUE_KNOBS.includes(knob) && edge <= 2;
      if (!isKnown && (depth === 0 || isNews)) this.tryAround(at, knob, edge);
      const hasUnreached = this.trials.runner.probe.hits.includes(0);
      const next =
        around.find(({ reading }) => reading?.isNewGround) ??
        (hasUnreached && !isKnown && (depth === 0 || isNews) ? around[0] : undefined);
      if (next && depth < MAX_DEPTH) this.pending.push({ setting: next.setting, depth: depth + 1 });
    }
  }

  search(): void {
    for (const { setting, depth } of this.pending)
      for (const knob of this.family.knobs) this.searchFrom(setting, knob, depth);
  }
}

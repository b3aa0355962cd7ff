// Watches the operands of the code's comparisons during a run, for the search for lengths.
import type { Probe } from "../../results/program.js";

/** For each comparison in one run, the most and the least of its left operand less its right. */
export interface Differences {
  most: number[];
  least: number[];
}

/** What a run did that no run before it had. */
export interface News {
  /** It evaluated a comparison. */
  isNewGround: boolean;
  /** It took one side of a comparison. */
  isNewSide: boolean;
}

const LESS = 1;
const EQUAL = 2;
const GREATER = 4;

function differenceOf(left: unknown, right: unknown): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (typeof left === "bigint" && typeof right === "bigint") return Number(left - right);
  return NaN;
}

/** Operands that have passed each other count as having met. */
function sidesOf(least: number, most: number): number {
  let sides = 0;
  if (least < 0) sides |= LESS;
  if (least <= 0 && most >= 0) sides |= EQUAL;
  if (most > 0) sides |= GREATER;
  return sides;
}

export class Comparisons {
  /** For each comparison, a bit for each side that it has been on. */
  private readonly sides: number[];

  constructor(
    private readonly probe: Probe,
    readonly count: number,
  ) {
    this.sides = new Array<number>(count).fill(0);
  }

  watch(run: () => void): Differences {
    const { probe } = this;
    const most = this.sides.map(() => -Infinity);
    const least = this.sides.map(() => Infinity);
    probe.compare = (index, left, right) => {
      const difference = differenceOf(left, right);
      if (difference > most[index]!) most[index] = difference;
      if (difference < least[index]!) least[index] = difference;
    };
    probe.comparing = true;
    run();
    probe.comparing = false;
    return { most, least };
  }

  /** Adds a run to those that have been seen. */
  learn({ most, least }: Differences): News {
    const news = { isNewGround: false, isNewSide: false };
    for (let i = 0; i < this.count; i++) {
      const before = this.sides[i]!;
      const seen = sidesOf(least[i]!, most[i]!);
      if (seen !== 0 && before === 0) news.isNewGround = true;
      if ((seen & ~before) !== 0) news.isNewSide = true;
      this.sides[i] = before | seen;
    }
    return news;
  }
}

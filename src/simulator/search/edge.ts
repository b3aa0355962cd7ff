// Finds the least count at which two operands meet, by the secant method: it draws a line through two samples, tries
// the count that the line points to, and closes in.

const MAX_GUESSES = 14;
/** Keeps a quotient that should be whole from being rounded up. */
const ROUNDING = 1e-9;

export interface Sample {
  count: number;
  /** How far the operands are from meeting. It is 0 or less once they have. */
  distance: number;
}

function slopeOf(from: Sample, to: Sample): number {
  return (to.distance - from.distance) / (to.count - from.count);
}

function secantGuess(short: Sample, slope: number): number {
  return short.count + Math.ceil(short.distance / -slope - ROUNDING);
}

class Bracket {
  private guesses = 0;

  /** @param distanceAt runs a count, and gives undefined if that cannot be done. */
  constructor(private readonly distanceAt: (count: number) => number | undefined) {}

  /** Goes out along the line until the operands have met, and then closes in. */
  extrapolate(firstBefore: Sample, firstShort: Sample): number | undefined {
    let before = firstBefore;
    let short = firstShort;
    while (this.guesses < MAX_GUESSES) {
      const slope = slopeOf(short, before);
      if (!Number.isFinite(slope) || slope >= 0) return undefined;
      const sample = this.sample(secantGuess(short, slope));
      if (!sample) return undefined;
      if (sample.distance <= 0) return this.closeIn(short, sample);
      // An operand that comes less than half way does not move as the line says.
      if (sample.distance > short.distance / 2) return undefined;
      before = short;
      short = sample;
    }
    return undefined;
  }

  closeIn(firstShort: Sample, firstMet: Sample): number {
    let short = firstShort;
    let met = firstMet;
    while (this.guesses < MAX_GUESSES && met.count - short.count > 1) {
      const alongLine = secantGuess(short, slopeOf(short, met));
      // An operand may stop where they meet, and then the line says too little. So every third guess halves instead.
      const halves = !Number.isFinite(alongLine) || this.guesses % 3 === 2;
      const guess = halves ? (short.count + met.count) >> 1 : alongLine;
      const sample = this.sample(Math.max(short.count + 1, Math.min(guess, met.count - 1)));
      if (!sample) break;
      if (sample.distance <= 0) met = sample;
      else short = sample;
    }
    return met.count;
  }

  private sample(count: number): Sample | undefined {
    this.guesses++;
    const distance = this.distanceAt(count);
    return distance === undefined ? undefined : { count, distance };
  }
}

/** @param samples in rising order of count. */
export function findEdge(samples: Sample[], distanceAt: (count: number) => number | undefined): number | undefined {
  const firstMet = samples.findIndex(({ distance }) => distance <= 0);
  if (firstMet === 0) return undefined;
  const bracket = new Bracket(distanceAt);
  if (firstMet > 0) return bracket.closeIn(samples[firstMet - 1]!, samples[firstMet]!);
  const short = samples.at(-1);
  const before = samples.findLast(({ distance }) => distance !== short?.distance);
  return short && before && bracket.extrapolate(before, short);
}

// The queues that scenarios are made of, each as a string with one letter for the ID of each list.

const OTHERS = "nlhto";

/** Every string of `m` and `o` up to a length, shortest first. */
export function queuesUpTo(length: number): string[] {
  const queues = [""];
  for (let i = 0; queues[i]!.length < length; i++) queues.push(`${queues[i]}m`, `${queues[i]}o`);
  return queues;
}

/** Replaces each `o` with one of the five kinds of other, so that each kind comes in each position of some queue. */
function withNearMisses(queue: string, seed: number): string {
  return queue.replace(/o/g, (_, at: number) => OTHERS.charAt((seed + at) % OTHERS.length));
}

/** Each queue once. A single other comes before a single match, since what is done with it says what "picked" means. */
export function shortQueues(longest: number): string[] {
  const longer = queuesUpTo(longest).filter((queue) => queue.length > 1);
  return ["", "o", "m", ..."nlht", ...longer.map((queue, i) => (queue.length > 2 ? withNearMisses(queue, i) : queue))];
}

/** About as many matches as others, in an order that has no pattern and is always the same. */
function mixedQueue(length: number): string {
  let state = length;
  let queue = "";
  while (queue.length < length) {
    // A linear congruential generator, whose high bits are the random ones.
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    const draw = (state >>> 16) % (2 * OTHERS.length);
    queue += draw < OTHERS.length ? OTHERS.charAt(draw) : "m";
  }
  return queue;
}

/**
 * 1,000 lists: 559 matches and 441 others, with long runs of each. The matches crowd the front,
 * so that a handler which starts again from the head after each one stays cheap to run.
 */
export const LONG_QUEUE: string = [
  "m".repeat(270),
  `o${"m".repeat(27)}`.repeat(10),
  "nlht".repeat(5),
  "omoomooomm".repeat(4),
  "o".repeat(300),
  `${"o".repeat(29)}m`.repeat(3),
].join("");

/** The same pattern with short runs. */
export const RUNS_QUEUE = `${"m".repeat(12)}ommmommmnlhtomoomooomm${"o".repeat(12)}ooomooom`;

/** For faults that give the search no sign. */
export const SHORT_MIXED_QUEUES: string[] = [7, 19].map(mixedQueue);
export const LONG_MIXED_QUEUES: string[] = [47, 131].map(mixedQueue);

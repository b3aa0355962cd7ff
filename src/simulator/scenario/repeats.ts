// Finds the steps that a scenario repeats, so that its token and its words can be short.

const LONGEST_GROUP = 4;
const FEWEST_TIMES = 4;

export interface Group {
  /** Where it first stands, how many steps it has, and how many times they come in a row. */
  start: number;
  length: number;
  times: number;
}

/** Cuts the steps, each given as any text that tells it from others, into groups. */
export function groupsOf(steps: string[]): Group[] {
  const groups: Group[] = [];
  for (let start = 0; start < steps.length;) {
    let group: Group = { start, length: 1, times: 1 };
    for (let length = 1; length <= LONGEST_GROUP && group.times === 1; length++) {
      let end = start + length;
      while (end < steps.length && steps[end] === steps[end - length]) end++;
      const times = Math.floor((end - start) / length);
      if (times >= FEWEST_TIMES) group = { start, length, times };
    }
    groups.push(group);
    start += group.length * group.times;
  }
  return groups;
}

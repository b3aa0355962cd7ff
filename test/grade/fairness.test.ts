// The contract's rules of fairness, as properties of handlers with sets of mistakes. FAIRNESS=all tries every pair.
import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { DEFAULT_RUBRIC, readRubric } from "../../src/grade/rubric.js";
import { score } from "../../src/grade/score.js";
import { checkFiles } from "../../src/index.js";
import { mistakesOf, STYLES, withMistakes } from "../support/mistakes.js";
import { project } from "../support/project.js";

const SEED = 20_240_101;
const SETS = 30;

const RUBRICS = fc
  .sample(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 6, maxLength: 6 }), { seed: SEED, numRuns: 12 })
  .map((points) => {
    const criteria = DEFAULT_RUBRIC.map(({ id, rules }, i) => ({ id, rules, points: points[i] }));
    return readRubric(project({ "rubric.json": JSON.stringify({ criteria }) }).path("rubric.json"));
  });

const nameOf = (set) => set.map(({ name }) => name).join(" + ");
const subsetsOf = (set) => set.reduce((all, mistake) => [...all, ...all.map((subset) => [...subset, mistake])], [[]]);

/** No two are in one step, and only one breaks down, since it would keep a later one from happening. */
function goTogether(set) {
  return (
    new Set(set.map(({ criterion }) => criterion)).size === set.length && set.filter(({ breaks }) => breaks).length < 2
  );
}

function setsOf(mistakes) {
  const chosen =
    process.env.FAIRNESS === "all"
      ? mistakes.flatMap((first, i) => mistakes.slice(i + 1).map((second) => [first, second])).filter(goTogether)
      : fc.sample(fc.subarray(mistakes, { minLength: 2, maxLength: 3 }).filter(goTogether), {
          seed: SEED,
          numRuns: SETS,
        });
  const all = [...mistakes.map((mistake) => [mistake]), ...chosen].flatMap(subsetsOf);
  return [...new Map(all.map((set) => [nameOf(set), set])).values()];
}

describe.for(Object.keys(STYLES))("in the style of %s", (style) => {
  const sets = setsOf(mistakesOf(style));
  const plainSets = sets.filter((set) => !set.some(({ breaks }) => breaks));
  let resultOf;
  const markOf = (set, rubric) => score([resultOf(set)], rubric).score;
  const lostBy = (set) =>
    score([resultOf(set)], DEFAULT_RUBRIC)
      .criteria.filter(({ reason }) => reason)
      .map(({ id }) => id);

  beforeAll(async () => {
    const { root } = project(Object.fromEntries(sets.map((set, i) => [`${i}/a.ts`, withMistakes(style, set)])));
    const { results } = await checkFiles(["."], { cwd: root });
    const byName = new Map(results.map((result) => [nameOf(sets[Number.parseInt(result.file)]), result]));
    resultOf = (set) => byName.get(nameOf(set));
  });

  it("mistakes in different steps each cost their own criterion, and no other", () => {
    const wrong = plainSets.filter(
      (set) =>
        lostBy(set).sort().join() !==
        set
          .map(({ criterion }) => criterion)
          .sort()
          .join(),
    );
    expect(wrong.map((set) => `${nameOf(set)}: ${lostBy(set)}`)).toEqual([]);
  });

  it("each of them gives one finding", () => {
    const errorsOf = (set) => resultOf(set).findings.filter(({ severity }) => severity === "error");
    const wrong = plainSets.filter((set) => errorsOf(set).length !== set.length);
    expect(wrong.map((set) => `${nameOf(set)}: ${errorsOf(set).map(({ messageId }) => messageId)}`)).toEqual([]);
  });

  it("adding a mistake never raises a mark, and mending one never lowers it, whatever the points", () => {
    const pairs = sets.flatMap((set) => set.map((mistake) => [set, set.filter((other) => other !== mistake), mistake]));
    const wrong = pairs.filter(([more, fewer]) =>
      RUBRICS.some((rubric) => markOf(more, rubric) > markOf(fewer, rubric)),
    );
    expect(pairs.length).toBeGreaterThan(100);
    expect(
      wrong.map(([more, fewer]) => `${nameOf(more)}: ${lostBy(more)} | ${nameOf(fewer)}: ${lostBy(fewer)}`),
    ).toEqual([]);
  });

  it("a crash or a hang costs at least its step, and on most queues leaves 30 at most", () => {
    const singles = sets.filter((set) => set.length === 1 && set[0].breaks);
    expect(singles).toHaveLength(8);
    for (const set of singles) {
      expect(lostBy(set), nameOf(set)).toContain(set[0].criterion);
      expect(markOf(set, DEFAULT_RUBRIC), nameOf(set)).toBeLessThanOrEqual(30);
    }
  });
});

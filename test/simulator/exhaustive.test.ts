// The search's shortcuts must lose nothing. A seeded sample of the fixtures and of their mutants is checked with them
// and without. `npm run bench:mutation` does the same for every mutant, and EXHAUSTIVE=all does it here for every fixture.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LANGUAGES, mutantsOfProgram, rulesBroken } from "../../bench/variants.js";
import { checkFiles } from "../../src/index.js";
import { CLANG } from "../support/c.js";
import { FIXTURES, LABELS, labelsIn, project } from "../support/project.js";

const SEED = Number(process.env.SEED ?? 1);
const IS_COMPLETE = process.env.EXHAUSTIVE === "all";

function sampleOf(items, count) {
  const [sample] = fc.sample(fc.shuffledSubarray(items, { minLength: count, maxLength: count }), { seed: SEED });
  return sample;
}

async function expectAgreement(files, cwd) {
  const outcomes = [];
  for (const exhaustive of [false, true]) {
    const { results } = await checkFiles(files, { cwd, exhaustive });
    outcomes.push(Object.fromEntries(results.map((result) => [result.file, rulesBroken(result)])));
  }
  expect(Object.keys(outcomes[0])).toHaveLength(files.length);
  expect(outcomes[0]).toEqual(outcomes[1]);
}

const ALL = { ...LABELS, ...labelsIn("deep"), ...labelsIn("language"), ...labelsIn("c"), ...labelsIn("c-trees") };
const isWholeFilter = (name) => /filter/.test(name);

describe.for([
  ["typescript", ".ts", { lone: 12, filters: 2, mutants: 30 }],
  ["c", ".c", { lone: 4, filters: 1, mutants: 10 }],
])("in %s, an exhaustive search finds the same rules broken", ([name, extension, sizes]) => {
  const language = LANGUAGES[name];
  const test = it.skipIf(name === "c" && !CLANG);

  test("in the fixtures", { timeout: 0 }, async () => {
    const files = Object.keys(ALL).filter((file) => file.endsWith(extension));
    const lone = files.filter((file) => !isWholeFilter(file));
    const sample = [...sampleOf(lone, sizes.lone), ...sampleOf(files.filter(isWholeFilter), sizes.filters)];
    await expectAgreement(IS_COMPLETE ? files : sample, FIXTURES);
  });

  test("in the mutants of lone handlers", async () => {
    const lone = language.programs().filter((program) => !isWholeFilter(program.name));
    const made = sampleOf(lone, 5).flatMap((program) => mutantsOfProgram(language, program));
    const mutants = sampleOf(made, sizes.mutants).filter((mutant) => language.compiles(mutant));
    const texts = mutants.flatMap(({ files }, i) =>
      Object.entries(files).map(([file, text]) => [`${i}/${file}`, text]),
    );
    const entries = mutants.map(({ entry }, i) => `${i}/${entry}`);
    await expectAgreement(entries, project(Object.fromEntries(texts)).root);
  });
});

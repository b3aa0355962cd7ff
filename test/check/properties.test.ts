import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { conformingPrograms } from "../../bench/corpus.js";
import { mutantsOf } from "../../bench/mutate.js";
import { rewritesOf } from "../../bench/rewrite.js";
import { check } from "../support/handlers.js";

fc.configureGlobal({ seed: 20_240_101, numRuns: 300 });

const program = fc.constantFrom(
  ...conformingPrograms()
    .filter(({ name }) => name.endsWith(".ts"))
    .map(({ files, entry }) => files[entry]),
);
const pick = (variants, n) => variants[n % variants.length].text;
const errorsOf = ({ findings }) =>
  findings.filter(({ rule, severity }) => severity === "error" && rule !== "typescript");

describe("the checker", () => {
  it("finds nothing after rewrites that keep the meaning", () =>
    fc.assert(
      fc.asyncProperty(program, fc.array(fc.nat(), { minLength: 1, maxLength: 4 }), async (original, picks) => {
        const result = await check(picks.reduce((text, n) => pick([...rewritesOf(text), { text }], n), original));
        expect([result.problem, errorsOf(result)]).toEqual([undefined, []]);
      }),
      { numRuns: 60 },
    ));

  it("bears out each static error in a mutant with a scenario", async () => {
    let borneOut = 0;
    await fc.assert(
      fc.asyncProperty(program, fc.nat(), async (original, n) => {
        const proven = errorsOf(await check(pick(mutantsOf(original), n))).filter(({ evidence }) =>
          evidence.includes("static"),
        );
        for (const { evidence } of proven) expect(evidence).toContain("simulation");
        borneOut += proven.length;
      }),
      { numRuns: 100 },
    );
    expect(borneOut).toBeGreaterThan(10);
  });
});

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ownerOf, withoutCopyNumber } from "../../src/grade/names.js";

fc.configureGlobal({ seed: 20_240_101, numRuns: 300 });

describe("a submission's name", () => {
  const name = fc.string({ unit: "grapheme", minLength: 1 }).filter((text) => !text.includes("_"));
  const file = fc.stringMatching(/^[a-z][a-z0-9_ ]{0,12}\.ts$/);
  const id = fc.nat().map(String);

  it("gives back what Canvas put in", () =>
    fc.assert(
      fc.property(
        name,
        fc.boolean(),
        id,
        fc.nat(),
        file,
        fc.nat(9),
        (student, late, user, attachment, original, copy) => {
          const owner = ownerOf(
            `${student}_${late ? "LATE_" : ""}${user}_${attachment}_${copy ? original.replace(".", `-${copy}.`) : original}`,
            false,
          );
          expect({ ...owner, original: withoutCopyNumber(owner.original) }).toEqual({
            layout: "canvas",
            name: student,
            id: user,
            late,
            attachment,
            original,
          });
        },
      ),
    ));

  it("gives back what Moodle put in", () =>
    fc.assert(
      fc.property(
        name,
        id,
        fc.oneof(
          fc.constantFrom("", "_"),
          file.map((text) => `_${text}`),
        ),
        (student, participant, rest) => {
          expect(ownerOf(`${student}_${participant}_assignsubmission_file${rest}`, rest.length < 2)).toMatchObject({
            layout: "moodle",
            name: student,
            id: participant,
            original: rest.slice(1),
          });
        },
      ),
    ));
});

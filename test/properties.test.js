import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { conformingPrograms } from "../bench/corpus.js";
import { mutantsOf } from "../bench/mutate.js";
import { rewritesOf } from "../bench/rewrite.js";
import { applyEdits } from "../src/fix/apply.ts";
import { ownerOf, withoutCopyNumber } from "../src/grade/names.ts";
import { decode } from "../src/load/decode.ts";
import { cancel, POINT_KINDS, send } from "../src/simulator/scenario.ts";
import { decodeToken, encodeToken, TokenError } from "../src/simulator/token.ts";
import { check } from "./support/handlers.js";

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

describe("a replay token", () => {
  const action = fc.constantFrom(
    "send-match",
    "send-other",
    "take-head",
    "cancel-match",
    "cancel-other",
    "complete-below",
    "fire-timers",
  );
  const interruption = fc.record(
    { point: fc.constantFrom(...POINT_KINDS), nth: fc.integer({ min: 1, max: 9999 }), action },
    { noNullPrototype: true },
  );
  const step = fc.oneof(
    fc.tuple(fc.stringMatching(/^([monlht]m{0,12}){1,9}$/), fc.boolean()).map(([ids, singly]) => send(ids, singly)),
    fc
      .tuple(fc.nat(2), fc.constantFrom("m", "o"), fc.array(interruption, { maxLength: 2 }))
      .map((parts) => cancel(...parts)),
    fc
      .constantFrom("switch-module", "complete-one", "complete-all", "fire-timers", "idle")
      .map((name) => ({ do: name })),
  );

  it("gives its scenario back, and is safe in a shell", () =>
    fc.assert(
      fc.property(fc.array(step), fc.boolean(), (scenario, strict) => {
        const token = encodeToken(scenario, strict);
        expect(token).toMatch(/^1\.[a-z][a-z0-9.-]*$/);
        expect(decodeToken(token)).toEqual({ scenario, strict });
      }),
    ));

  it("is read or refused, whatever it is", () =>
    fc.assert(
      fc.property(fc.stringMatching(/^1[.a-z0-9-]{0,12}$/), (token) => {
        let outcome;
        try {
          outcome = decodeToken(token).scenario;
        } catch (error) {
          outcome = error;
        }
        expect(outcome instanceof TokenError || Array.isArray(outcome)).toBe(true);
      }),
    ));

  it("of version 1 keeps its meaning", () => {
    const interruptions = (text) =>
      text
        .split(",")
        .map((one) => one.split(" "))
        .map(([point, nth, name]) => ({ point, nth: Number(nth), action: name }));
    expect(decodeToken("1.m3onlht.smo.x.b.k.w.i.p-a1m-r2o.ao-u3t-c4c.d-f5e-a6k.p-a1w.v")).toEqual({
      strict: true,
      scenario: [
        send("mmmonlht", true),
        send("mo", false),
        ...["switch-module", "complete-one", "complete-all", "fire-timers", "idle"].map((name) => ({ do: name })),
        cancel(0, "m", interruptions("acquire 1 send-match,release 2 send-other")),
        cancel(1, "o", interruptions("look 3 take-head,complete 4 cancel-match")),
        cancel(2, "m", interruptions("forward 5 cancel-other,acquire 6 complete-below")),
        cancel(0, "m", interruptions("acquire 1 fire-timers")),
      ],
    });
  });
});

describe("a file's text", () => {
  const saved = fc.oneof(
    fc.record({
      text: fc.string({ unit: "grapheme" }),
      encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
      addBOM: fc.constant(true),
    }),
    fc.record({
      text: fc.string({ unit: "grapheme" }).map((text) => `//${text}`),
      encoding: fc.constant("utf-8"),
      addBOM: fc.constant(false),
    }),
    fc.record({
      text: fc.string({ unit: fc.constantFrom(..."a \r\né€“”–ÿ") }).map((text) => `// é ${text}`),
      encoding: fc.constant("windows-1252"),
      addBOM: fc.constant(false),
    }),
  );

  it("comes back from each encoding, and an edit changes only its own bytes", () =>
    fc.assert(
      fc.property(saved, fc.nat(), ({ text, encoding, addBOM }, n) => {
        const bytes = iconv.encode(text, encoding, { addBOM });
        expect(decode(bytes)).toMatchObject({ text, encoding });
        const at = [...text].slice(0, n % (text.length + 1)).join("").length;
        expect(applyEdits(bytes, decode(bytes), [{ start: at, end: at, text: "x" }])).toEqual(
          iconv.encode(`${text.slice(0, at)}x${text.slice(at)}`, encoding, { addBOM }),
        );
      }),
    ));
});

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

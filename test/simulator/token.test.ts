import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cancel, POINT_KINDS, send } from "../../src/simulator/scenario/scenario.js";
import { decodeToken, encodeToken, TokenError } from "../../src/simulator/scenario/token.js";

fc.configureGlobal({ seed: 20_240_101, numRuns: 300 });

describe("a replay token", () => {
  const action = fc.constantFrom(
    "send-match",
    "send-other",
    "take-head",
    "cancel-match",
    "cancel-other",
    "complete-below",
    "fire-timers",
    "cancel-shifted",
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
      .constantFrom("switch-module", "complete-one", "complete-all", "fire-timers", "idle", "restart", "detach")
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

  it("spells a row of like steps once, and an interruption of any step", () => {
    const scenario = [
      ...Array.from({ length: 30 }, () => [send("o"), { do: "restart" }]).flat(),
      { ...send("m"), interruptions: [{ point: "write", nth: 1, action: "cancel-match" }] },
      { do: "fire-timers", interruptions: [{ point: "send", nth: 2, action: "cancel-shifted" }] },
      { do: "detach" },
    ];
    expect(encodeToken(scenario)).toBe("1.o.z.g2r30.m-y1c.w-d2j.q");
    expect(decodeToken("1.o.z.g2r30.m-y1c.w-d2j.q").scenario).toEqual(scenario);
  });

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

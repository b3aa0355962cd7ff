import fc from "fast-check";
import { expect, it } from "vitest";
import { beginCancel, Deed, everAt, lastAt, record } from "../../src/simulator/model/history.js";

const DEEDS = [Deed.IdRead, Deed.Cut, Deed.NextWritten, Deed.StatusWritten];

it("answers as the whole history would, however much of it was overwritten", () => {
  const entry = fc.oneof({ weight: 60, arbitrary: fc.constantFrom(...DEEDS) }, fc.constant(Deed.CancelBegan));
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 600, size: "max" }), (deeds) => {
      const history = { entries: [], length: 0, recent: 0 };
      deeds.forEach((deed, site) => (deed === Deed.CancelBegan ? beginCancel(history) : record(history, deed, site)));
      const began = deeds.lastIndexOf(Deed.CancelBegan);
      for (const deed of DEEDS) {
        const last = deeds.lastIndexOf(deed);
        expect([lastAt(history, deed), everAt(history, deed)]).toEqual([last > began ? last : -1, last]);
      }
      expect(history.length).toBeLessThanOrEqual(
        16 + 5 * (1 + deeds.filter((deed) => deed === Deed.CancelBegan).length),
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

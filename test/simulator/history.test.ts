import fc from "fast-check";
import { expect, it } from "vitest";
import { beginCancel, createHistory, Deed, everAt, lastAt, record } from "../../src/simulator/model/history.js";

const CANCEL = "cancel";
const DEEDS = [Deed.IdRead, Deed.Cut, Deed.NextWritten, Deed.StatusWritten];

it("answers as the whole history would, however much of it was overwritten", () => {
  const entry = fc.oneof({ weight: 60, arbitrary: fc.constantFrom(...DEEDS) }, fc.constant(CANCEL));
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 600, size: "max" }), (deeds) => {
      const history = createHistory();
      deeds.forEach((deed, site) => (deed === CANCEL ? beginCancel(history) : record(history, deed, site)));
      const began = deeds.lastIndexOf(CANCEL);
      for (const deed of DEEDS) {
        const last = deeds.lastIndexOf(deed);
        expect([lastAt(history, deed), everAt(history, deed)]).toEqual([last > began ? last : -1, last]);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});

// The run judges the static rules. The analysis is meant to be exact, so its false findings are made up here.
import { describe, expect, it } from "vitest";
import { refutedAmong } from "../../src/findings/refute.js";

const AT = { file: "/a.ts", start: 10, end: 20 };

function analysed(kind, entry) {
  return { fault: { kind }, at: AT, role: "cancel", analysed: { kind, at: AT, entry } };
}

function witnessed(kind) {
  return { fault: { kind }, at: AT, role: "cancel", witness: {} };
}

function refuted(sightings, simulation) {
  return refutedAmong(sightings, { playedEntries: [], ...simulation }).map(({ fault }) => fault.kind);
}

describe("a static finding from a known queue", () => {
  const entry = { queue: "m", irql: 2 };
  const finding = analysed("not-forwarded", entry);

  it("goes if the simulator played that queue at that level, and saw no such fault", () => {
    expect(refuted([finding], { playedEntries: [{ ...entry, kinds: [] }] })).toEqual(["not-forwarded"]);
    expect(refuted([finding], { playedEntries: [{ ...entry, kinds: ["no-status"] }] })).toEqual(["not-forwarded"]);
  });

  it("stays if the simulator saw its rule broken there", () => {
    expect(refuted([finding], { playedEntries: [{ ...entry, kinds: ["early-return"] }] })).toEqual([]);
  });

  it("stays if the simulator did not play its case to the end", () => {
    const others = [
      { queue: "m", irql: 0, kinds: [] },
      { queue: "o", irql: 2, kinds: [] },
    ];
    expect(refuted([finding], { playedEntries: others })).toEqual([]);
  });

  it("stays if another scenario bears it out", () => {
    expect(refuted([finding, witnessed("not-forwarded")], { playedEntries: [{ ...entry, kinds: [] }] })).toEqual([]);
  });
});

it("a fault of a declaration is one that no run could see", () => {
  expect(refuted([analysed("no-role-type", undefined)], { tookMatch: true })).toEqual([]);
});

describe("a static finding from an unknown context", () => {
  const finding = analysed("no-status", { irql: 0 });

  it("goes once the simulator has seen the real queue cancelled", () => {
    expect(refuted([finding], { tookMatch: true })).toEqual(["no-status"]);
  });

  it("stays if the simulator never saw a match taken, or gave a scenario up", () => {
    expect(refuted([finding], { tookMatch: false })).toEqual([]);
    expect(refuted([finding], { tookMatch: true, unknown: { role: "cancel" } })).toEqual([]);
  });
});

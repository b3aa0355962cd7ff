// A long log is thinned, and must still give the diagnosis the answers that the whole one would.
import fc from "fast-check";
import { expect, it } from "vitest";
import { History } from "../../src/simulator/diagnosis/history.js";
import { isSymptom } from "../../src/simulator/log/symptoms.js";
import { LogWriter } from "../../src/simulator/log/writer.js";
import { at, opening } from "../support/logs.js";

const LISTS = [0, 1, 2];
const DEEDS = ["id-read", "cut", "next-written", "next-reread", "status-written", "given-up"];
const OPENING = opening("mom");
const CANCEL_OPENS = { type: "cancel-opened", module: 0, spared: [] };

const list = fc.constantFrom(...LISTS);
const types = ["id-read", "link-cut", "next-written", "next-read", "status-written", "given-up", "kernel-called"];
const content = fc.oneof(
  { weight: 40, arbitrary: fc.record({ type: fc.constantFrom(...types), list, isGuarded: fc.boolean() }) },
  fc.constant(CANCEL_OPENS),
  fc.constant({ type: "queue-written-unlocked" }),
);

function write(contents, keptWhole) {
  const writer = new LogWriter(keptWhole);
  for (const entry of OPENING) writer.addEvent(entry);
  let call = 0;
  contents.forEach((each, site) => {
    if (each === CANCEL_OPENS) call++;
    const entry = { ...at(site, each), call };
    if (isSymptom(each)) writer.addSymptom(entry);
    else writer.addEvent(entry);
  });
  return writer.finish();
}

/** What the history says of every list, at each symptom. */
function answersOf(log) {
  const history = new History();
  const answers = [];
  for (const entry of log) {
    if (!isSymptom(entry.content)) history.add(entry.content, entry);
    else answers.push(LISTS.map((each) => DEEDS.map((deed) => history.recentSite(each, deed))));
  }
  return answers;
}

it("tells the same history, however much of it was thinned", () => {
  const property = fc.property(fc.array(content, { maxLength: 300, size: "max" }), fc.nat(50), (contents, kept) => {
    expect(answersOf(write(contents, OPENING.length + kept))).toEqual(answersOf(write(contents, Infinity)));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("stays short while code goes round and round", () => {
  const contents = Array.from({ length: 50_000 }, (_, turn) => ({ type: types[turn % types.length], list: turn % 3 }));
  const log = write(contents, 100);
  expect(log.length).toBeLessThan(130);
  expect(log.find((entry) => entry.content.type === "omitted").content.count).toBe(50_000 + OPENING.length - 100);
});

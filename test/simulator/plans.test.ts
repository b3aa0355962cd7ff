// The scenarios that every handler goes through.
import { describe, expect, it } from "vitest";
import { cancel, listName, send } from "../../src/simulator/scenario/scenario.js";
import { LONE_PLANS } from "../../src/simulator/search/plans.js";
import { LONG_QUEUE, queuesUpTo } from "../../src/simulator/search/queues.js";
import { shrink } from "../../src/simulator/search/shrink.js";

describe("the scenarios", () => {
  it("hold every queue of up to 6, at both levels", () => {
    const single = LONE_PLANS.filter(
      ({ scenario, levels }) => scenario.length === 2 && scenario[0].do === "send" && levels.includes(2),
    ).map(({ scenario }) => scenario);
    expect(new Set(single.map(([{ ids }]) => ids.replace(/[nlht]/g, "o")))).toEqual(new Set(queuesUpTo(6)));
    expect(queuesUpTo(6)).toHaveLength(127);
  });

  it("hold one queue of 1,000 that ends in a match", () => {
    expect([LONG_QUEUE.length, LONG_QUEUE.replace(/[^m]/g, "").length, LONG_QUEUE.at(-1)]).toEqual([1000, 559, "m"]);
  });

  it("shrink to what matters", () => {
    const fails = ([first, second]) => second?.do === "cancel" && /m.*o.*m/.test(first.ids);
    expect(shrink([send("oommlnmom", false), cancel(2), send("o")], fails, () => true)).toEqual([
      send("mom"),
      cancel(0),
    ]);
  });

  it("name their lists as a spreadsheet does its columns", () => {
    expect([0, 25, 26, 701, 702].map(listName)).toEqual(["A", "Z", "AA", "ZZ", "AAA"]);
  });
});

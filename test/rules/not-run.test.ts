import { expect, it } from "vitest";
import { filter } from "../support/filters.js";
import { check, ruleTable } from "../support/handlers.js";
import { readFixture } from "../support/project.js";

const holdingIf = (condition) =>
  filter({
    fields: "holding: false, sent: 0,",
    send: `for (const nbl of split(chain)) { if (${condition}) hold(m, nbl); else NdisFSendNetBufferLists(m.handle, nbl, 0, 0); }`,
  });

ruleTable("not-run", {
  valid: {
    "a handler that only forwards": readFixture("filters/pass-through.ts"),
    "a filter that holds sends only after many": holdingIf("m.sent++ > 300"),
  },
  invalid: { "a queue that nothing turns on": [holdingIf("m.holding"), "not-run", "Cancel"] },
});

it("ticks no step that it did not see", async () => {
  const { verdict, handlers } = await check(holdingIf("m.holding"));
  expect([verdict, handlers[0].steps]).toEqual([
    "pass",
    { match: "not-seen", unlink: "not-seen", complete: "not-seen", forward: "ok" },
  ]);
});

it("stands beside an error", async () => {
  const { findings } = await check(holdingIf("m.holding").replace("@_Use_decl_annotations_", ""));
  expect(findings.map(({ rule }) => rule).sort()).toEqual(["irql-annotation", "not-run"]);
});

it.for([
  ["if (held.length > 0) { held.push(chain); return; }", ["not-run"]],
  ["if (held.length > 0) { const local = [chain]; local.push(chain); }", []],
])("a filter that only forwards, and whose send path has %s, gets %j", async ([send, rules]) => {
  const code = readFixture("filters/pass-through.ts").replace(
    /NdisFSendNetBufferLists\([\w.]+, (\w+)/,
    (call, chain) => `${send.replaceAll("chain", chain)} ${call}`,
  );
  const { findings } = await check(`${code}\nconst held: unknown[] = [];`);
  expect(findings.map(({ rule }) => rule)).toEqual(rules);
});

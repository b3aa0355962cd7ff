// Builds handlers from a few lines, and runs tables of them.
import { describe, expect, it } from "vitest";
import { checkSource } from "../../src/index.js";
import * as shim from "../../src/shim/ndis.js";
import { readFixture } from "./project.js";

const TYPES =
  "FILTER_CANCEL_SEND_NET_BUFFER_LISTS FILTER_MODULE NBL_QUEUE NDIS_HANDLE NET_BUFFER_LIST PNET_BUFFER_LIST PVOID".split(
    " ",
  );
export const IMPORTS = `import { ${[...Object.keys(shim), ...TYPES.map((name) => `type ${name}`)].join(", ")} } from "ndis-check/ndis";\n`;

/** The four steps as a conforming handler takes them. A test replaces one or two. */
export const STEPS = {
  top: "",
  before: "",
  lock: "NdisAcquireSpinLock(filter.Lock);",
  test: "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId",
  keep: "InsertTailQueue(filter.SendQueue, nbl);",
  unlock: "NdisReleaseSpinLock(filter.Lock);",
  status: "nbl.Status = NDIS_STATUS_SEND_ABORTED;",
  complete: "NdisFSendNetBufferListsComplete(filter.FilterHandle, nbl, 0);",
  forward: "NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
  declare:
    "/** @_Use_decl_annotations_ */\nexport const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = (filter, CancelId) =>",
};

export function handler(changes = {}) {
  const { top, before, lock, test, keep, unlock, status, complete, forward, declare } = { ...STEPS, ...changes };
  return `${IMPORTS}${top}
${declare} {
  const all: NET_BUFFER_LIST[] = [];
  const matches: NET_BUFFER_LIST[] = [];
  ${before}
  ${lock}
  while (filter.SendQueue.Head) all.push(RemoveHeadQueue(filter.SendQueue)!);
  for (const nbl of all) {
    if (${test}) matches.push(nbl);
    else { ${keep} }
  }
  ${unlock}
  for (const nbl of matches) {
    ${status}
    ${complete}
  }
  ${forward}
};
`;
}

/** A fixture with some text replaced, which must be there. */
export function edited(name, ...pairs) {
  return pairs.reduce((text, [from, to]) => {
    const result = text.replace(from, () => to);
    if (result === text) throw new Error(`${name} has no ${from}`);
    return result;
  }, readFixture(name));
}

export function textAt(code, { line, column, endLine, endColumn }) {
  return code.split("\n")[line - 1].slice(column - 1, endLine === line ? endColumn - 1 : undefined);
}

export function check(code, options) {
  return checkSource(typeof code === "string" ? code : handler(code), { config: false, ...options });
}

/**
 * `valid` maps a name to code, or to changes of STEPS, that must give no finding.
 * `invalid` maps a name to [code, message ID, the text of the span, whether the static rules alone find it].
 */
export function ruleTable(rule, { valid = {}, invalid }) {
  describe(rule, () => {
    it.for(Object.entries(valid))("accepts %s", async ([, code]) => {
      expect(await check(code)).toMatchObject({ verdict: "pass", findings: [] });
    });

    it.for(Object.entries(invalid))("reports %s", async ([, [given, messageId, span, isStatic = false]]) => {
      const code = typeof given === "string" ? given : handler(given);
      const brief = ({ findings }) =>
        findings.map((finding) => [finding.rule, finding.messageId, textAt(code, finding)]);
      // Some of the fixtures that are edited pause with their own sends below.
      const rules = rule === "life-cycle" ? {} : { "life-cycle": "off" };
      expect(brief(await check(code, { rules }))).toEqual([[rule, messageId, span]]);
      expect(brief(await check(code, { staticOnly: true }))).toEqual(isStatic ? [[rule, messageId, span]] : []);
    });
  });
}

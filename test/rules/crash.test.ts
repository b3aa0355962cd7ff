import { ruleTable, STEPS } from "../support/handlers.js";

ruleTable("crash", {
  valid: {
    "an array with a method of its own": { before: "const mine: number[] = []; mine.push = () => 0;" },
    "an error that is caught": { before: "try { throw null; } catch {}" },
  },
  invalid: {
    "a null list": [{ unlock: `DbgPrint(all[0]!.Status); ${STEPS.unlock}` }, "throws", "all[0]!.Status"],
    "a null list given to the shim, though the error is caught": [
      { before: "try { NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(null!); } catch {}" },
      "throws",
      "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(null!)",
    ],
    "a throw through a finally": [
      { before: 'try { if (filter.SendQueue.Head) throw new Error("no"); } finally { DbgPrint(filter.Lock); }' },
      "throws",
      'throw new Error("no");',
    ],
    "a throw of null": [{ before: "if (filter.SendQueue.Head) throw null;" }, "throws", "throw null;"],
    "a throw at the top level": [{ top: 'JSON.parse("{");' }, "throws", 'JSON.parse("{")'],
    "a recursion without end": [
      { top: "function down(n: number): number { return down(n + 1) + 1; }", before: "down(0);" },
      "out-of-stack",
      "down(n + 1)",
    ],
  },
});

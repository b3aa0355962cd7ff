import type { Rule } from "./rule.js";

const BY_HAND = "only the static rules were applied to that code; review its work on the queue by hand";

/** Why, unless the facts say, and what to add. */
const REASONS: Record<string, [why: string, cure?: string]> = {
  idle: ["The filter passed on or completed every send at once, so there was never one to cancel."],
  restart: [
    "The restart never finished, so no send could come.",
    "finish the restart, with NDIS_STATUS_SUCCESS or NdisFRestartComplete",
  ],
  miniport: [
    "A miniport needs its hardware, so only the static rules were applied.",
    "review by hand that Head and Tail stay right, and what a race can do; or turn this warning off in the config",
  ],
  "no-entry": [
    "No file of the driver has a DriverEntry that registers a filter.",
    "list that file in the driver's project, or put it in this folder",
  ],
  size: ["", "give the value with -D, or its header's folder with -I"],
  unknown: ["", `define what is missing, or go round it, under #ifdef NDIS_CHECK. As it is, ${BY_HAND}`],
};

export const notRun: Rule<"not-run"> = {
  id: "not-run",
  severity: "warning",
  summary: "Let the simulator reach the cancel handler's work on the queue.",
  page: {
    checks:
      "If the cancel handler of a whole filter or a miniport has code that reads IDs or completes lists, the simulator was able to take it there.",
    why: "A handler that only ever met an empty queue has not been tested, and its pass says nothing of matching, unlinking or completing.",
    wrong: "const module: Module = { handle, holding: false }; // only a request from outside sets it",
    right: "const module: Module = { handle, holding: true };",
  },
  messages: {
    "not-run": {
      text: ({ name, role }) =>
        role
          ? `${name} was not run to its end`
          : `${name} has code for a queue, and the simulator could not take it there`,
      note: ({ detail = "idle", other }) => other ?? REASONS[detail]![0],
      help: ({ detail = "idle" }, spell) => REASONS[detail]![1] ?? spell.switchOn,
    },
  },
};

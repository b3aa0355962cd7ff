import type { NotRunFault, Obstacle } from "../src/results/faults.js";
import type { Spellings } from "../src/results/language.js";
import type { Rule } from "./rule.js";

const BY_HAND = "only the static rules were applied to that code; review its work on the queue by hand";

function noteOn(obstacle: Obstacle): string {
  switch (obstacle.cause) {
    case "idle":
      return "The filter passed on or completed every send at once, so there was never one to cancel.";
    case "restart":
      return "The restart never finished, so no send could come.";
    case "miniport":
      return "A miniport needs its hardware, so only the static rules were applied.";
    case "no-entry":
      return "No file of the driver has a DriverEntry that registers a filter.";
    case "size":
    case "unknown":
      return obstacle.explanation;
  }
}

function cureFor({ cause }: Obstacle, spell: Spellings): string {
  switch (cause) {
    case "idle":
      return spell.switchOn;
    case "restart":
      return "finish the restart, with NDIS_STATUS_SUCCESS or NdisFRestartComplete";
    case "miniport":
      return "review by hand that Head and Tail stay right, and what a race can do; or turn this warning off in the config";
    case "no-entry":
      return "list that file in the driver's project, or put it in this folder";
    case "size":
      return "give the value with -D, or its header's folder with -I";
    case "unknown":
      return `define what is missing, or go round it, under #ifdef NDIS_CHECK. As it is, ${BY_HAND}`;
  }
}

export const notRun: Rule<"not-run", NotRunFault> = {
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
      text: ({ handler, obstacle }) =>
        obstacle.cause === "unknown" && obstacle.isCutShort
          ? `${handler} was not run to its end`
          : `${handler} has code for a queue, and the simulator could not take it there`,
      note: ({ obstacle }) => noteOn(obstacle),
      help: ({ obstacle }, spell) => cureFor(obstacle, spell),
    },
  },
};

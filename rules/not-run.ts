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
    case "breakdown":
      return "The filter crashes or hangs before it has held a send.";
    case "miniport":
      return "A miniport needs its hardware, so only the static rules were applied.";
    case "no-entry":
      return "No file of the driver has a DriverEntry that registers a filter.";
    case "size":
    case "unknown":
    case "outside":
    case "given-up":
    case "path":
    case "guess":
    case "tool":
    case "language":
      return obstacle.explanation;
  }
}

function cureFor({ cause }: Obstacle, spell: Spellings): string {
  switch (cause) {
    case "idle":
      return spell.switchOn;
    case "restart":
      return "finish the restart, with NDIS_STATUS_SUCCESS or NdisFRestartComplete";
    case "breakdown":
      return "mend that first, and check again";
    case "guess":
      return "give the define with -D, or the header's folder with -I, or put them in the config";
    case "path":
      return "review by hand what the handler does from there on";
    case "miniport":
      return "review by hand that the queue stays whole, and what a race can do; or turn this warning off in the config";
    case "no-entry":
      return "list that file in the driver's project, or put it in this folder";
    case "size":
      return "give the value with -D, or its header's folder with -I";
    case "given-up":
      return "define what is missing, or go round it, under #ifdef NDIS_CHECK";
    case "unknown":
      return `define what is missing, or go round it, under #ifdef NDIS_CHECK. As it is, ${BY_HAND}`;
    case "outside":
      return "list the file that defines that function in the driver's project, or define a stand-in for it under #ifdef NDIS_CHECK";
    case "tool":
      return "install it, and check again; or turn this warning off in the config";
    case "language":
      return "move the handler and its helpers to a .c file, or review them by hand; or turn this warning off in the config";
  }
}

function whatWasLeft({ handler, obstacle, isOfSendPath }: NotRunFault): string {
  switch (obstacle.cause) {
    case "tool":
    case "language":
      return `${handler} was not checked`;
    case "outside":
    case "given-up":
    case "path":
    case "guess":
      return `${handler} could not be judged in full`;
    case "unknown":
      if (obstacle.isCutShort) return `${handler} was not run to its end`;
      break;
    case "idle":
    case "restart":
    case "breakdown":
    case "miniport":
    case "no-entry":
    case "size":
      break;
  }
  if (isOfSendPath) return "The send path has code that would keep a list, and the simulator could not take it there";
  return `${handler} has code for a queue, and the simulator could not take it there`;
}

export const notRun: Rule<"not-run", NotRunFault> = {
  id: "not-run",
  severity: "warning",
  summary: "Part of the check was not done.",
  page: {
    checks:
      "Nothing was passed over. If the cancel handler has code that reads IDs or completes lists, or the send path has code that would keep a list, the simulator was able to take it there. No scenario was given up, and no outside call kept a step, a lock or the IRQL from being judged. A file that has a handler could be read: in C, that needs Clang, and code that is not C++. The warning stands beside errors too.",
    why: "A handler that only ever met an empty queue has not been tested, and its pass says nothing of matching, unlinking or completing.",
    wrong: "const module: Module = { handle, holding: false }; // only a request from outside sets it",
    right: "const module: Module = { handle, holding: true };",
  },
  messages: {
    "not-run": {
      text: whatWasLeft,
      note: ({ obstacle }) => noteOn(obstacle),
      help: ({ obstacle }, spell) => cureFor(obstacle, spell),
    },
  },
};

import type { LifeCycleFault } from "../src/results/faults.js";
import { statusName } from "../src/results/status.js";
import type { Rule } from "./rule.js";

export const lifeCycle: Rule<"life-cycle", LifeCycleFault> = {
  id: "life-cycle",
  severity: "warning",
  summary: "Finish each pause and restart once, and leave nothing behind at the detach.",
  page: {
    checks:
      "A whole filter's pause succeeds, and finishes once: by returning NDIS_STATUS_SUCCESS, or by returning NDIS_STATUS_PENDING and calling NdisFPauseComplete. It finishes only when the filter's own sends are back, and the filter sends no more of them. A restart that pends is completed, and the module then takes sends again. After the detach, no timer is armed and no list of the filter's own is left.",
    why: "NDIS pauses the whole stack whenever a driver joins or leaves it, and waits for each module. Once a module is detached its memory is freed, and a late completion or timer runs on what is left.",
    wrong: "module.pausing = true;\nreturn NDIS_STATUS_SUCCESS; // with lists of its own still below",
    right:
      "module.pausing = true;\nif (module.ownBelow > 0) NdisWaitEvent(module.allBack, 0);\nreturn NDIS_STATUS_SUCCESS;",
  },
  messages: {
    "pause-fails": {
      text: ({ status }) => `The pause handler returns ${statusName(status)}, but a pause cannot fail`,
      help: "return NDIS_STATUS_SUCCESS, or NDIS_STATUS_PENDING and call NdisFPauseComplete later",
    },
    "pause-twice": {
      text: "A pause is finished twice, or when none is under way",
      help: "call NdisFPauseComplete once, and only for a pause whose handler returns NDIS_STATUS_PENDING",
      group: "twice",
    },
    "never-finished": {
      text: ({ role }) => `The ${role} handler returns NDIS_STATUS_PENDING, and the ${role} is never completed`,
      note: "NDIS waits for it for ever.",
      help: ({ role }) =>
        `call ${role === "pause" ? "NdisFPauseComplete" : "NdisFRestartComplete"} on every path, also when there is nothing to wait for`,
    },
    "own-below": {
      text: ({ list }) => `The pause finishes while ${list}, a send of the filter's own, is still below`,
      help: "count the filter's own sends, and wait for the last, or return NDIS_STATUS_PENDING and finish the pause when it is back",
      group: "below",
      explains: ["sends-when-paused"],
    },
    "sends-when-paused": {
      text: ({ list }) => `${list}, a list of the filter's own, is sent down after the pause has finished`,
      help: "stop the timers in the pause handler, and test for a pause before sending",
      group: "sends",
    },
    "refuses-all": {
      text: ({ status }) => `After a pause and a restart, the module refuses every send, with ${statusName(status)}`,
      help: "undo in the restart handler what the pause handler does",
    },
    "timer-left": {
      text: "A timer is still armed when its module has been detached",
      label: "it was last armed here",
      help: "call NdisCancelTimerObject in the pause or detach handler, and do not arm it again after that",
      group: "timer",
    },
    "list-left": {
      text: ({ list }) => `${list}, a list of the filter's own, has not been freed when its module is detached`,
      label: ({ list }) => `${list} is allocated here`,
      help: "free each such list when it comes back or is cancelled, and any that are kept for reuse in the detach handler",
      group: "list",
      isShared: true,
    },
  },
};

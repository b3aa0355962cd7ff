import { filter, PARTS, PROBING } from "../support/filters.js";
import { ruleTable } from "../support/handlers.js";

const probing = (changes) => filter({ ...PROBING, ...changes });
const PENDING = "return NDIS_STATUS_PENDING;";

ruleTable("life-cycle", {
  valid: {
    "a filter with nothing of its own": filter(),
    "a pause that polls": probing(),
    "a pause that stalls": probing({ paused: PROBING.paused.replace("NdisMSleep(1000)", "NdisStallExecution(20)") }),
    "a pause that waits": probing({
      paused: `NdisResetEvent(m.allBack); if (m.own > 0) NdisWaitEvent(m.allBack, 0); ${PARTS.paused}`,
    }),
    "a pause that waits a little at a time": probing({
      paused: `NdisResetEvent(m.allBack); while (m.own > 0 && !NdisWaitEvent(m.allBack, 5)); ${PARTS.paused}`,
    }),
    "a pause that pends": probing({
      complete: PROBING.complete.replace("NdisSetEvent(m.allBack)", "NdisFPauseComplete(m.handle)"),
      paused: `if (m.own > 0) ${PENDING} ${PARTS.paused}`,
    }),
    "a pause that is completed before it pends": filter({ paused: `NdisFPauseComplete(m.handle); ${PENDING}` }),
    "a restart that is completed before it pends": filter({
      restart: `m.paused = false; NdisFRestartComplete(m.handle, NDIS_STATUS_SUCCESS); ${PENDING}`,
    }),
  },
  invalid: {
    "a pause that fails": [filter({ paused: "return NDIS_STATUS_FAILURE;" }), "pause-fails", "Pause"],
    "a pause that is finished both ways": [
      filter({ paused: `NdisFPauseComplete(m.handle); ${PARTS.paused}` }),
      "pause-twice",
      "Pause",
    ],
    "a pause that pends for ever": [filter({ paused: PENDING }), "never-finished", "Pause"],
    "a pause that does not wait": [probing({ paused: PARTS.paused }), "own-below", "Pause"],
    "a restart that leaves the module paused": [
      filter({ fields: "starts: 0,", restart: `if (m.starts++ === 0) m.paused = false; ${PARTS.paused}` }),
      "refuses-all",
      "Restart",
    ],
    "a timer that arms itself for ever": [
      filter({
        tick: `${PARTS.tick} NdisSetTimerObject(m.timer, 7);`,
        pause: PARTS.pause.replace("NdisCancelTimerObject(m.timer);", ""),
      }),
      "timer-left",
      "NdisSetTimerObject(m.timer, 7)",
    ],
    "a list of its own that is never freed": [
      probing({ complete: PROBING.complete.replace("NdisFreeNetBufferList(nbl);", "") }),
      "list-left",
      "NdisAllocateNetBufferList(m.handle)",
    ],
  },
});

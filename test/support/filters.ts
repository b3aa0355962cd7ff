// Builds whole filters from a few lines.
import { IMPORTS } from "./handlers.js";

/** A filter that holds each send until its timer fires. A test replaces one or two parts. */
export const PARTS = {
  top: "",
  fields: "",
  queue: "[] as NET_BUFFER_LIST[]",
  put: "m.queue.push(nbl);",
  takeAll: "m.queue.splice(0)",
  send: "for (const nbl of split(chain)) { if (m.paused) giveBack(m, [nbl], NDIS_STATUS_PAUSED); else hold(m, nbl); }",
  hold: "locked(m, () => put(m, nbl)); NdisSetTimerObject(m.timer, 10);",
  tick: "for (const nbl of locked(m, () => takeAll(m))) NdisFSendNetBufferLists(m.handle, nbl, 0, 0);",
  complete: "NdisFSendNetBufferListsComplete(m.handle, chain, 0);",
  before: "",
  restart: "m.paused = false; return NDIS_STATUS_SUCCESS;",
  pause:
    "m.paused = true; NdisCancelTimerObject(m.timer); giveBack(m, locked(m, () => takeAll(m)), NDIS_STATUS_PAUSED);",
  paused: "return NDIS_STATUS_SUCCESS;",
  detach: "",
};

/** The changes for a filter that also sends a list of its own on each tick, and counts those in `own`. */
export const PROBING = {
  fields: "own: 0, allBack: NdisInitializeEvent(),",
  tick: `locked(m, () => m.own++); NdisFSendNetBufferLists(m.handle, NdisAllocateNetBufferList(m.handle), 0, 0); ${PARTS.tick}`,
  complete: `for (const nbl of split(chain)) {
    if (nbl.SourceHandle !== m.handle) { NdisFSendNetBufferListsComplete(m.handle, nbl, 0); continue; }
    NdisFreeNetBufferList(nbl);
    if (locked(m, () => --m.own === 0 && m.paused)) NdisSetEvent(m.allBack);
  }`,
  paused: "while (m.own > 0) NdisMSleep(1000); return NDIS_STATUS_SUCCESS;",
};

export function filter(changes = {}) {
  const parts = { ...PARTS, ...changes };
  return `${IMPORTS}${parts.top}
function create(handle: NDIS_HANDLE) {
  const timer = NdisAllocateTimerObject(handle, (): void => Tick(m));
  const m = { handle, timer, lock: NdisAllocateSpinLock(), paused: true as boolean, ${parts.fields} queue: ${parts.queue} };
  return m;
}
type Module = ReturnType<typeof create>;
function locked<T>(m: Module, run: () => T): T {
  NdisAcquireSpinLock(m.lock);
  const result = run();
  NdisReleaseSpinLock(m.lock);
  return result;
}
function split(chain: PNET_BUFFER_LIST): NET_BUFFER_LIST[] {
  const lists: NET_BUFFER_LIST[] = [];
  for (let nbl = chain; nbl; nbl = nbl.Next) lists.push(nbl);
  for (const nbl of lists) nbl.Next = null;
  return lists;
}
function giveBack(m: Module, lists: NET_BUFFER_LIST[], status: number): void {
  for (const nbl of lists) {
    nbl.Status = status;
    NdisFSendNetBufferListsComplete(m.handle, nbl, 0);
  }
}
function put(m: Module, nbl: NET_BUFFER_LIST): void { ${parts.put} }
function takeAll(m: Module): NET_BUFFER_LIST[] { return ${parts.takeAll}; }
function hold(m: Module, nbl: NET_BUFFER_LIST): void { ${parts.hold} }
function Tick(m: Module): void { ${parts.tick} }
function Send(m: Module, chain: NET_BUFFER_LIST): void { ${parts.send} }
function Complete(m: Module, chain: NET_BUFFER_LIST): void { ${parts.complete} }
function Restart(m: Module): number { ${parts.restart} }
function Pause(m: Module): number { ${parts.pause} ${parts.paused} }
function Detach(m: Module): void { ${parts.detach} }
/** @_Use_decl_annotations_ */
const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Module> = (m, CancelId) => {
  const matches: NET_BUFFER_LIST[] = [];
  ${parts.before}
  locked(m, () => {
    for (const nbl of takeAll(m)) {
      if (NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId) matches.push(nbl);
      else put(m, nbl);
    }
  });
  giveBack(m, matches, NDIS_STATUS_SEND_ABORTED);
  NdisFCancelSendNetBufferLists(m.handle, CancelId);
};
export const DriverEntry = (driver: object) =>
  NdisFRegisterFilterDriver<Module>(driver, null, {
    AttachHandler: (handle) => NdisFSetAttributes(handle, create(handle)),
    RestartHandler: Restart,
    PauseHandler: Pause,
    DetachHandler: Detach,
    SendNetBufferListsHandler: Send,
    SendNetBufferListsCompleteHandler: Complete,
    CancelSendNetBufferListsHandler: Cancel,
  });
`;
}

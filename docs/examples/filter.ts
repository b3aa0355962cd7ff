// A whole filter that holds every send until its timer fires.
import * as ndis from "ndis-check/ndis";

interface Module {
  handle: ndis.NDIS_HANDLE;
  lock: ndis.NDIS_SPIN_LOCK;
  timer: ndis.NDIS_TIMER;
  waiting: ndis.NET_BUFFER_LIST[];
}

/** Takes the wanted lists out of the queue. The caller then owns them, and needs no lock. */
function take(module: Module, wanted: (nbl: ndis.NET_BUFFER_LIST) => boolean): ndis.NET_BUFFER_LIST[] {
  ndis.NdisAcquireSpinLock(module.lock);
  try {
    const taken = module.waiting.filter(wanted);
    module.waiting = module.waiting.filter((nbl) => !wanted(nbl));
    return taken;
  } finally {
    ndis.NdisReleaseSpinLock(module.lock);
  }
}

function giveBack(module: Module, lists: ndis.NET_BUFFER_LIST[], status: ndis.NDIS_STATUS): void {
  for (const nbl of lists) {
    nbl.Status = status;
    ndis.NdisFSendNetBufferListsComplete(module.handle, nbl, 0);
  }
}

const Attach: ndis.FILTER_ATTACH = (handle) => {
  const timer = ndis.NdisAllocateTimerObject(handle, () => {
    for (const nbl of take(module, () => true)) ndis.NdisFSendNetBufferLists(handle, nbl, 0, 0);
  });
  const module: Module = { handle, timer, lock: ndis.NdisAllocateSpinLock(), waiting: [] };
  return ndis.NdisFSetAttributes(handle, module);
};

const Send: ndis.FILTER_SEND_NET_BUFFER_LISTS<Module> = (module, chain) => {
  ndis.NdisAcquireSpinLock(module.lock);
  for (let nbl: ndis.PNET_BUFFER_LIST = chain, next: ndis.PNET_BUFFER_LIST; nbl; nbl = next) {
    next = nbl.Next;
    nbl.Next = null;
    module.waiting.push(nbl);
  }
  ndis.NdisReleaseSpinLock(module.lock);
  ndis.NdisSetTimerObject(module.timer, 10);
};

/** @_Use_decl_annotations_ */
const Cancel: ndis.FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Module> = (module, CancelId) => {
  const matches = take(module, (nbl) => ndis.NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId);
  giveBack(module, matches, ndis.NDIS_STATUS_SEND_ABORTED);
  ndis.NdisFCancelSendNetBufferLists(module.handle, CancelId);
};

const Pause: ndis.FILTER_PAUSE<Module> = (module) => {
  ndis.NdisCancelTimerObject(module.timer);
  const all = take(module, () => true);
  giveBack(module, all, ndis.NDIS_STATUS_PAUSED);
  return ndis.NDIS_STATUS_SUCCESS;
};

export const DriverEntry: ndis.DRIVER_INITIALIZE = (DriverObject) =>
  ndis.NdisFRegisterFilterDriver<Module>(DriverObject, null, {
    AttachHandler: Attach,
    PauseHandler: Pause,
    SendNetBufferListsHandler: Send,
    SendNetBufferListsCompleteHandler: (module, chain, flags) =>
      ndis.NdisFSendNetBufferListsComplete(module.handle, chain, flags),
    CancelSendNetBufferListsHandler: Cancel,
  });

// A handler that keeps the contract.
import {
  NDIS_GET_NET_BUFFER_LIST_CANCEL_ID,
  NDIS_STATUS_SEND_ABORTED,
  NdisAcquireSpinLock,
  NdisFCancelSendNetBufferLists,
  NdisFSendNetBufferListsComplete,
  NdisReleaseSpinLock,
  InsertTailQueue,
  type FILTER_CANCEL_SEND_NET_BUFFER_LISTS,
  type NBL_QUEUE,
  type PNET_BUFFER_LIST,
} from "ndis-check/ndis";

/** @_Use_decl_annotations_ */
export const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = (filter, CancelId) => {
  const queue = filter.SendQueue;
  const aborted: NBL_QUEUE = { Head: null, Tail: null };
  let kept: PNET_BUFFER_LIST = null;

  NdisAcquireSpinLock(filter.Lock);
  for (let nbl = queue.Head, next; nbl; nbl = next) {
    next = nbl.Next;
    if (NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) !== CancelId) {
      kept = nbl;
      continue;
    }
    if (kept) kept.Next = next;
    else queue.Head = next;
    nbl.Status = NDIS_STATUS_SEND_ABORTED;
    InsertTailQueue(aborted, nbl);
  }
  queue.Tail = kept;
  NdisReleaseSpinLock(filter.Lock);

  if (aborted.Head) NdisFSendNetBufferListsComplete(filter.FilterHandle, aborted.Head, 0);
  NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);
};

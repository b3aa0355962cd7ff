#include <ndis-check.h>

FILTER_CANCEL_SEND_NET_BUFFER_LISTS Cancel;

_Use_decl_annotations_
VOID Cancel(NDIS_HANDLE Context, PVOID CancelId)
{
    PFILTER_MODULE Filter = Context;
    NBL_QUEUE Kept = { 0 }, Aborted = { 0 };
    PNET_BUFFER_LIST Nbl;

    NdisAcquireSpinLock(&Filter->Lock);
    while ((Nbl = RemoveHeadQueue(&Filter->SendQueue)) != NULL) {
        ULONG Id = PtrToUlong(NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(Nbl));

        if (Id == PtrToUlong(CancelId)) Nbl->Status = NDIS_STATUS_SEND_ABORTED;
        InsertTailQueue(Id == PtrToUlong(CancelId) ? &Aborted : &Kept, Nbl);
    }
    Filter->SendQueue = Kept;
    NdisReleaseSpinLock(&Filter->Lock);

    if (Aborted.Head) NdisFSendNetBufferListsComplete(Filter->FilterHandle, Aborted.Head, 0);
    NdisFCancelSendNetBufferLists(Filter->FilterHandle, CancelId);
}

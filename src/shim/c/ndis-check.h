// The standard module context, for a lone handler in C. It needs nothing but <ndis.h>.
#pragma once
#include "ndis.h"

// Lists chained through Next. Empty: both NULL. Otherwise Tail is the last list, and its Next is NULL.
typedef struct _NBL_QUEUE {
    PNET_BUFFER_LIST Head;
    PNET_BUFFER_LIST Tail;
} NBL_QUEUE, *PNBL_QUEUE;

// What FilterModuleContext points at. The send path shares SendQueue, under Lock.
typedef struct _FILTER_MODULE {
    NDIS_HANDLE FilterHandle;
    NDIS_SPIN_LOCK Lock;
    NBL_QUEUE SendQueue;
} FILTER_MODULE, *PFILTER_MODULE;

static __inline BOOLEAN IsQueueEmpty(const NBL_QUEUE *Queue)
{
    return Queue->Head == NULL;
}

// Appends one list and sets its Next to NULL.
static __inline VOID InsertTailQueue(PNBL_QUEUE Queue, PNET_BUFFER_LIST Nbl)
{
    Nbl->Next = NULL;
    if (Queue->Tail != NULL) Queue->Tail->Next = Nbl;
    else Queue->Head = Nbl;
    Queue->Tail = Nbl;
}

// Takes the first list off and sets its Next to NULL. NULL when the queue is empty.
static __inline PNET_BUFFER_LIST RemoveHeadQueue(PNBL_QUEUE Queue)
{
    PNET_BUFFER_LIST nbl = Queue->Head;
    if (nbl == NULL) return NULL;
    Queue->Head = nbl->Next;
    if (Queue->Head == NULL) Queue->Tail = NULL;
    nbl->Next = NULL;
    return nbl;
}

// The IRQL, and every kind of lock.

VOID KeRaiseIrql(KIRQL NewIrql, PKIRQL OldIrql) { *OldIrql = NdisCheckRaise(NewIrql); }
KIRQL KeRaiseIrqlToDpcLevel(VOID) { return NdisCheckRaise(DISPATCH_LEVEL); }
VOID (PAGED_CODE)(VOID) {}
VOID KeBugCheckEx(ULONG Code, ULONG_PTR First, ULONG_PTR Second, ULONG_PTR Third, ULONG_PTR Fourth) { NdisCheckCrash("it calls KeBugCheckEx"); }

VOID NdisAllocateSpinLock(PNDIS_SPIN_LOCK Lock) { Lock->SpinLock = 0; }
VOID NdisFreeSpinLock(PNDIS_SPIN_LOCK Lock) {}
VOID NdisAcquireSpinLock(PNDIS_SPIN_LOCK Lock) { Lock->OldIrql = NdisCheckAcquire(__func__, Lock, 0); }
VOID NdisReleaseSpinLock(PNDIS_SPIN_LOCK Lock) { NdisCheckRelease(__func__, Lock, 0, Lock->OldIrql); }
VOID NdisDprAcquireSpinLock(PNDIS_SPIN_LOCK Lock) { NdisCheckAcquire(__func__, Lock, AT_DISPATCH); }
VOID NdisDprReleaseSpinLock(PNDIS_SPIN_LOCK Lock) { NdisCheckRelease(__func__, Lock, AT_DISPATCH, DISPATCH_LEVEL); }

VOID KeInitializeSpinLock(PKSPIN_LOCK Lock) { *Lock = 0; }
VOID KeAcquireSpinLock(PKSPIN_LOCK Lock, PKIRQL OldIrql) { *OldIrql = NdisCheckAcquire(__func__, Lock, 0); }
KIRQL KeAcquireSpinLockRaiseToDpc(PKSPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, 0); }
VOID KeReleaseSpinLock(PKSPIN_LOCK Lock, KIRQL NewIrql) { NdisCheckRelease(__func__, Lock, 0, NewIrql); }
VOID KeAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock) { NdisCheckAcquire(__func__, Lock, AT_DISPATCH); }
VOID KeReleaseSpinLockFromDpcLevel(PKSPIN_LOCK Lock) { NdisCheckRelease(__func__, Lock, AT_DISPATCH, DISPATCH_LEVEL); }

VOID KeAcquireInStackQueuedSpinLock(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle)
{
    Handle->LockQueue.Lock = Lock;
    Handle->OldIrql = NdisCheckAcquire(__func__, Lock, 0);
}

VOID KeAcquireInStackQueuedSpinLockAtDpcLevel(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle)
{
    Handle->LockQueue.Lock = Lock;
    NdisCheckAcquire(__func__, Lock, AT_DISPATCH);
}

VOID KeReleaseInStackQueuedSpinLock(PKLOCK_QUEUE_HANDLE Handle) { NdisCheckRelease(__func__, Handle->LockQueue.Lock, 0, Handle->OldIrql); }
VOID KeReleaseInStackQueuedSpinLockFromDpcLevel(PKLOCK_QUEUE_HANDLE Handle) { NdisCheckRelease(__func__, Handle->LockQueue.Lock, AT_DISPATCH, DISPATCH_LEVEL); }

KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, NESTS); }
KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, NESTS | SHARED); }
VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL OldIrql) { NdisCheckRelease(__func__, Lock, NESTS, OldIrql); }
VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL OldIrql) { NdisCheckRelease(__func__, Lock, NESTS, OldIrql); }

PNDIS_RW_LOCK_EX NdisAllocateRWLock(NDIS_HANDLE Handle) { return NdisCheckAllocate(sizeof(KSPIN_LOCK), TRUE); }
VOID NdisFreeRWLock(PNDIS_RW_LOCK_EX Lock) { NdisCheckFree(Lock); }

VOID NdisAcquireRWLockRead(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags)
{
    if (Flags & NDIS_RWL_AT_DISPATCH_LEVEL) NdisCheckLevel("NdisAcquireRWLockRead with NDIS_RWL_AT_DISPATCH_LEVEL", DISPATCH_LEVEL, HIGH_LEVEL);
    State->OldIrql = NdisCheckAcquire(__func__, Lock, NESTS | SHARED);
}

VOID NdisAcquireRWLockWrite(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags)
{
    if (Flags & NDIS_RWL_AT_DISPATCH_LEVEL) NdisCheckLevel("NdisAcquireRWLockWrite with NDIS_RWL_AT_DISPATCH_LEVEL", DISPATCH_LEVEL, HIGH_LEVEL);
    State->OldIrql = NdisCheckAcquire(__func__, Lock, NESTS);
}

VOID NdisReleaseRWLock(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State) { NdisCheckRelease(__func__, Lock, NESTS, State->OldIrql); }

VOID NdisInitializeReadWriteLock(PNDIS_RW_LOCK Lock) { Lock->SpinLock = 0; }
VOID NdisAcquireReadWriteLock(PNDIS_RW_LOCK Lock, BOOLEAN Write, PLOCK_STATE State) { State->OldIrql = NdisCheckAcquire(__func__, Lock, Write ? NESTS : NESTS | SHARED); }
VOID NdisReleaseReadWriteLock(PNDIS_RW_LOCK Lock, PLOCK_STATE State) { NdisCheckRelease(__func__, Lock, NESTS, State->OldIrql); }

// Each takes the lock for itself, and returns what was at that end of the list, or NULL.
#define UNDER_LOCK(End, Work) \
    KIRQL old = NdisCheckAcquire("KeAcquireSpinLock", Lock, 0); \
    PLIST_ENTRY end = Head->End == Head ? NULL : Head->End; \
    Work; \
    NdisCheckRelease("KeReleaseSpinLock", Lock, 0, old); \
    return end;
PLIST_ENTRY ExInterlockedInsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock) { UNDER_LOCK(Flink, InsertHeadList(Head, Entry)) }
PLIST_ENTRY ExInterlockedInsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock) { UNDER_LOCK(Blink, InsertTailList(Head, Entry)) }
PLIST_ENTRY ExInterlockedRemoveHeadList(PLIST_ENTRY Head, PKSPIN_LOCK Lock) { UNDER_LOCK(Flink, if (end) RemoveHeadList(Head)) }

// A mutex is only held to its IRQL, since no cancel handler may take one.
VOID ExInitializeFastMutex(PFAST_MUTEX Mutex) {}
VOID ExAcquireFastMutex(PFAST_MUTEX Mutex) {}
VOID ExReleaseFastMutex(PFAST_MUTEX Mutex) {}

// The lowest bit says that it is running down, and the rest counts those who hold it.
VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count = 0; }
VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count = 0; }
VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count -= 2; }

BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Rundown)
{
    if (Rundown->Count & 1) return FALSE;
    Rundown->Count += 2;
    return TRUE;
}

VOID ExWaitForRundownProtectionRelease(PEX_RUNDOWN_REF Rundown)
{
    Rundown->Count |= 1;
    NdisCheckWait(__func__, (LONG *)&Rundown->Count, 1, 0);
}

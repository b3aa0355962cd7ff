// The IRQL, processors, and the locks that spin.

VOID KeRaiseIrql(KIRQL NewIrql, PKIRQL OldIrql) { *OldIrql = NdisCheckRaise(NewIrql); }
KIRQL KfRaiseIrql(KIRQL NewIrql) { return NdisCheckRaise(NewIrql); }
KIRQL KeRaiseIrqlToDpcLevel(VOID) { return NdisCheckRaise(DISPATCH_LEVEL); }
VOID (PAGED_CODE)(VOID) {}
VOID KeBugCheckEx(ULONG Code, ULONG_PTR First, ULONG_PTR Second, ULONG_PTR Third, ULONG_PTR Fourth) { NdisCheckCrash("it calls KeBugCheckEx"); }
VOID RtlFailFast(ULONG Code) { NdisCheckCrash("it calls RtlFailFast"); }

// There is one group, with a processor for each of the calls that a scenario can have running at once.
#define PROCESSORS 4
ULONG KeGetCurrentProcessorIndex(VOID) { return NdisCheckProcessor(PROCESSORS); }
ULONG KeGetCurrentProcessorNumber(VOID) { return NdisCheckProcessor(PROCESSORS); }
ULONG KeGetProcessorIndexFromNumber(PPROCESSOR_NUMBER Number) { return Number->Number; }
ULONG KeQueryActiveProcessorCountEx(USHORT Group) { return Group == 0 || Group == ALL_PROCESSOR_GROUPS ? PROCESSORS : 0; }
ULONG KeQueryMaximumProcessorCountEx(USHORT Group) { return KeQueryActiveProcessorCountEx(Group); }
ULONG KeQueryMaximumProcessorCount(VOID) { return PROCESSORS; }

ULONG KeQueryActiveProcessorCount(PKAFFINITY Active)
{
    if (Active) *Active = (1 << PROCESSORS) - 1;
    return PROCESSORS;
}

NTSTATUS KeGetProcessorNumberFromIndex(ULONG Index, PPROCESSOR_NUMBER Number)
{
    if (Index >= PROCESSORS) return STATUS_INVALID_PARAMETER;
    *Number = (PROCESSOR_NUMBER){ .Number = Index };
    return STATUS_SUCCESS;
}

ULONG KeGetCurrentProcessorNumberEx(PPROCESSOR_NUMBER Number)
{
    ULONG index = NdisCheckProcessor(PROCESSORS);
    if (Number) *Number = (PROCESSOR_NUMBER){ .Number = index };
    return index;
}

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
KIRQL KeAcquireSpinLockForDpc(PKSPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, 0); }
VOID KeReleaseSpinLockForDpc(PKSPIN_LOCK Lock, KIRQL OldIrql) { NdisCheckRelease(__func__, Lock, 0, OldIrql); }
BOOLEAN KeTestSpinLock(PKSPIN_LOCK Lock) { return !NdisCheckIsHeld(Lock); }

BOOLEAN KeTryToAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock)
{
    if (NdisCheckIsHeld(Lock)) return FALSE;
    NdisCheckAcquire(__func__, Lock, AT_DISPATCH);
    return TRUE;
}

static KSPIN_LOCK CancelLock;
VOID IoAcquireCancelSpinLock(PKIRQL OldIrql) { *OldIrql = NdisCheckAcquire(__func__, &CancelLock, 0); }
VOID IoReleaseCancelSpinLock(KIRQL OldIrql) { NdisCheckRelease(__func__, &CancelLock, 0, OldIrql); }

// A handle is a processor's place in the line for the lock, so it is in use from before the lock is held.
#define QUEUED(Acquire, Release, How) \
    VOID Acquire(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle) \
    { \
        NdisCheckQueueHandle(Handle, TRUE); \
        Handle->OldIrql = NdisCheckAcquire(__func__, Lock, How); \
        Handle->LockQueue.Lock = Lock; \
    } \
    VOID Release(PKLOCK_QUEUE_HANDLE Handle) \
    { \
        NdisCheckQueueHandle(Handle, FALSE); \
        NdisCheckRelease(__func__, Handle->LockQueue.Lock, How, Handle->OldIrql); \
    }
QUEUED(KeAcquireInStackQueuedSpinLock, KeReleaseInStackQueuedSpinLock, 0)
QUEUED(KeAcquireInStackQueuedSpinLockForDpc, KeReleaseInStackQueuedSpinLockForDpc, 0)
QUEUED(KeAcquireInStackQueuedSpinLockAtDpcLevel, KeReleaseInStackQueuedSpinLockFromDpcLevel, AT_DISPATCH)

KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, 0); }
KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock) { return NdisCheckAcquire(__func__, Lock, SHARED); }
VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL OldIrql) { NdisCheckRelease(__func__, Lock, 0, OldIrql); }
VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL OldIrql) { NdisCheckRelease(__func__, Lock, 0, OldIrql); }
VOID ExAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock) { NdisCheckAcquire(__func__, Lock, AT_DISPATCH); }
VOID ExAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock) { NdisCheckAcquire(__func__, Lock, AT_DISPATCH | SHARED); }
VOID ExReleaseSpinLockExclusiveFromDpcLevel(PEX_SPIN_LOCK Lock) { NdisCheckRelease(__func__, Lock, AT_DISPATCH, DISPATCH_LEVEL); }
VOID ExReleaseSpinLockSharedFromDpcLevel(PEX_SPIN_LOCK Lock) { NdisCheckRelease(__func__, Lock, AT_DISPATCH, DISPATCH_LEVEL); }
// It fails whenever another processor waits to write, so a driver must be ready for that.
LOGICAL ExTryConvertSharedSpinLockExclusive(PEX_SPIN_LOCK Lock) { return FALSE; }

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
VOID NdisDprAcquireReadWriteLock(PNDIS_RW_LOCK Lock, BOOLEAN Write, PLOCK_STATE State) { NdisCheckAcquire(__func__, Lock, AT_DISPATCH | NESTS | (Write ? 0 : SHARED)); }
VOID NdisDprReleaseReadWriteLock(PNDIS_RW_LOCK Lock, PLOCK_STATE State) { NdisCheckRelease(__func__, Lock, AT_DISPATCH | NESTS, DISPATCH_LEVEL); }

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

PSINGLE_LIST_ENTRY ExInterlockedPushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry, PKSPIN_LOCK Lock)
{
    KIRQL old = NdisCheckAcquire("KeAcquireSpinLock", Lock, 0);
    PSINGLE_LIST_ENTRY first = Head->Next;
    PushEntryList(Head, Entry);
    NdisCheckRelease("KeReleaseSpinLock", Lock, 0, old);
    return first;
}

PSINGLE_LIST_ENTRY ExInterlockedPopEntryList(PSINGLE_LIST_ENTRY Head, PKSPIN_LOCK Lock)
{
    KIRQL old = NdisCheckAcquire("KeAcquireSpinLock", Lock, 0);
    PSINGLE_LIST_ENTRY first = PopEntryList(Head);
    NdisCheckRelease("KeReleaseSpinLock", Lock, 0, old);
    return first;
}

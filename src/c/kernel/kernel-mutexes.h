// The locks that wait, and rundown protection.
// No cancel handler may take one of these locks, so each is only held to its IRQL, and is always free.

VOID ExInitializeFastMutex(PFAST_MUTEX Mutex) {}
VOID ExAcquireFastMutex(PFAST_MUTEX Mutex) {}
VOID ExReleaseFastMutex(PFAST_MUTEX Mutex) {}
VOID ExAcquireFastMutexUnsafe(PFAST_MUTEX Mutex) {}
VOID ExReleaseFastMutexUnsafe(PFAST_MUTEX Mutex) {}
BOOLEAN ExTryToAcquireFastMutex(PFAST_MUTEX Mutex) { return TRUE; }
VOID KeInitializeGuardedMutex(PKGUARDED_MUTEX Mutex) {}
VOID KeAcquireGuardedMutex(PKGUARDED_MUTEX Mutex) {}
VOID KeReleaseGuardedMutex(PKGUARDED_MUTEX Mutex) {}
VOID KeAcquireGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex) {}
VOID KeReleaseGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex) {}
BOOLEAN KeTryToAcquireGuardedMutex(PKGUARDED_MUTEX Mutex) { return TRUE; }
VOID KeEnterCriticalRegion(VOID) {}
VOID KeLeaveCriticalRegion(VOID) {}
VOID KeEnterGuardedRegion(VOID) {}
VOID KeLeaveGuardedRegion(VOID) {}

VOID ExInitializePushLock(PEX_PUSH_LOCK Lock) {}
VOID ExAcquirePushLockExclusive(PEX_PUSH_LOCK Lock) {}
VOID ExAcquirePushLockShared(PEX_PUSH_LOCK Lock) {}
VOID ExReleasePushLockExclusive(PEX_PUSH_LOCK Lock) {}
VOID ExReleasePushLockShared(PEX_PUSH_LOCK Lock) {}

NTSTATUS ExInitializeResourceLite(PERESOURCE Resource) { return STATUS_SUCCESS; }
NTSTATUS ExDeleteResourceLite(PERESOURCE Resource) { return STATUS_SUCCESS; }
BOOLEAN ExAcquireResourceExclusiveLite(PERESOURCE Resource, BOOLEAN Wait) { return TRUE; }
BOOLEAN ExAcquireResourceSharedLite(PERESOURCE Resource, BOOLEAN Wait) { return TRUE; }
VOID ExReleaseResourceLite(PERESOURCE Resource) {}
VOID ExEnterCriticalRegionAndAcquireResourceExclusive(PERESOURCE Resource) {}
VOID ExReleaseResourceAndLeaveCriticalRegion(PERESOURCE Resource) {}

VOID KeInitializeMutex(PKMUTEX Mutex, ULONG Level) { KeInitializeEvent((PKEVENT)Mutex, NotificationEvent, TRUE); }
LONG KeReleaseMutex(PKMUTEX Mutex, BOOLEAN Wait) { return 0; }
NTSTATUS NDIS_WAIT_FOR_MUTEX(PNDIS_MUTEX Mutex) { return STATUS_SUCCESS; }
LONG NDIS_RELEASE_MUTEX(PNDIS_MUTEX Mutex) { return 0; }

// The lowest bit says that it is running down, and the rest counts those who hold it.
VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count = 0; }
VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count = 0; }
VOID ExRundownCompleted(PEX_RUNDOWN_REF Rundown) { Rundown->Count = 1; }
VOID ExReleaseRundownProtectionEx(PEX_RUNDOWN_REF Rundown, ULONG Count) { Rundown->Count -= 2 * Count; }
VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Rundown) { Rundown->Count -= 2; }

BOOLEAN ExAcquireRundownProtectionEx(PEX_RUNDOWN_REF Rundown, ULONG Count)
{
    if (Rundown->Count & 1) return FALSE;
    Rundown->Count += 2 * Count;
    return TRUE;
}

BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Rundown) { return ExAcquireRundownProtectionEx(Rundown, 1); }

VOID ExWaitForRundownProtectionRelease(PEX_RUNDOWN_REF Rundown)
{
    Rundown->Count |= 1;
    NdisCheckWait(__func__, (LONG *)&Rundown->Count, 1, 0);
}

PEX_RUNDOWN_REF_CACHE_AWARE ExAllocateCacheAwareRundownProtection(POOL_TYPE Type, ULONG Tag) { return NdisCheckAllocate(sizeof(EX_RUNDOWN_REF), TRUE); }
VOID ExFreeCacheAwareRundownProtection(PEX_RUNDOWN_REF_CACHE_AWARE Rundown) { NdisCheckFree(Rundown); }

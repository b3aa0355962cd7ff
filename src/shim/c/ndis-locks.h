// The kernel's spin locks, the locks that wait, and rundown protection.
#pragma once

typedef ULONG_PTR KSPIN_LOCK, *PKSPIN_LOCK;
typedef struct _KLOCK_QUEUE_HANDLE {
    struct { PVOID Next; PKSPIN_LOCK Lock; } LockQueue;
    KIRQL OldIrql;
} KLOCK_QUEUE_HANDLE, *PKLOCK_QUEUE_HANDLE;
VOID KeInitializeSpinLock(PKSPIN_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID KeAcquireSpinLock(PKSPIN_LOCK Lock, PKIRQL OldIrql);
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL KeAcquireSpinLockRaiseToDpc(PKSPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID KeReleaseSpinLock(PKSPIN_LOCK Lock, KIRQL NewIrql);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID KeAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID KeReleaseSpinLockFromDpcLevel(PKSPIN_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID KeAcquireInStackQueuedSpinLock(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_(DISPATCH_LEVEL) VOID KeReleaseInStackQueuedSpinLock(PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID KeAcquireInStackQueuedSpinLockAtDpcLevel(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID KeReleaseInStackQueuedSpinLockFromDpcLevel(PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL KeAcquireSpinLockForDpc(PKSPIN_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID KeAcquireInStackQueuedSpinLockForDpc(PKSPIN_LOCK Lock, PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID IoAcquireCancelSpinLock(PKIRQL OldIrql);
_IRQL_requires_(DISPATCH_LEVEL) VOID KeReleaseSpinLockForDpc(PKSPIN_LOCK Lock, KIRQL OldIrql);
_IRQL_requires_(DISPATCH_LEVEL) VOID KeReleaseInStackQueuedSpinLockForDpc(PKLOCK_QUEUE_HANDLE Handle);
_IRQL_requires_(DISPATCH_LEVEL) VOID IoReleaseCancelSpinLock(KIRQL OldIrql);
_IRQL_requires_min_(DISPATCH_LEVEL) BOOLEAN KeTryToAcquireSpinLockAtDpcLevel(PKSPIN_LOCK Lock);
BOOLEAN KeTestSpinLock(PKSPIN_LOCK Lock);
#define KefAcquireSpinLockAtDpcLevel KeAcquireSpinLockAtDpcLevel
#define KefReleaseSpinLockFromDpcLevel KeReleaseSpinLockFromDpcLevel
#define ExAcquireSpinLock KeAcquireSpinLock
#define ExReleaseSpinLock KeReleaseSpinLock
#define ExAcquireSpinLockAtDpcLevel KeAcquireSpinLockAtDpcLevel
#define ExReleaseSpinLockFromDpcLevel KeReleaseSpinLockFromDpcLevel

typedef LONG EX_SPIN_LOCK, *PEX_SPIN_LOCK;
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL OldIrql);
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL OldIrql);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID ExAcquireSpinLockExclusiveAtDpcLevel(PEX_SPIN_LOCK Lock);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID ExReleaseSpinLockExclusiveFromDpcLevel(PEX_SPIN_LOCK Lock);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID ExAcquireSpinLockSharedAtDpcLevel(PEX_SPIN_LOCK Lock);
_IRQL_requires_min_(DISPATCH_LEVEL) VOID ExReleaseSpinLockSharedFromDpcLevel(PEX_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) LOGICAL ExTryConvertSharedSpinLockExclusive(PEX_SPIN_LOCK Lock);

PLIST_ENTRY ExInterlockedInsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedInsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedRemoveHeadList(PLIST_ENTRY Head, PKSPIN_LOCK Lock);
PSINGLE_LIST_ENTRY ExInterlockedPushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry, PKSPIN_LOCK Lock);
PSINGLE_LIST_ENTRY ExInterlockedPopEntryList(PSINGLE_LIST_ENTRY Head, PKSPIN_LOCK Lock);

typedef struct _FAST_MUTEX { LONG Count; PVOID Owner; ULONG Contention; KEVENT Event; ULONG OldIrql; } FAST_MUTEX, *PFAST_MUTEX, KGUARDED_MUTEX, *PKGUARDED_MUTEX;
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExInitializeFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExAcquireFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExReleaseFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExAcquireFastMutexUnsafe(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExReleaseFastMutexUnsafe(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) BOOLEAN ExTryToAcquireFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeInitializeGuardedMutex(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeAcquireGuardedMutex(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeReleaseGuardedMutex(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeAcquireGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeReleaseGuardedMutexUnsafe(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) BOOLEAN KeTryToAcquireGuardedMutex(PKGUARDED_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID KeEnterCriticalRegion(VOID);
_IRQL_requires_max_(APC_LEVEL) VOID KeLeaveCriticalRegion(VOID);
_IRQL_requires_max_(APC_LEVEL) VOID KeEnterGuardedRegion(VOID);
_IRQL_requires_max_(APC_LEVEL) VOID KeLeaveGuardedRegion(VOID);

typedef struct _KMUTANT { DISPATCHER_HEADER Header; LIST_ENTRY MutantListEntry; PVOID OwnerThread; UCHAR MutantFlags, ApcDisable; } KMUTEX, *PKMUTEX, *PRKMUTEX;
#define KeWaitForMutexObject KeWaitForSingleObject
VOID KeInitializeMutex(PKMUTEX Mutex, ULONG Level);
_IRQL_requires_max_(DISPATCH_LEVEL) LONG KeReleaseMutex(PKMUTEX Mutex, BOOLEAN Wait);

typedef struct _KSEMAPHORE { DISPATCHER_HEADER Header; LONG Limit; } KSEMAPHORE, *PKSEMAPHORE, *PRKSEMAPHORE;
_IRQL_requires_(PASSIVE_LEVEL) VOID KeInitializeSemaphore(PKSEMAPHORE Semaphore, LONG Count, LONG Limit);
_IRQL_requires_max_(DISPATCH_LEVEL) LONG KeReleaseSemaphore(PKSEMAPHORE Semaphore, KPRIORITY Increment, LONG Adjustment, BOOLEAN Wait);
LONG KeReadStateSemaphore(PKSEMAPHORE Semaphore);

typedef ULONG_PTR EX_PUSH_LOCK, *PEX_PUSH_LOCK;
#define EX_DEFAULT_PUSH_LOCK_FLAGS 0
VOID ExInitializePushLock(PEX_PUSH_LOCK Lock);
_IRQL_requires_max_(APC_LEVEL) VOID ExAcquirePushLockExclusive(PEX_PUSH_LOCK Lock);
_IRQL_requires_max_(APC_LEVEL) VOID ExAcquirePushLockShared(PEX_PUSH_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleasePushLockExclusive(PEX_PUSH_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleasePushLockShared(PEX_PUSH_LOCK Lock);
#define ExAcquirePushLockExclusiveEx(Lock, Flags) ExAcquirePushLockExclusive(Lock)
#define ExAcquirePushLockSharedEx(Lock, Flags) ExAcquirePushLockShared(Lock)
#define ExReleasePushLockExclusiveEx(Lock, Flags) ExReleasePushLockExclusive(Lock)
#define ExReleasePushLockSharedEx(Lock, Flags) ExReleasePushLockShared(Lock)

typedef struct _ERESOURCE { PVOID Undescribed[13]; } ERESOURCE, *PERESOURCE;
_IRQL_requires_max_(DISPATCH_LEVEL) NTSTATUS ExInitializeResourceLite(PERESOURCE Resource);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleaseResourceLite(PERESOURCE Resource);
_IRQL_requires_max_(APC_LEVEL) BOOLEAN ExAcquireResourceExclusiveLite(PERESOURCE Resource, BOOLEAN Wait);
_IRQL_requires_max_(APC_LEVEL) BOOLEAN ExAcquireResourceSharedLite(PERESOURCE Resource, BOOLEAN Wait);
_IRQL_requires_max_(APC_LEVEL) VOID ExEnterCriticalRegionAndAcquireResourceExclusive(PERESOURCE Resource);
_IRQL_requires_max_(APC_LEVEL) VOID ExReleaseResourceAndLeaveCriticalRegion(PERESOURCE Resource);
_IRQL_requires_max_(APC_LEVEL) NTSTATUS ExDeleteResourceLite(PERESOURCE Resource);

typedef struct _EX_RUNDOWN_REF { ULONG_PTR Count; } EX_RUNDOWN_REF, *PEX_RUNDOWN_REF;
_IRQL_requires_max_(APC_LEVEL) VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(APC_LEVEL) VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(APC_LEVEL) VOID ExWaitForRundownProtectionRelease(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(APC_LEVEL) VOID ExRundownCompleted(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN ExAcquireRundownProtectionEx(PEX_RUNDOWN_REF Rundown, ULONG Count);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleaseRundownProtectionEx(PEX_RUNDOWN_REF Rundown, ULONG Count);

// The cache-aware kind works as the plain one does.
typedef PEX_RUNDOWN_REF PEX_RUNDOWN_REF_CACHE_AWARE;
_IRQL_requires_max_(APC_LEVEL) PEX_RUNDOWN_REF_CACHE_AWARE ExAllocateCacheAwareRundownProtection(POOL_TYPE Type, ULONG Tag);
_IRQL_requires_max_(APC_LEVEL) VOID ExFreeCacheAwareRundownProtection(PEX_RUNDOWN_REF_CACHE_AWARE Rundown);
#define ExSizeOfRundownProtectionCacheAware() sizeof(EX_RUNDOWN_REF)
#define ExInitializeRundownProtectionCacheAware(Rundown, Size) ExInitializeRundownProtection(Rundown)
#define ExReInitializeRundownProtectionCacheAware ExReInitializeRundownProtection
#define ExAcquireRundownProtectionCacheAware ExAcquireRundownProtection
#define ExAcquireRundownProtectionCacheAwareEx ExAcquireRundownProtectionEx
#define ExReleaseRundownProtectionCacheAware ExReleaseRundownProtection
#define ExReleaseRundownProtectionCacheAwareEx ExReleaseRundownProtectionEx
#define ExWaitForRundownProtectionReleaseCacheAware ExWaitForRundownProtectionRelease
#define ExRundownCompletedCacheAware ExRundownCompleted

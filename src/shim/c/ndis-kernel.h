// The kernel: the IRQL, locks, interlocked work, pools, events, timers, DPCs and devices.
#pragma once

#define PASSIVE_LEVEL 0
#define LOW_LEVEL 0
#define APC_LEVEL 1
#define DISPATCH_LEVEL 2
#define HIGH_LEVEL 15
KIRQL KeGetCurrentIrql(VOID);
VOID KeRaiseIrql(KIRQL NewIrql, PKIRQL OldIrql);
VOID KeLowerIrql(KIRQL NewIrql);
KIRQL KeRaiseIrqlToDpcLevel(VOID);
_IRQL_requires_max_(APC_LEVEL) VOID PAGED_CODE(VOID);
#define PAGED_CODE() PAGED_CODE();
#define PAGED_CODE_LOCKED()
VOID KeBugCheckEx(ULONG Code, ULONG_PTR First, ULONG_PTR Second, ULONG_PTR Third, ULONG_PTR Fourth);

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

typedef LONG EX_SPIN_LOCK, *PEX_SPIN_LOCK;
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL ExAcquireSpinLockExclusive(PEX_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID ExReleaseSpinLockExclusive(PEX_SPIN_LOCK Lock, KIRQL OldIrql);
_IRQL_requires_max_(DISPATCH_LEVEL) KIRQL ExAcquireSpinLockShared(PEX_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID ExReleaseSpinLockShared(PEX_SPIN_LOCK Lock, KIRQL OldIrql);

LONG InterlockedIncrement(LONG volatile *Target);
LONG InterlockedDecrement(LONG volatile *Target);
LONG InterlockedAdd(LONG volatile *Target, LONG Value);
LONG InterlockedExchangeAdd(LONG volatile *Target, LONG Value);
LONG InterlockedExchange(LONG volatile *Target, LONG Value);
LONG InterlockedCompareExchange(LONG volatile *Target, LONG Value, LONG Expected);
LONG InterlockedOr(LONG volatile *Target, LONG Value);
LONG InterlockedAnd(LONG volatile *Target, LONG Value);
LONG64 InterlockedIncrement64(LONG64 volatile *Target);
LONG64 InterlockedDecrement64(LONG64 volatile *Target);
LONG64 InterlockedAdd64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedExchangeAdd64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedExchange64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedCompareExchange64(LONG64 volatile *Target, LONG64 Value, LONG64 Expected);
PVOID InterlockedExchangePointer(PVOID volatile *Target, PVOID Value);
PVOID InterlockedCompareExchangePointer(PVOID volatile *Target, PVOID Value, PVOID Expected);
#define ReadNoFence(Source) (*(LONG volatile *)(Source))
#define ReadAcquire(Source) ReadNoFence(Source)
#define ReadPointerNoFence(Source) (*(PVOID volatile *)(Source))
#define ReadPointerAcquire(Source) ReadPointerNoFence(Source)
#define KeMemoryBarrier() ((void)0)
#define _ReadWriteBarrier() ((void)0)
#define YieldProcessor() ((void)0)
PLIST_ENTRY ExInterlockedInsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedInsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry, PKSPIN_LOCK Lock);
PLIST_ENTRY ExInterlockedRemoveHeadList(PLIST_ENTRY Head, PKSPIN_LOCK Lock);

typedef enum _POOL_TYPE { NonPagedPool, PagedPool, NonPagedPoolCacheAligned = 4, NonPagedPoolNx = 512, NonPagedPoolNxCacheAligned = 516 } POOL_TYPE;
typedef enum _EX_POOL_PRIORITY { LowPoolPriority = 0, NormalPoolPriority = 16, HighPoolPriority = 32 } EX_POOL_PRIORITY;
typedef ULONG64 POOL_FLAGS;
#define POOL_FLAG_UNINITIALIZED 0x2ULL
#define POOL_FLAG_CACHE_ALIGNED 0x8ULL
#define POOL_FLAG_NON_PAGED 0x40ULL
#define POOL_FLAG_PAGED 0x100ULL
#define POOL_NX_ALLOCATION 512
#define DrvRtPoolNxOptIn 1
#define ExInitializeDriverRuntime(Flags) ((void)0)
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocatePool2(POOL_FLAGS Flags, SIZE_T Size, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocatePoolWithTag(POOL_TYPE Type, SIZE_T Size, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocatePoolZero(POOL_TYPE Type, SIZE_T Size, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExFreePoolWithTag(PVOID Memory, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExFreePool(PVOID Memory);
#define ExAllocatePool(Type, Size) ExAllocatePoolWithTag(Type, Size, 0)
#define ExAllocatePoolUninitialized ExAllocatePoolWithTag
#define ExAllocatePoolWithTagPriority(Type, Size, Tag, Priority) ExAllocatePoolWithTag(Type, Size, Tag)

typedef struct DECLSPEC_ALIGN(64) _NPAGED_LOOKASIDE_LIST { SIZE_T Size; } NPAGED_LOOKASIDE_LIST, *PNPAGED_LOOKASIDE_LIST;
typedef struct DECLSPEC_ALIGN(16) _LOOKASIDE_LIST_EX { SIZE_T Size; } LOOKASIDE_LIST_EX, *PLOOKASIDE_LIST_EX;
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExInitializeNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Allocate, PVOID Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
_IRQL_requires_max_(DISPATCH_LEVEL) NTSTATUS ExInitializeLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Allocate, PVOID Free, POOL_TYPE Type, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocateFromLookasideListEx(PLOOKASIDE_LIST_EX List);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExFreeToLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Entry);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExDeleteLookasideListEx(PLOOKASIDE_LIST_EX List);

typedef struct _DISPATCHER_HEADER { LONG Type; LONG SignalState; LIST_ENTRY WaitListHead; } DISPATCHER_HEADER;
typedef struct _KEVENT { DISPATCHER_HEADER Header; } KEVENT, *PKEVENT, *PRKEVENT;
typedef enum _EVENT_TYPE { NotificationEvent, SynchronizationEvent } EVENT_TYPE;
typedef enum _KWAIT_REASON { Executive, Suspended = 5, UserRequest } KWAIT_REASON;
typedef enum _MODE { KernelMode, UserMode } MODE;
typedef CCHAR KPROCESSOR_MODE;
#define IO_NO_INCREMENT 0
#define IO_NETWORK_INCREMENT 2
VOID KeInitializeEvent(PKEVENT Event, EVENT_TYPE Type, BOOLEAN State);
_IRQL_requires_max_(DISPATCH_LEVEL) LONG KeSetEvent(PKEVENT Event, KPRIORITY Increment, BOOLEAN Wait);
_IRQL_requires_max_(DISPATCH_LEVEL) LONG KeResetEvent(PKEVENT Event);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID KeClearEvent(PKEVENT Event);
_IRQL_requires_max_(DISPATCH_LEVEL) LONG KeReadStateEvent(PKEVENT Event);
_IRQL_requires_max_(DISPATCH_LEVEL) NTSTATUS KeWaitForSingleObject(PVOID Object, KWAIT_REASON Reason, KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout);
_IRQL_requires_max_(APC_LEVEL) NTSTATUS KeDelayExecutionThread(KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Interval);
VOID KeStallExecutionProcessor(ULONG Microseconds);

typedef struct _FAST_MUTEX { LONG Count; PVOID Owner; ULONG Contention; KEVENT Event; ULONG OldIrql; } FAST_MUTEX, *PFAST_MUTEX;
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExInitializeFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExAcquireFastMutex(PFAST_MUTEX Mutex);
_IRQL_requires_max_(APC_LEVEL) VOID ExReleaseFastMutex(PFAST_MUTEX Mutex);

typedef struct _EX_RUNDOWN_REF { ULONG_PTR Count; } EX_RUNDOWN_REF, *PEX_RUNDOWN_REF;
VOID ExInitializeRundownProtection(PEX_RUNDOWN_REF Rundown);
VOID ExReInitializeRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN ExAcquireRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExReleaseRundownProtection(PEX_RUNDOWN_REF Rundown);
_IRQL_requires_max_(APC_LEVEL) VOID ExWaitForRundownProtectionRelease(PEX_RUNDOWN_REF Rundown);

typedef struct _KDPC KDPC, *PKDPC, *PRKDPC;
typedef VOID KDEFERRED_ROUTINE(PKDPC Dpc, PVOID Context, PVOID First, PVOID Second);
typedef KDEFERRED_ROUTINE *PKDEFERRED_ROUTINE;
struct _KDPC {
    PVOID Reserved[3];
    PKDEFERRED_ROUTINE DeferredRoutine;
    PVOID DeferredContext, SystemArgument1, SystemArgument2, DpcData;
};
typedef struct _KTIMER { DISPATCHER_HEADER Header; PVOID Reserved[3]; PKDPC Dpc; ULONG Processor; ULONG Period; } KTIMER, *PKTIMER;
typedef enum _TIMER_TYPE { NotificationTimer, SynchronizationTimer } TIMER_TYPE;
VOID KeInitializeDpc(PKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context);
BOOLEAN KeInsertQueueDpc(PKDPC Dpc, PVOID First, PVOID Second);
BOOLEAN KeRemoveQueueDpc(PKDPC Dpc);
_IRQL_requires_(PASSIVE_LEVEL) VOID KeFlushQueuedDpcs(VOID);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID KeInitializeTimerEx(PKTIMER Timer, TIMER_TYPE Type);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN KeSetTimerEx(PKTIMER Timer, LARGE_INTEGER DueTime, LONG Period, PKDPC Dpc);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN KeCancelTimer(PKTIMER Timer);
#define KeInitializeTimer(Timer) KeInitializeTimerEx(Timer, NotificationTimer)
#define KeSetTimer(Timer, DueTime, Dpc) KeSetTimerEx(Timer, DueTime, 0, Dpc)

ULONGLONG KeQueryInterruptTime(VOID);
LARGE_INTEGER KeQueryPerformanceCounter(PLARGE_INTEGER Frequency);
#define KeQueryTimeIncrement() 156250UL
#define KeQuerySystemTime(Time) ((void)(((PLARGE_INTEGER)(Time))->QuadPart = 133485408000000000LL + KeQueryInterruptTime()))
#define KeQuerySystemTimePrecise KeQuerySystemTime
#define KeQueryTickCount(Count) ((void)(((PLARGE_INTEGER)(Count))->QuadPart = KeQueryInterruptTime() / KeQueryTimeIncrement()))

typedef struct _MDL {
    struct _MDL *Next;
    CSHORT Size, MdlFlags;
    PVOID Process, MappedSystemVa, StartVa;
    ULONG ByteCount, ByteOffset;
} MDL, *PMDL;
typedef enum _MM_PAGE_PRIORITY { LowPagePriority, NormalPagePriority = 16, HighPagePriority = 32 } MM_PAGE_PRIORITY;
#define MdlMappingNoExecute 0x40000000
#define MmGetSystemAddressForMdlSafe(Mdl, Priority) ((Mdl)->MappedSystemVa)
#define MmGetMdlVirtualAddress(Mdl) ((Mdl)->MappedSystemVa)
#define MmGetMdlByteCount(Mdl) ((Mdl)->ByteCount)

#define IRP_MJ_CREATE 0x00
#define IRP_MJ_CLOSE 0x02
#define IRP_MJ_READ 0x03
#define IRP_MJ_WRITE 0x04
#define IRP_MJ_DEVICE_CONTROL 0x0e
#define IRP_MJ_INTERNAL_DEVICE_CONTROL 0x0f
#define IRP_MJ_CLEANUP 0x12
#define IRP_MJ_POWER 0x16
#define IRP_MJ_PNP 0x1b
#define IRP_MJ_MAXIMUM_FUNCTION 0x1b
#define DO_BUFFERED_IO 0x04
#define DO_DIRECT_IO 0x10
#define DO_DEVICE_INITIALIZING 0x80
#define REG_DWORD 4
#define REG_DWORD_LITTLE_ENDIAN 4
#define REG_DWORD_BIG_ENDIAN 5

typedef struct _IRP IRP, *PIRP;
typedef struct _DRIVER_OBJECT DRIVER_OBJECT, *PDRIVER_OBJECT;
typedef struct _DEVICE_OBJECT {
    CSHORT Type;
    USHORT Size;
    LONG ReferenceCount;
    PDRIVER_OBJECT DriverObject;
    struct _DEVICE_OBJECT *NextDevice, *AttachedDevice;
    PIRP CurrentIrp;
    PVOID Timer;
    ULONG Flags, Characteristics;
    PVOID Vpb, DeviceExtension;
    ULONG DeviceType;
    CCHAR StackSize;
} DEVICE_OBJECT, *PDEVICE_OBJECT;
typedef NTSTATUS DRIVER_INITIALIZE(PDRIVER_OBJECT DriverObject, PUNICODE_STRING RegistryPath);
typedef DRIVER_INITIALIZE *PDRIVER_INITIALIZE;
typedef NTSTATUS DRIVER_DISPATCH(PDEVICE_OBJECT DeviceObject, PIRP Irp);
typedef DRIVER_DISPATCH *PDRIVER_DISPATCH;
typedef VOID DRIVER_CANCEL(PDEVICE_OBJECT DeviceObject, PIRP Irp);
typedef DRIVER_CANCEL *PDRIVER_CANCEL;
typedef VOID DRIVER_UNLOAD(PDRIVER_OBJECT DriverObject);
typedef DRIVER_UNLOAD *PDRIVER_UNLOAD;
struct _DRIVER_OBJECT {
    CSHORT Type, Size;
    PDEVICE_OBJECT DeviceObject;
    ULONG Flags;
    PVOID DriverStart;
    ULONG DriverSize;
    PVOID DriverSection, DriverExtension;
    UNICODE_STRING DriverName;
    PUNICODE_STRING HardwareDatabase;
    PVOID FastIoDispatch;
    PDRIVER_INITIALIZE DriverInit;
    PVOID DriverStartIo;
    PDRIVER_UNLOAD DriverUnload;
    PDRIVER_DISPATCH MajorFunction[IRP_MJ_MAXIMUM_FUNCTION + 1];
};
_IRQL_requires_max_(APC_LEVEL) NTSTATUS IoCreateDevice(PDRIVER_OBJECT Driver, ULONG ExtensionSize, PUNICODE_STRING Name, ULONG Type, ULONG Characteristics, BOOLEAN Exclusive, PDEVICE_OBJECT *Device);
#define IoCreateDeviceSecure(Driver, Size, Name, Type, Characteristics, Exclusive, Security, Class, Device) \
    IoCreateDevice(Driver, Size, Name, Type, Characteristics, Exclusive, Device)

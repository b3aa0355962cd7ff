// NDIS's own locks, memory, events, timers, work items, registry and devices.
#pragma once

#define NDIS_CURRENT_IRQL() KeGetCurrentIrql()
#define NDIS_RAISE_IRQL_TO_DISPATCH(OldIrql) KeRaiseIrql(DISPATCH_LEVEL, OldIrql)
#define NDIS_LOWER_IRQL(OldIrql, CurrentIrql) { if ((OldIrql) != (CurrentIrql)) KeLowerIrql(OldIrql); }

typedef struct _NDIS_SPIN_LOCK { KSPIN_LOCK SpinLock; KIRQL OldIrql; } NDIS_SPIN_LOCK, *PNDIS_SPIN_LOCK;
VOID NdisAllocateSpinLock(PNDIS_SPIN_LOCK Lock);
VOID NdisFreeSpinLock(PNDIS_SPIN_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisAcquireSpinLock(PNDIS_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisReleaseSpinLock(PNDIS_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisDprAcquireSpinLock(PNDIS_SPIN_LOCK Lock);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisDprReleaseSpinLock(PNDIS_SPIN_LOCK Lock);

typedef struct _NDIS_RW_LOCK_EX NDIS_RW_LOCK_EX, *PNDIS_RW_LOCK_EX;
typedef struct _LOCK_STATE_EX { KIRQL OldIrql; UCHAR LockState; UCHAR Flags; } LOCK_STATE_EX, *PLOCK_STATE_EX;
#define NDIS_RWL_AT_DISPATCH_LEVEL 1
_IRQL_requires_max_(DISPATCH_LEVEL) PNDIS_RW_LOCK_EX NdisAllocateRWLock(NDIS_HANDLE Handle);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeRWLock(PNDIS_RW_LOCK_EX Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisAcquireRWLockRead(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisAcquireRWLockWrite(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State, UCHAR Flags);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisReleaseRWLock(PNDIS_RW_LOCK_EX Lock, PLOCK_STATE_EX State);

typedef struct _NDIS_RW_LOCK { KSPIN_LOCK SpinLock; PVOID Context; ULONG RefCountEx[256]; } NDIS_RW_LOCK, *PNDIS_RW_LOCK;
typedef struct _LOCK_STATE { USHORT LockState; KIRQL OldIrql; } LOCK_STATE, *PLOCK_STATE;
VOID NdisInitializeReadWriteLock(PNDIS_RW_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisAcquireReadWriteLock(PNDIS_RW_LOCK Lock, BOOLEAN Write, PLOCK_STATE State);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisReleaseReadWriteLock(PNDIS_RW_LOCK Lock, PLOCK_STATE State);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisDprAcquireReadWriteLock(PNDIS_RW_LOCK Lock, BOOLEAN Write, PLOCK_STATE State);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisDprReleaseReadWriteLock(PNDIS_RW_LOCK Lock, PLOCK_STATE State);

typedef KMUTEX NDIS_MUTEX, *PNDIS_MUTEX;
#define NDIS_INIT_MUTEX(Mutex) KeInitializeMutex(Mutex, 0)
_IRQL_requires_(PASSIVE_LEVEL) NTSTATUS NDIS_WAIT_FOR_MUTEX(PNDIS_MUTEX Mutex);
_IRQL_requires_(PASSIVE_LEVEL) LONG NDIS_RELEASE_MUTEX(PNDIS_MUTEX Mutex);

#define NdisCurrentProcessorIndex KeGetCurrentProcessorIndex
#define NdisSystemProcessorCount() ((CCHAR)KeQueryMaximumProcessorCount())
#define NdisSystemActiveProcessorCount KeQueryActiveProcessorCount
#define NdisGroupActiveProcessorCount KeQueryActiveProcessorCountEx
#define NdisGroupMaxProcessorCount KeQueryMaximumProcessorCountEx
#define NdisGetSharedDataAlignment() SYSTEM_CACHE_ALIGNMENT_SIZE

#define NdisInitializeSListHead InitializeSListHead
#define NdisQueryDepthSList ExQueryDepthSList
#define NdisInterlockedPushEntrySList ExInterlockedPushEntrySList
#define NdisInterlockedPopEntrySList ExInterlockedPopEntrySList
#define NdisInterlockedFlushSList InterlockedFlushSList
#define NdisInterlockedAddLargeStatistic(Target, Value) ExInterlockedAddLargeStatistic((PLARGE_INTEGER)(Target), Value)
#define NdisInterlockedPushEntryList(Head, Entry, Lock) ExInterlockedPushEntryList(Head, Entry, &(Lock)->SpinLock)
#define NdisInterlockedPopEntryList(Head, Lock) ExInterlockedPopEntryList(Head, &(Lock)->SpinLock)
#define NdisInterlockedIncrement(Target) InterlockedIncrement((LONG volatile *)(Target))
#define NdisInterlockedDecrement(Target) InterlockedDecrement((LONG volatile *)(Target))
#define NdisInterlockedAddUlong(Target, Value, Lock) InterlockedExchangeAdd((LONG volatile *)(Target), Value)
#define NdisInterlockedInsertHeadList(Head, Entry, Lock) ExInterlockedInsertHeadList(Head, Entry, &(Lock)->SpinLock)
#define NdisInterlockedInsertTailList(Head, Entry, Lock) ExInterlockedInsertTailList(Head, Entry, &(Lock)->SpinLock)
#define NdisInterlockedRemoveHeadList(Head, Lock) ExInterlockedRemoveHeadList(Head, &(Lock)->SpinLock)

_IRQL_requires_max_(DISPATCH_LEVEL) PVOID NdisAllocateMemoryWithTagPriority(NDIS_HANDLE Handle, UINT Size, ULONG Tag, EX_POOL_PRIORITY Priority);
_IRQL_requires_max_(DISPATCH_LEVEL) NDIS_STATUS NdisAllocateMemoryWithTag(PVOID *Memory, UINT Size, ULONG Tag);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeMemory(PVOID Memory, UINT Size, UINT Flags);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeMemoryWithTagPriority(NDIS_HANDLE Handle, PVOID Memory, ULONG Tag);
#define NdisFreeMemoryWithTag ExFreePoolWithTag
#define NdisInitializeNPagedLookasideList ExInitializeNPagedLookasideList
#define NdisAllocateFromNPagedLookasideList ExAllocateFromNPagedLookasideList
#define NdisFreeToNPagedLookasideList ExFreeToNPagedLookasideList
#define NdisDeleteNPagedLookasideList ExDeleteNPagedLookasideList

typedef struct _NDIS_EVENT { KEVENT Event; } NDIS_EVENT, *PNDIS_EVENT;
VOID NdisInitializeEvent(PNDIS_EVENT Event);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisSetEvent(PNDIS_EVENT Event);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisResetEvent(PNDIS_EVENT Event);
_IRQL_requires_(PASSIVE_LEVEL) BOOLEAN NdisWaitEvent(PNDIS_EVENT Event, UINT Milliseconds);
_IRQL_requires_max_(APC_LEVEL) VOID NdisMSleep(ULONG Microseconds);
VOID NdisStallExecution(UINT Microseconds);
#define NdisGetCurrentSystemTime KeQuerySystemTime
#define NdisGetSystemUpTimeEx(Time) ((void)((Time)->QuadPart = KeQueryInterruptTime() / 10000))

typedef VOID NDIS_TIMER_FUNCTION(PVOID System1, PVOID FunctionContext, PVOID System2, PVOID System3);
typedef NDIS_TIMER_FUNCTION *PNDIS_TIMER_FUNCTION;
typedef struct _NDIS_TIMER_CHARACTERISTICS {
    NDIS_OBJECT_HEADER Header;
    ULONG AllocationTag;
    PNDIS_TIMER_FUNCTION TimerFunction;
    PVOID FunctionContext;
} NDIS_TIMER_CHARACTERISTICS, *PNDIS_TIMER_CHARACTERISTICS;
#define NDIS_OBJECT_TYPE_TIMER_CHARACTERISTICS 0x97
#define NDIS_TIMER_CHARACTERISTICS_REVISION_1 1
#define NDIS_SIZEOF_TIMER_CHARACTERISTICS_REVISION_1 sizeof(NDIS_TIMER_CHARACTERISTICS)
_IRQL_requires_max_(DISPATCH_LEVEL) NDIS_STATUS NdisAllocateTimerObject(NDIS_HANDLE Handle, PNDIS_TIMER_CHARACTERISTICS Characteristics, PNDIS_HANDLE Timer);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN NdisSetTimerObject(NDIS_HANDLE Timer, LARGE_INTEGER DueTime, LONG Period, PVOID FunctionContext);
_IRQL_requires_max_(DISPATCH_LEVEL) BOOLEAN NdisCancelTimerObject(NDIS_HANDLE Timer);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeTimerObject(NDIS_HANDLE Timer);
#define NdisSetCoalescableTimerObject(Timer, DueTime, Period, Context, Tolerance) NdisSetTimerObject(Timer, DueTime, Period, Context)

typedef VOID NDIS_IO_WORKITEM_FUNCTION(PVOID Context, NDIS_HANDLE WorkItem);
typedef NDIS_IO_WORKITEM_FUNCTION *NDIS_IO_WORKITEM_ROUTINE;
_IRQL_requires_max_(DISPATCH_LEVEL) NDIS_HANDLE NdisAllocateIoWorkItem(NDIS_HANDLE Handle);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisQueueIoWorkItem(NDIS_HANDLE WorkItem, NDIS_IO_WORKITEM_ROUTINE Routine, PVOID Context);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisFreeIoWorkItem(NDIS_HANDLE WorkItem);

typedef struct _NDIS_CONFIGURATION_OBJECT { NDIS_OBJECT_HEADER Header; NDIS_HANDLE NdisHandle; ULONG Flags; } NDIS_CONFIGURATION_OBJECT, *PNDIS_CONFIGURATION_OBJECT;
typedef enum _NDIS_PARAMETER_TYPE { NdisParameterInteger, NdisParameterHexInteger, NdisParameterString, NdisParameterMultiString, NdisParameterBinary } NDIS_PARAMETER_TYPE;
typedef struct _NDIS_CONFIGURATION_PARAMETER {
    NDIS_PARAMETER_TYPE ParameterType;
    union { ULONG IntegerData; NDIS_STRING StringData; struct { USHORT Length; PVOID Buffer; } BinaryData; } ParameterData;
} NDIS_CONFIGURATION_PARAMETER, *PNDIS_CONFIGURATION_PARAMETER;
#define NDIS_OBJECT_TYPE_CONFIGURATION_OBJECT 0xA9
#define NDIS_CONFIGURATION_OBJECT_REVISION_1 1
#define NDIS_SIZEOF_CONFIGURATION_OBJECT_REVISION_1 RTL_SIZEOF_THROUGH_FIELD(NDIS_CONFIGURATION_OBJECT, Flags)
#define NDIS_CONFIG_FLAG_FILTER_INSTANCE_CONFIGURATION 1
_IRQL_requires_(PASSIVE_LEVEL) NDIS_STATUS NdisOpenConfigurationEx(PNDIS_CONFIGURATION_OBJECT Object, PNDIS_HANDLE Configuration);
_IRQL_requires_(PASSIVE_LEVEL) VOID NdisReadConfiguration(PNDIS_STATUS Status, PNDIS_CONFIGURATION_PARAMETER *Value, NDIS_HANDLE Configuration, PNDIS_STRING Keyword, NDIS_PARAMETER_TYPE Type);
_IRQL_requires_(PASSIVE_LEVEL) VOID NdisCloseConfiguration(NDIS_HANDLE Configuration);

typedef struct _NDIS_DEVICE_OBJECT_ATTRIBUTES {
    NDIS_OBJECT_HEADER Header;
    PNDIS_STRING DeviceName, SymbolicName;
    PDRIVER_DISPATCH *MajorFunctions;
    ULONG ExtensionSize;
    PCUNICODE_STRING DefaultSDDLString;
    const GUID *DeviceClassGuid;
} NDIS_DEVICE_OBJECT_ATTRIBUTES, *PNDIS_DEVICE_OBJECT_ATTRIBUTES;
#define NDIS_OBJECT_TYPE_DEVICE_OBJECT_ATTRIBUTES 0x85
#define NDIS_DEVICE_OBJECT_ATTRIBUTES_REVISION_1 1
#define NDIS_SIZEOF_DEVICE_OBJECT_ATTRIBUTES_REVISION_1 sizeof(NDIS_DEVICE_OBJECT_ATTRIBUTES)
_IRQL_requires_(PASSIVE_LEVEL) NDIS_STATUS NdisRegisterDeviceEx(NDIS_HANDLE Handle, PNDIS_DEVICE_OBJECT_ATTRIBUTES Attributes, PDEVICE_OBJECT *Device, PNDIS_HANDLE DeviceHandle);
_IRQL_requires_(PASSIVE_LEVEL) VOID NdisDeregisterDeviceEx(NDIS_HANDLE DeviceHandle);
#define NdisGetDeviceReservedExtension(Device) ((Device)->DeviceExtension)

// NDIS's own locks, memory, events, timers, work items, registry and devices.
#pragma once

// An NDIS version is asked for by a define, and brings those before it.
#if defined(NDIS60_MINIPORT) || defined(NDIS60)
#define NDIS_CHECK_MINOR_VERSION 0
#elif defined(NDIS61_MINIPORT) || defined(NDIS61)
#define NDIS_CHECK_MINOR_VERSION 1
#endif
#if defined(NDIS630_MINIPORT) || defined(NDIS630)
#undef NDIS_CHECK_MINOR_VERSION
#define NDIS_CHECK_MINOR_VERSION 30
#elif defined(NDIS620_MINIPORT) || defined(NDIS620)
#undef NDIS_CHECK_MINOR_VERSION
#define NDIS_CHECK_MINOR_VERSION 20
#elif !defined(NDIS_CHECK_MINOR_VERSION)
#define NDIS_CHECK_MINOR_VERSION 30
#endif
#define NDIS_SUPPORT_NDIS6 1
#define NDIS_SUPPORT_NDIS61 (NDIS_CHECK_MINOR_VERSION >= 1)
#define NDIS_SUPPORT_NDIS620 (NDIS_CHECK_MINOR_VERSION >= 20)
#define NDIS_SUPPORT_NDIS630 (NDIS_CHECK_MINOR_VERSION >= 30)
#define NDIS_FILTER_MAJOR_VERSION 6
#define NDIS_FILTER_MINOR_VERSION NDIS_CHECK_MINOR_VERSION
#define NDIS_FILTER_MINIMUM_MAJOR_VERSION 6
#define NDIS_FILTER_MINIMUM_MINOR_VERSION 0
#define NDIS_MINIPORT_MAJOR_VERSION 6
#define NDIS_MINIPORT_MINOR_VERSION NDIS_CHECK_MINOR_VERSION
#define NDIS_RUNTIME_VERSION_60 0x60000
#define NDIS_RUNTIME_VERSION_61 0x60001
#define NDIS_RUNTIME_VERSION_620 0x60014
#define NDIS_RUNTIME_VERSION_630 0x6001e
#define NDIS_RUNTIME_VERSION_640 0x60028
#define NDIS_RUNTIME_VERSION_650 0x60032
#define NDIS_RUNTIME_VERSION_660 0x6003c
#define NDIS_RUNTIME_VERSION_670 0x60046
#define NDIS_RUNTIME_VERSION_680 0x60050
#define NdisGetVersion() NDIS_RUNTIME_VERSION_680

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

typedef struct _NDIS_RW_LOCK { KSPIN_LOCK SpinLock; PVOID Context; } NDIS_RW_LOCK, *PNDIS_RW_LOCK;
typedef struct _LOCK_STATE { USHORT LockState; KIRQL OldIrql; } LOCK_STATE, *PLOCK_STATE;
VOID NdisInitializeReadWriteLock(PNDIS_RW_LOCK Lock);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID NdisAcquireReadWriteLock(PNDIS_RW_LOCK Lock, BOOLEAN Write, PLOCK_STATE State);
_IRQL_requires_(DISPATCH_LEVEL) VOID NdisReleaseReadWriteLock(PNDIS_RW_LOCK Lock, PLOCK_STATE State);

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

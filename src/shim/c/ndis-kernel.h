// The kernel: the IRQL, processors, pools, events, timers, DPCs and devices.
#pragma once

#define PASSIVE_LEVEL 0
#define LOW_LEVEL 0
#define APC_LEVEL 1
#define DISPATCH_LEVEL 2
#define CLOCK_LEVEL 13
#define IPI_LEVEL 14
#define POWER_LEVEL 14
#define PROFILE_LEVEL 15
#define HIGH_LEVEL 15
KIRQL KeGetCurrentIrql(VOID);
VOID KeRaiseIrql(KIRQL NewIrql, PKIRQL OldIrql);
VOID KeLowerIrql(KIRQL NewIrql);
KIRQL KfRaiseIrql(KIRQL NewIrql);
KIRQL KeRaiseIrqlToDpcLevel(VOID);
_IRQL_requires_max_(APC_LEVEL) VOID PAGED_CODE(VOID);
#define PAGED_CODE() PAGED_CODE();
#define PAGED_CODE_LOCKED()
VOID KeBugCheckEx(ULONG Code, ULONG_PTR First, ULONG_PTR Second, ULONG_PTR Third, ULONG_PTR Fourth);
#define KeBugCheck(Code) KeBugCheckEx(Code, 0, 0, 0, 0)
VOID RtlFailFast(ULONG Code);

typedef struct _PROCESSOR_NUMBER { USHORT Group; UCHAR Number, Reserved; } PROCESSOR_NUMBER, *PPROCESSOR_NUMBER;
#define ALL_PROCESSOR_GROUPS 0xffff
#define MAXIMUM_PROC_PER_GROUP 64
#define MAXIMUM_PROCESSORS MAXIMUM_PROC_PER_GROUP
#define INVALID_PROCESSOR_INDEX 0xffffffff
ULONG KeGetCurrentProcessorIndex(VOID);
ULONG KeGetCurrentProcessorNumber(VOID);
ULONG KeGetCurrentProcessorNumberEx(PPROCESSOR_NUMBER Number);
ULONG KeGetProcessorIndexFromNumber(PPROCESSOR_NUMBER Number);
NTSTATUS KeGetProcessorNumberFromIndex(ULONG Index, PPROCESSOR_NUMBER Number);
ULONG KeQueryActiveProcessorCount(PKAFFINITY Active);
ULONG KeQueryActiveProcessorCountEx(USHORT Group);
ULONG KeQueryMaximumProcessorCount(VOID);
ULONG KeQueryMaximumProcessorCountEx(USHORT Group);

typedef enum _POOL_TYPE { NonPagedPool, NonPagedPoolExecute = 0, PagedPool, NonPagedPoolCacheAligned = 4, PagedPoolCacheAligned, NonPagedPoolNx = 512, NonPagedPoolNxCacheAligned = 516 } POOL_TYPE;
typedef enum _EX_POOL_PRIORITY { LowPoolPriority = 0, NormalPoolPriority = 16, HighPoolPriority = 32 } EX_POOL_PRIORITY;
typedef ULONG64 POOL_FLAGS;
#define POOL_FLAG_USE_QUOTA 0x1ULL
#define POOL_FLAG_UNINITIALIZED 0x2ULL
#define POOL_FLAG_CACHE_ALIGNED 0x8ULL
#define POOL_FLAG_NON_PAGED 0x40ULL
#define POOL_FLAG_NON_PAGED_EXECUTE 0x80ULL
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
#define ExAllocatePool3(Flags, Size, Tag, Parameters, Count) ExAllocatePool2(Flags, Size, Tag)
#define ExAllocatePoolPriorityZero(Type, Size, Tag, Priority) ExAllocatePoolZero(Type, Size, Tag)
#define ExAllocatePoolPriorityUninitialized ExAllocatePoolWithTagPriority
#define ExAllocatePoolWithQuotaTag ExAllocatePoolWithTag
#define ExAllocatePoolWithTagPriority(Type, Size, Tag, Priority) ExAllocatePoolWithTag(Type, Size, Tag)

typedef struct DECLSPEC_ALIGN(64) _NPAGED_LOOKASIDE_LIST { SIZE_T Size, Reserved[15]; } NPAGED_LOOKASIDE_LIST, *PNPAGED_LOOKASIDE_LIST;
typedef struct DECLSPEC_ALIGN(64) _PAGED_LOOKASIDE_LIST { SIZE_T Size, Reserved[15]; } PAGED_LOOKASIDE_LIST, *PPAGED_LOOKASIDE_LIST;
typedef struct DECLSPEC_ALIGN(16) _LOOKASIDE_LIST_EX { SIZE_T Size, IsPaged, Reserved[10]; } LOOKASIDE_LIST_EX, *PLOOKASIDE_LIST_EX;
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExInitializeNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Allocate, PVOID Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
_IRQL_requires_max_(DISPATCH_LEVEL) PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry);
_IRQL_requires_max_(DISPATCH_LEVEL) VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List);
_IRQL_requires_max_(APC_LEVEL) VOID ExInitializePagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Allocate, PVOID Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth);
_IRQL_requires_max_(APC_LEVEL) PVOID ExAllocateFromPagedLookasideList(PPAGED_LOOKASIDE_LIST List);
_IRQL_requires_max_(APC_LEVEL) VOID ExFreeToPagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Entry);
_IRQL_requires_max_(APC_LEVEL) VOID ExDeletePagedLookasideList(PPAGED_LOOKASIDE_LIST List);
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
#define MdlMappingNoWrite 0x80000000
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
typedef struct DECLSPEC_ALIGN(16) _DEVICE_OBJECT {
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
    PVOID Undescribed[32];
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

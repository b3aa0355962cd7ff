// Events, semaphores, waits, timers, DPCs and work items.

#define TICKS_PER_MILLISECOND 10000

ULONGLONG KeQueryInterruptTime(VOID) { return (ULONGLONG)NdisCheckMilliseconds() * TICKS_PER_MILLISECOND; }

LARGE_INTEGER KeQueryPerformanceCounter(PLARGE_INTEGER Frequency)
{
    if (Frequency) Frequency->QuadPart = 1000 * TICKS_PER_MILLISECOND;
    return (LARGE_INTEGER){ .QuadPart = KeQueryInterruptTime() };
}

// A time is from now if it is negative, and else by the system's clock.
static LONG Until(LARGE_INTEGER Time)
{
    LARGE_INTEGER now = { 0 };
    if (Time.QuadPart > 0) KeQuerySystemTime(&now);
    LONGLONG ticks = Time.QuadPart > 0 ? Time.QuadPart - now.QuadPart : -Time.QuadPart;
    return ticks < 0 ? 0 : min((ticks + TICKS_PER_MILLISECOND - 1) / TICKS_PER_MILLISECOND, MAXLONG);
}

VOID KeInitializeEvent(PKEVENT Event, EVENT_TYPE Type, BOOLEAN State)
{
    Event->Header.Type = Type;
    Event->Header.SignalState = !!State;
}

LONG KeSetEvent(PKEVENT Event, KPRIORITY Increment, BOOLEAN Wait) { return InterlockedExchange(&Event->Header.SignalState, 1); }
LONG KeResetEvent(PKEVENT Event) { return InterlockedExchange(&Event->Header.SignalState, 0); }
VOID KeClearEvent(PKEVENT Event) { Event->Header.SignalState = 0; }
LONG KeReadStateEvent(PKEVENT Event) { return InterlockedOr(&Event->Header.SignalState, 0); }
VOID NdisInitializeEvent(PNDIS_EVENT Event) { KeInitializeEvent(&Event->Event, NotificationEvent, FALSE); }
VOID NdisSetEvent(PNDIS_EVENT Event) { Event->Event.Header.SignalState = 1; }
VOID NdisResetEvent(PNDIS_EVENT Event) { Event->Event.Header.SignalState = 0; }
BOOLEAN NdisWaitEvent(PNDIS_EVENT Event, UINT Milliseconds) { return NdisCheckWait(__func__, &Event->Event.Header.SignalState, 1, Milliseconds); }
VOID NdisMSleep(ULONG Microseconds) { NdisCheckWait(__func__, NULL, 0, Microseconds / 1000); }
VOID KeStallExecutionProcessor(ULONG Microseconds) { NdisStallExecution(Microseconds); }
VOID KeFlushQueuedDpcs(VOID) { NdisCheckWait(__func__, NULL, 0, 0); }

// A semaphore is an event that is set for as long as its count, which lies where Windows keeps the waiters, is not 0.
#define SEMAPHORE_TYPE 5
#define COUNT_IN(Header) (*(LONG *)&(Header)->WaitListHead)

static VOID SetCount(DISPATCHER_HEADER *Header, LONG Count)
{
    COUNT_IN(Header) = Count;
    Header->SignalState = Count > 0;
}

LONG KeReadStateSemaphore(PKSEMAPHORE Semaphore) { return COUNT_IN(&Semaphore->Header); }

VOID KeInitializeSemaphore(PKSEMAPHORE Semaphore, LONG Count, LONG Limit)
{
    Semaphore->Header.Type = SEMAPHORE_TYPE;
    Semaphore->Limit = Limit;
    SetCount(&Semaphore->Header, Count);
}

LONG KeReleaseSemaphore(PKSEMAPHORE Semaphore, KPRIORITY Increment, LONG Adjustment, BOOLEAN Wait)
{
    LONG before = COUNT_IN(&Semaphore->Header);
    SetCount(&Semaphore->Header, before + Adjustment);
    return before;
}

NTSTATUS KeWaitForSingleObject(PVOID Object, KWAIT_REASON Reason, KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Timeout)
{
    DISPATCHER_HEADER *header = Object;
    if (!Timeout || Timeout->QuadPart) {
        NdisCheckLevel("KeWaitForSingleObject with a time other than 0", PASSIVE_LEVEL, APC_LEVEL);
        NdisCheckWait(__func__, &header->SignalState, 1, Timeout ? max(Until(*Timeout), 1) : 0);
    }
    if (!header->SignalState) return STATUS_TIMEOUT;
    if (header->Type == SynchronizationEvent) header->SignalState = 0;
    else if (header->Type == SEMAPHORE_TYPE) SetCount(header, COUNT_IN(header) - 1);
    return STATUS_SUCCESS;
}

NTSTATUS KeDelayExecutionThread(KPROCESSOR_MODE Mode, BOOLEAN Alertable, PLARGE_INTEGER Interval)
{
    NdisCheckWait(__func__, NULL, 0, Until(*Interval));
    return STATUS_SUCCESS;
}

// What an NDIS timer's or a work item's handle points at.
typedef struct {
    PVOID Timer;
    PVOID Routine;
    PVOID Context, FirstContext;
} DEFERRED;

static DEFERRED *Defer(NDIS_HANDLE Owner, VOID (*Run)(PVOID), KIRQL Level)
{
    DEFERRED *deferred = NdisCheckAllocate(sizeof(DEFERRED), TRUE);
    deferred->Timer = NdisCheckMakeTimer(Owner, Run, deferred, Level);
    return deferred;
}

static VOID RunTimer(PVOID Timer) { ((PNDIS_TIMER_FUNCTION)((DEFERRED *)Timer)->Routine)(NULL, ((DEFERRED *)Timer)->Context, NULL, NULL); }

NDIS_STATUS NdisAllocateTimerObject(NDIS_HANDLE Handle, PNDIS_TIMER_CHARACTERISTICS Characteristics, PNDIS_HANDLE Timer)
{
    DEFERRED *timer = *Timer = Defer(Handle, RunTimer, DISPATCH_LEVEL);
    timer->Routine = Characteristics->TimerFunction;
    timer->FirstContext = Characteristics->FunctionContext;
    return NDIS_STATUS_SUCCESS;
}

BOOLEAN NdisSetTimerObject(NDIS_HANDLE Timer, LARGE_INTEGER DueTime, LONG Period, PVOID FunctionContext)
{
    DEFERRED *timer = Timer;
    timer->Context = FunctionContext ? FunctionContext : timer->FirstContext;
    return NdisCheckSetTimer(timer->Timer, max(Until(DueTime), 1), Period);
}

BOOLEAN NdisCancelTimerObject(NDIS_HANDLE Timer)
{
    DEFERRED *timer = Timer;
    if (NdisCheckIsPeriodic(timer->Timer)) NdisCheckLevel("NdisCancelTimerObject, for a periodic timer,", PASSIVE_LEVEL, PASSIVE_LEVEL);
    return NdisCheckSetTimer(timer->Timer, -1, 0);
}

VOID NdisFreeTimerObject(NDIS_HANDLE Timer) { NdisCheckFree(Timer); }

static VOID RunWorkItem(PVOID Item) { ((NDIS_IO_WORKITEM_ROUTINE)((DEFERRED *)Item)->Routine)(((DEFERRED *)Item)->Context, Item); }
NDIS_HANDLE NdisAllocateIoWorkItem(NDIS_HANDLE Handle) { return Defer(Handle, RunWorkItem, PASSIVE_LEVEL); }
VOID NdisFreeIoWorkItem(NDIS_HANDLE WorkItem) { NdisCheckFree(WorkItem); }

VOID NdisQueueIoWorkItem(NDIS_HANDLE WorkItem, NDIS_IO_WORKITEM_ROUTINE Routine, PVOID Context)
{
    DEFERRED *item = WorkItem;
    item->Routine = Routine;
    item->Context = Context;
    NdisCheckSetTimer(item->Timer, 0, 0);
}

static VOID RunDpc(PVOID Context)
{
    PKDPC dpc = Context;
    dpc->DeferredRoutine(dpc, dpc->DeferredContext, dpc->SystemArgument1, dpc->SystemArgument2);
}

VOID KeInitializeDpc(PKDPC Dpc, PKDEFERRED_ROUTINE Routine, PVOID Context)
{
    *Dpc = (KDPC){ .DeferredRoutine = Routine, .DeferredContext = Context };
    Dpc->DpcData = NdisCheckMakeTimer(Dpc, RunDpc, Dpc, DISPATCH_LEVEL);
}

BOOLEAN KeInsertQueueDpc(PKDPC Dpc, PVOID First, PVOID Second)
{
    if (NdisCheckSetTimer(Dpc->DpcData, 0, 0)) return FALSE;
    Dpc->SystemArgument1 = First;
    Dpc->SystemArgument2 = Second;
    return TRUE;
}

BOOLEAN KeRemoveQueueDpc(PKDPC Dpc) { return NdisCheckSetTimer(Dpc->DpcData, -1, 0); }

static VOID RunKernelTimer(PVOID Context)
{
    PKTIMER timer = Context;
    timer->Header.SignalState = 1;
    if (timer->Dpc) RunDpc(timer->Dpc);
}

VOID KeInitializeTimerEx(PKTIMER Timer, TIMER_TYPE Type)
{
    KeInitializeEvent((PKEVENT)Timer, (EVENT_TYPE)Type, FALSE);
    Timer->Reserved[0] = NdisCheckMakeTimer(Timer, RunKernelTimer, Timer, DISPATCH_LEVEL);
}

BOOLEAN KeSetTimerEx(PKTIMER Timer, LARGE_INTEGER DueTime, LONG Period, PKDPC Dpc)
{
    Timer->Dpc = Dpc;
    Timer->Header.SignalState = 0;
    return NdisCheckSetTimer(Timer->Reserved[0], max(Until(DueTime), 1), Period);
}

BOOLEAN KeCancelTimer(PKTIMER Timer) { return NdisCheckSetTimer(Timer->Reserved[0], -1, 0); }

// The NDIS surface that handlers import as "ndis-check/ndis". The IRQL tags in these doc comments are
// the one source of each function's limits: the static rules and the simulator both read them.

function checkerOnly(name: string): never {
  throw new Error(
    `${name} works only inside the ndis-check simulator. Run "ndis-check your-file.ts", ` +
      `or call runHandler() from "ndis-check" in a test.`,
  );
}

/** An opaque handle. */
export type NDIS_HANDLE = object;
/** A 64-bit cancel ID, or `null` on a list that was sent without one. */
export type PVOID = bigint | null;
export type NDIS_STATUS = number;
export type KIRQL = number;
export type ULONG = number;

export const PASSIVE_LEVEL = 0 as const;
export const APC_LEVEL = 1 as const;
export const DISPATCH_LEVEL = 2 as const;
export const HIGH_LEVEL = 15 as const;

export const NDIS_STATUS_SUCCESS = 0x00000000 as const;
export const NDIS_STATUS_PENDING = 0x00000103 as const;
export const NDIS_STATUS_FAILURE = 0xc0000001 as const;
export const NDIS_STATUS_RESOURCES = 0xc000009a as const;
export const NDIS_STATUS_PAUSED = 0xc023002a as const;
/** The status of a cancelled send. */
export const NDIS_STATUS_SEND_ABORTED = 0xc023000c as const;
/** The status of a cancelled OID request. A cancelled send takes NDIS_STATUS_SEND_ABORTED. */
export const NDIS_STATUS_REQUEST_ABORTED = 0xc001000c as const;
/** The status of a cancelled IRP. A cancelled send takes NDIS_STATUS_SEND_ABORTED. */
export const STATUS_CANCELLED = 0xc0000120 as const;

/** A promise that the caller is at DISPATCH_LEVEL. Leaving it clear is always safe. */
export const NDIS_SEND_FLAGS_DISPATCH_LEVEL = 0x1 as const;
/** A promise that the caller is at DISPATCH_LEVEL. Leaving it clear is always safe. */
export const NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL = 0x1 as const;
export const NDIS_DEFAULT_PORT_NUMBER = 0 as const;

/** The slot of NetBufferListInfo that holds the ID. Read it with NDIS_GET_NET_BUFFER_LIST_CANCEL_ID. */
export const NetBufferListCancelId = 5 as const;

/** One send (an NBL). */
export interface NET_BUFFER_LIST {
  /** The next list of the chain. Calls that take a list take all that follow it too. */
  Next: PNET_BUFFER_LIST;
  /** What the sender learns when the list is completed. */
  Status: NDIS_STATUS;
  /** Identifies the driver that originated the list. */
  SourceHandle: NDIS_HANDLE | null;
  readonly NetBufferListInfo: PVOID[];
}
export type PNET_BUFFER_LIST = NET_BUFFER_LIST | null;

/** The list's cancel ID, or null. */
export function NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(Nbl: NET_BUFFER_LIST): PVOID {
  return checkerOnly("NDIS_GET_NET_BUFFER_LIST_CANCEL_ID");
}
/** Marks a list for cancelling. On another driver's list, do so only if it has no ID. */
export function NDIS_SET_NET_BUFFER_LIST_CANCEL_ID(Nbl: NET_BUFFER_LIST, CancelId: PVOID): void {
  checkerOnly("NDIS_SET_NET_BUFFER_LIST_CANCEL_ID");
}
/** The value of `Nbl.Next`. To write it, assign to the field. */
export function NET_BUFFER_LIST_NEXT_NBL(Nbl: NET_BUFFER_LIST): PNET_BUFFER_LIST {
  return checkerOnly("NET_BUFFER_LIST_NEXT_NBL");
}
/** The value of `Nbl.Status`. To write it, assign to the field. */
export function NET_BUFFER_LIST_STATUS(Nbl: NET_BUFFER_LIST): NDIS_STATUS {
  return checkerOnly("NET_BUFFER_LIST_STATUS");
}
/**
 * Makes a list that belongs to this filter: its SourceHandle is NdisFilterHandle.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisAllocateNetBufferList(NdisFilterHandle: NDIS_HANDLE): NET_BUFFER_LIST {
  return checkerOnly("NdisAllocateNetBufferList");
}
/**
 * Frees one list that this filter allocated.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisFreeNetBufferList(Nbl: NET_BUFFER_LIST): void {
  checkerOnly("NdisFreeNetBufferList");
}
/**
 * Gives Dest the cancel ID and the other send information of Source.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisCopySendNetBufferListInfo(Dest: NET_BUFFER_LIST, Source: NET_BUFFER_LIST): void {
  checkerOnly("NdisCopySendNetBufferListInfo");
}
/**
 * A top byte that no other driver's cancel IDs have, for those that the filter makes up.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisGeneratePartialCancelId(): number {
  return checkerOnly("NdisGeneratePartialCancelId");
}

/** A chain through Next, from Head to Tail, whose Next is null. Both are null when it is empty. */
export interface NBL_QUEUE {
  Head: PNET_BUFFER_LIST;
  Tail: PNET_BUFFER_LIST;
}
/** Whether Head is null. */
export function IsQueueEmpty(Queue: NBL_QUEUE): boolean {
  return checkerOnly("IsQueueEmpty");
}
/** Puts one list at the end, and clears its Next. */
export function InsertTailQueue(Queue: NBL_QUEUE, Nbl: NET_BUFFER_LIST): void {
  checkerOnly("InsertTailQueue");
}
/** Takes off the first list and clears its Next. Returns null if there is none. */
export function RemoveHeadQueue(Queue: NBL_QUEUE): PNET_BUFFER_LIST {
  return checkerOnly("RemoveHeadQueue");
}

/** The context of a lone handler. */
export interface FILTER_MODULE {
  /** The handle that the NdisF functions take. */
  readonly FilterHandle: NDIS_HANDLE;
  /** Guards SendQueue and every list in it. */
  readonly Lock: NDIS_SPIN_LOCK;
  /** The sends that wait to go down. The send path uses it from other processors. */
  readonly SendQueue: NBL_QUEUE;
}

declare const brand: unique symbol;
export interface NDIS_SPIN_LOCK {
  readonly [brand]: "NDIS_SPIN_LOCK";
}
export interface NDIS_EVENT {
  readonly [brand]: "NDIS_EVENT";
}
export interface NDIS_TIMER {
  readonly [brand]: "NDIS_TIMER";
}

/** Makes a lock that nobody holds. */
export function NdisAllocateSpinLock(): NDIS_SPIN_LOCK {
  return checkerOnly("NdisAllocateSpinLock");
}
/**
 * Takes the lock, saves the IRQL in it, and raises to DISPATCH_LEVEL.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisAcquireSpinLock(SpinLock: NDIS_SPIN_LOCK): void {
  checkerOnly("NdisAcquireSpinLock");
}
/**
 * Releases a lock taken with NdisAcquireSpinLock, and goes back to the IRQL saved in it.
 * @_IRQL_requires_ DISPATCH_LEVEL
 */
export function NdisReleaseSpinLock(SpinLock: NDIS_SPIN_LOCK): void {
  checkerOnly("NdisReleaseSpinLock");
}
/**
 * Takes the lock and leaves the IRQL alone.
 * @_IRQL_requires_ DISPATCH_LEVEL
 */
export function NdisDprAcquireSpinLock(SpinLock: NDIS_SPIN_LOCK): void {
  checkerOnly("NdisDprAcquireSpinLock");
}
/**
 * Releases a lock taken with NdisDprAcquireSpinLock.
 * @_IRQL_requires_ DISPATCH_LEVEL
 */
export function NdisDprReleaseSpinLock(SpinLock: NDIS_SPIN_LOCK): void {
  checkerOnly("NdisDprReleaseSpinLock");
}

/** This processor's IRQL. Under a spin lock it is always DISPATCH_LEVEL. */
export function KeGetCurrentIrql(): KIRQL {
  return checkerOnly("KeGetCurrentIrql");
}
/** Raises the IRQL, and returns the level to give to KeLowerIrql. */
export function KeRaiseIrql(NewIrql: KIRQL): KIRQL {
  return checkerOnly("KeRaiseIrql");
}
/** Goes back to a level that KeRaiseIrql returned. */
export function KeLowerIrql(NewIrql: KIRQL): void {
  checkerOnly("KeLowerIrql");
}

/**
 * States that the calling function may be paged out.
 * @_IRQL_requires_max_ APC_LEVEL
 */
export function PAGED_CODE(): void {
  checkerOnly("PAGED_CODE");
}
/**
 * Gives up the processor for a while.
 * @_IRQL_requires_max_ APC_LEVEL
 */
export function NdisMSleep(MicrosecondsToSleep: ULONG): void {
  checkerOnly("NdisMSleep");
}
/** Spins for a while, at any IRQL. More than 50 microseconds is too long. */
export function NdisStallExecution(MicrosecondsToStall: ULONG): void {
  checkerOnly("NdisStallExecution");
}
/** Makes an event that is not set. */
export function NdisInitializeEvent(): NDIS_EVENT {
  return checkerOnly("NdisInitializeEvent");
}
/**
 * Sets the event.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisSetEvent(Event: NDIS_EVENT): void {
  checkerOnly("NdisSetEvent");
}
/**
 * Clears the event.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisResetEvent(Event: NDIS_EVENT): void {
  checkerOnly("NdisResetEvent");
}
/**
 * Waits for the event, and returns whether it is set. A time of 0 is no limit.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export function NdisWaitEvent(Event: NDIS_EVENT, MsToWait: ULONG): boolean {
  return checkerOnly("NdisWaitEvent");
}

/**
 * Makes a timer. NDIS calls TimerFunction at DISPATCH_LEVEL.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisAllocateTimerObject(NdisHandle: NDIS_HANDLE, TimerFunction: () => void): NDIS_TIMER {
  return checkerOnly("NdisAllocateTimerObject");
}
/**
 * Arms the timer for one firing.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisSetTimerObject(Timer: NDIS_TIMER, DueTimeMs: ULONG): void {
  checkerOnly("NdisSetTimerObject");
}
/**
 * Disarms the timer, and returns whether it was armed.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisCancelTimerObject(Timer: NDIS_TIMER): boolean {
  return checkerOnly("NdisCancelTimerObject");
}

/** Prints into the trace that `ndis-check replay` shows. */
export function DbgPrint(...Values: unknown[]): void {
  checkerOnly("DbgPrint");
}

/**
 * Hands a chain to the driver below. Do not touch its lists afterwards.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisFSendNetBufferLists(
  NdisFilterHandle: NDIS_HANDLE,
  NetBufferList: NET_BUFFER_LIST,
  PortNumber: ULONG,
  SendFlags: ULONG,
): void {
  checkerOnly("NdisFSendNetBufferLists");
}
/**
 * Gives a chain back to the driver above. Hold no lock, and do not touch its lists afterwards.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisFSendNetBufferListsComplete(
  NdisFilterHandle: NDIS_HANDLE,
  NetBufferList: NET_BUFFER_LIST,
  SendCompleteFlags: ULONG,
): void {
  checkerOnly("NdisFSendNetBufferListsComplete");
}
/**
 * Asks the drivers below to cancel their sends with this ID. Hold no lock.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisFCancelSendNetBufferLists(NdisFilterHandle: NDIS_HANDLE, CancelId: PVOID): void {
  checkerOnly("NdisFCancelSendNetBufferLists");
}

/**
 * The role of a cancel handler: match the queued lists against CancelId, unlink the matches,
 * complete them with NDIS_STATUS_SEND_ABORTED, and forward the cancel.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export type FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Context = FILTER_MODULE> = (
  FilterModuleContext: Context,
  CancelId: PVOID,
) => void;
/**
 * Receives a chain from the driver above.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export type FILTER_SEND_NET_BUFFER_LISTS<Context = FILTER_MODULE> = (
  FilterModuleContext: Context,
  NetBufferLists: NET_BUFFER_LIST,
  PortNumber: ULONG,
  SendFlags: ULONG,
) => void;
/**
 * Receives a chain that the driver below has finished with.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export type FILTER_SEND_NET_BUFFER_LISTS_COMPLETE<Context = FILTER_MODULE> = (
  FilterModuleContext: Context,
  NetBufferLists: NET_BUFFER_LIST,
  SendCompleteFlags: ULONG,
) => void;
/**
 * Makes a module's context, and passes it to NdisFSetAttributes.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export type FILTER_ATTACH = (NdisFilterHandle: NDIS_HANDLE, FilterDriverContext: NDIS_HANDLE | null) => NDIS_STATUS;
/**
 * Runs after attach and after each pause. No send comes until it has finished.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export type FILTER_RESTART<Context = FILTER_MODULE> = (FilterModuleContext: Context) => NDIS_STATUS;
/**
 * Completes whatever is still queued, and finishes once the filter's own sends are back.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export type FILTER_PAUSE<Context = FILTER_MODULE> = (FilterModuleContext: Context) => NDIS_STATUS;
/**
 * The last call that a module gets.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export type FILTER_DETACH<Context = FILTER_MODULE> = (FilterModuleContext: Context) => void;
/**
 * The role of DriverEntry, which calls NdisFRegisterFilterDriver.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export type DRIVER_INITIALIZE = (DriverObject: NDIS_HANDLE) => NDIS_STATUS;

/**
 * A filter's handlers. NDIS bypasses one that is null or absent. A filter that holds sends needs a
 * cancel handler, and one that passes sends down needs a complete handler.
 */
export interface NDIS_FILTER_DRIVER_CHARACTERISTICS<Context = FILTER_MODULE> {
  AttachHandler: FILTER_ATTACH;
  RestartHandler?: FILTER_RESTART<Context> | null;
  PauseHandler?: FILTER_PAUSE<Context> | null;
  DetachHandler?: FILTER_DETACH<Context> | null;
  SendNetBufferListsHandler?: FILTER_SEND_NET_BUFFER_LISTS<Context> | null;
  SendNetBufferListsCompleteHandler?: FILTER_SEND_NET_BUFFER_LISTS_COMPLETE<Context> | null;
  CancelSendNetBufferListsHandler?: FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Context> | null;
}
/**
 * Tells NDIS about the filter's handlers.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export function NdisFRegisterFilterDriver<Context = FILTER_MODULE>(
  DriverObject: NDIS_HANDLE,
  FilterDriverContext: NDIS_HANDLE | null,
  FilterDriverCharacteristics: NDIS_FILTER_DRIVER_CHARACTERISTICS<Context>,
): NDIS_STATUS {
  return checkerOnly("NdisFRegisterFilterDriver");
}
/**
 * Tells NDIS which context to pass to this module's handlers.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export function NdisFSetAttributes(NdisFilterHandle: NDIS_HANDLE, FilterModuleContext: NDIS_HANDLE): NDIS_STATUS {
  return checkerOnly("NdisFSetAttributes");
}
/**
 * Finishes a pause whose handler returns NDIS_STATUS_PENDING.
 * @_IRQL_requires_max_ DISPATCH_LEVEL
 */
export function NdisFPauseComplete(NdisFilterHandle: NDIS_HANDLE): void {
  checkerOnly("NdisFPauseComplete");
}
/**
 * Finishes a restart whose handler returns NDIS_STATUS_PENDING.
 * @_IRQL_requires_ PASSIVE_LEVEL
 */
export function NdisFRestartComplete(NdisFilterHandle: NDIS_HANDLE, Status: NDIS_STATUS): void {
  checkerOnly("NdisFRestartComplete");
}

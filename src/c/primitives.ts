// The functions that no C defines. The path analysis and the sandbox's runtime each give every one its meaning.

/** Their first argument is a string literal, which they get as text. */
export const NAMING_PRIMITIVES = [
  "NdisCheckAcquire",
  "NdisCheckRelease",
  "NdisCheckLevel",
  "NdisCheckWait",
  "NdisCheckRefuse",
  "NdisCheckCrash",
  "NdisCheckGuess",
  "NdisCheckLinked",
] as const;

const OTHERS = [
  "memcpy",
  "memmove",
  "memset",
  "DbgPrint",
  "KeGetCurrentIrql",
  "KeLowerIrql",
  "NdisStallExecution",
  "NdisFreeNetBufferList",
  "NdisFSendNetBufferLists",
  "NdisFSendNetBufferListsComplete",
  "NdisFCancelSendNetBufferLists",
  "NdisFSetAttributes",
  "NdisFPauseComplete",
  "NdisFRestartComplete",
  "NdisCheckCancelIdOf",
  "NdisCheckRaise",
  "NdisCheckIsHeld",
  "NdisCheckQueueHandle",
  "NdisCheckProcessor",
  "NdisCheckAllocate",
  "NdisCheckAllocatePaged",
  "NdisCheckFree",
  "NdisCheckAllocateList",
  "NdisCheckMakeTimer",
  "NdisCheckSetTimer",
  "NdisCheckIsPeriodic",
  "NdisCheckMilliseconds",
  "NdisCheckRegister",
  "NdisCheckSetDataPath",
] as const;

export type Primitive = (typeof NAMING_PRIMITIVES)[number] | (typeof OTHERS)[number];

export function isPrimitive(name: string): name is Primitive {
  return takesName(name) || (OTHERS as readonly string[]).includes(name);
}

export function takesName(name: string): boolean {
  return (NAMING_PRIMITIVES as readonly string[]).includes(name);
}

/** How a lock is taken, as in kernel/primitives.h. */
export const HOW = { atDispatch: 1, nests: 2, shared: 4 } as const;

/** An unknown name that must be a constant is given a value from here on, by which it is known again. */
export const GUESSED_CONSTANTS = 0x7e570000;

export function isGuessedConstant(value: bigint): boolean {
  return value >> 16n === BigInt(GUESSED_CONSTANTS >> 16);
}

/** A call of an unknown macro whose arguments could not be kept becomes one of a function with this before its name. */
export const UNKNOWN_MACRO = "NdisCheckMacro_";

/** The kernel's functions by which the simulator starts a filter, and makes the packet of a list. */
export const START = "NdisCheckStart";
export const PACKET = "NdisCheckPacket";

/** What else emitted code may name of the sandbox's runtime. */
export type Support =
  | "UNSET"
  | "made"
  | "make"
  | "calculate"
  | "order"
  | "low"
  | "amount"
  | "definite"
  | "spread"
  | "tested"
  | "getId"
  | "enter"
  | "guess"
  | "local"
  | "localArray"
  | "rest"
  | "callable"
  | "divisor"
  | "outside"
  | "overrun"
  | "abandon"
  | "poll"
  | "level"
  | "resume"
  | "atomic";

/** What a message needs to know of a site. */
export type SiteNote = [
  /** "line 12 of send.c". */
  where: string,
  /** The pointer that is used there, the variable that is made, or the function that is called. */
  name: string,
  isCall: boolean,
];

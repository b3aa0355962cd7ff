// What src/c/primitives.ts lists, beside the functions of ndis.h that are primitives themselves.
// A Name is that of the function that the driver called. It must be a literal.
#pragma once

// How a lock is taken. One that NESTS may be taken again by its holder, though not to write if it is held only to read.
enum { AT_DISPATCH = 1, NESTS = 2, SHARED = 4 };
// Returns the IRQL from before.
KIRQL NdisCheckAcquire(PCSTR Name, PVOID Lock, ULONG How);
VOID NdisCheckRelease(PCSTR Name, PVOID Lock, ULONG How, KIRQL Level);
BOOLEAN NdisCheckIsHeld(PVOID Lock);
// This processor begins to use the handle of a queued lock, or has done with it.
VOID NdisCheckQueueHandle(PKLOCK_QUEUE_HANDLE Handle, BOOLEAN Begins);
// Which of so many processors this is.
ULONG NdisCheckProcessor(ULONG Count);
KIRQL NdisCheckRaise(KIRQL Level);
// Holds a call to limits that depend on its arguments.
VOID NdisCheckLevel(PCSTR Name, KIRQL Least, KIRQL Most);

PVOID NdisCheckAllocate(SIZE_T Size, BOOLEAN Zeroed);
PVOID NdisCheckAllocatePaged(SIZE_T Size, BOOLEAN Zeroed);
VOID NdisCheckFree(PVOID Memory);
PNET_BUFFER_LIST NdisCheckAllocateList(NDIS_HANDLE Owner);
// Stops the system unless each of two entries points at the other.
VOID NdisCheckLinked(PCSTR Name, PLIST_ENTRY Before, PLIST_ENTRY After);

// The owner is a module's handle, or the memory that holds the timer. A delay below 0 disarms it. Returns whether it was armed.
PVOID NdisCheckMakeTimer(PVOID Owner, VOID (*Routine)(PVOID), PVOID Context, KIRQL Level);
BOOLEAN NdisCheckSetTimer(PVOID Timer, LONG Milliseconds, LONG Period);
BOOLEAN NdisCheckIsPeriodic(PVOID Timer);
// Waits until the number is the wanted one, for ever if the time is 0, and returns whether it is. NULL only sleeps.
BOOLEAN NdisCheckWait(PCSTR Name, LONG *Number, LONG Wanted, ULONG Milliseconds);
ULONG NdisCheckMilliseconds(VOID);

VOID NdisCheckRegister(NDIS_HANDLE Context, PVOID Attach, PVOID Detach, PVOID Restart, PVOID Pause);
VOID NdisCheckSetDataPath(PVOID Send, PVOID Complete, PVOID Cancel);
VOID NdisCheckRefuse(PCSTR Why);
VOID NdisCheckCrash(PCSTR Why);
// What follows rests on an answer that Windows might not give.
VOID NdisCheckGuess(PCSTR Name);

// Interlocked numbers and lists, volatile reads and writes, and barriers.
#pragma once

CHAR InterlockedIncrement8(CHAR volatile *Target);
CHAR InterlockedDecrement8(CHAR volatile *Target);
CHAR InterlockedAdd8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedExchangeAdd8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedExchange8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedAnd8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedOr8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedXor8(CHAR volatile *Target, CHAR Value);
CHAR InterlockedCompareExchange8(CHAR volatile *Target, CHAR Value, CHAR Expected);
SHORT InterlockedIncrement16(SHORT volatile *Target);
SHORT InterlockedDecrement16(SHORT volatile *Target);
SHORT InterlockedAdd16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedExchangeAdd16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedExchange16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedAnd16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedOr16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedXor16(SHORT volatile *Target, SHORT Value);
SHORT InterlockedCompareExchange16(SHORT volatile *Target, SHORT Value, SHORT Expected);
LONG InterlockedIncrement(LONG volatile *Target);
LONG InterlockedDecrement(LONG volatile *Target);
LONG InterlockedAdd(LONG volatile *Target, LONG Value);
LONG InterlockedExchangeAdd(LONG volatile *Target, LONG Value);
LONG InterlockedExchange(LONG volatile *Target, LONG Value);
LONG InterlockedAnd(LONG volatile *Target, LONG Value);
LONG InterlockedOr(LONG volatile *Target, LONG Value);
LONG InterlockedXor(LONG volatile *Target, LONG Value);
LONG InterlockedCompareExchange(LONG volatile *Target, LONG Value, LONG Expected);
LONG64 InterlockedIncrement64(LONG64 volatile *Target);
LONG64 InterlockedDecrement64(LONG64 volatile *Target);
LONG64 InterlockedAdd64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedExchangeAdd64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedExchange64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedAnd64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedOr64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedXor64(LONG64 volatile *Target, LONG64 Value);
LONG64 InterlockedCompareExchange64(LONG64 volatile *Target, LONG64 Value, LONG64 Expected);
PVOID InterlockedExchangePointer(PVOID volatile *Target, PVOID Value);
PVOID InterlockedCompareExchangePointer(PVOID volatile *Target, PVOID Value, PVOID Expected);
BOOLEAN InterlockedBitTestAndSet(LONG volatile *Base, LONG Bit);
BOOLEAN InterlockedBitTestAndReset(LONG volatile *Base, LONG Bit);
BOOLEAN InterlockedBitTestAndSet64(LONG64 volatile *Base, LONG64 Bit);
BOOLEAN InterlockedBitTestAndReset64(LONG64 volatile *Base, LONG64 Bit);
#define InterlockedIncrementSizeT(Target) InterlockedIncrement64((LONG64 *)(Target))
#define InterlockedDecrementSizeT(Target) InterlockedDecrement64((LONG64 *)(Target))
#define InterlockedExchangeAddSizeT(Target, Value) InterlockedExchangeAdd64((LONG64 *)(Target), Value)
#define ExInterlockedAddUlong(Target, Value, Lock) ((ULONG)InterlockedExchangeAdd((LONG *)(Target), Value))
#define ExInterlockedAddLargeStatistic(Target, Value) ((void)InterlockedAdd64(&(Target)->QuadPart, Value))

// One call runs at a time, so the variants that order memory differently are all the same.
#define InterlockedAddAcquire InterlockedAdd
#define InterlockedAddAcquire64 InterlockedAdd64
#define InterlockedAddNoFence InterlockedAdd
#define InterlockedAddNoFence64 InterlockedAdd64
#define InterlockedAddRelease InterlockedAdd
#define InterlockedAddRelease64 InterlockedAdd64
#define InterlockedAnd64Acquire InterlockedAnd64
#define InterlockedAnd64NoFence InterlockedAnd64
#define InterlockedAnd64Release InterlockedAnd64
#define InterlockedAndAcquire InterlockedAnd
#define InterlockedAndAcquire8 InterlockedAnd8
#define InterlockedAndNoFence InterlockedAnd
#define InterlockedAndNoFence8 InterlockedAnd8
#define InterlockedAndRelease InterlockedAnd
#define InterlockedAndRelease8 InterlockedAnd8
#define InterlockedBitTestAndReset64Acquire InterlockedBitTestAndReset64
#define InterlockedBitTestAndReset64NoFence InterlockedBitTestAndReset64
#define InterlockedBitTestAndReset64Release InterlockedBitTestAndReset64
#define InterlockedBitTestAndResetAcquire InterlockedBitTestAndReset
#define InterlockedBitTestAndResetNoFence InterlockedBitTestAndReset
#define InterlockedBitTestAndResetRelease InterlockedBitTestAndReset
#define InterlockedBitTestAndSet64Acquire InterlockedBitTestAndSet64
#define InterlockedBitTestAndSet64NoFence InterlockedBitTestAndSet64
#define InterlockedBitTestAndSet64Release InterlockedBitTestAndSet64
#define InterlockedBitTestAndSetAcquire InterlockedBitTestAndSet
#define InterlockedBitTestAndSetNoFence InterlockedBitTestAndSet
#define InterlockedBitTestAndSetRelease InterlockedBitTestAndSet
#define InterlockedCompareExchangeAcquire InterlockedCompareExchange
#define InterlockedCompareExchangeAcquire16 InterlockedCompareExchange16
#define InterlockedCompareExchangeAcquire64 InterlockedCompareExchange64
#define InterlockedCompareExchangeNoFence InterlockedCompareExchange
#define InterlockedCompareExchangeNoFence16 InterlockedCompareExchange16
#define InterlockedCompareExchangeNoFence64 InterlockedCompareExchange64
#define InterlockedCompareExchangePointerAcquire InterlockedCompareExchangePointer
#define InterlockedCompareExchangePointerNoFence InterlockedCompareExchangePointer
#define InterlockedCompareExchangePointerRelease InterlockedCompareExchangePointer
#define InterlockedCompareExchangeRelease InterlockedCompareExchange
#define InterlockedCompareExchangeRelease16 InterlockedCompareExchange16
#define InterlockedCompareExchangeRelease64 InterlockedCompareExchange64
#define InterlockedDecrementAcquire InterlockedDecrement
#define InterlockedDecrementAcquire16 InterlockedDecrement16
#define InterlockedDecrementAcquire64 InterlockedDecrement64
#define InterlockedDecrementNoFence InterlockedDecrement
#define InterlockedDecrementNoFence16 InterlockedDecrement16
#define InterlockedDecrementNoFence64 InterlockedDecrement64
#define InterlockedDecrementRelease InterlockedDecrement
#define InterlockedDecrementRelease16 InterlockedDecrement16
#define InterlockedDecrementRelease64 InterlockedDecrement64
#define InterlockedExchangeAcquire InterlockedExchange
#define InterlockedExchangeAcquire64 InterlockedExchange64
#define InterlockedExchangeAcquire8 InterlockedExchange8
#define InterlockedExchangeAddAcquire InterlockedExchangeAdd
#define InterlockedExchangeAddAcquire64 InterlockedExchangeAdd64
#define InterlockedExchangeAddNoFence InterlockedExchangeAdd
#define InterlockedExchangeAddNoFence64 InterlockedExchangeAdd64
#define InterlockedExchangeAddRelease InterlockedExchangeAdd
#define InterlockedExchangeAddRelease64 InterlockedExchangeAdd64
#define InterlockedExchangeNoFence InterlockedExchange
#define InterlockedExchangeNoFence64 InterlockedExchange64
#define InterlockedExchangeNoFence8 InterlockedExchange8
#define InterlockedExchangePointerAcquire InterlockedExchangePointer
#define InterlockedExchangePointerNoFence InterlockedExchangePointer
#define InterlockedIncrementAcquire InterlockedIncrement
#define InterlockedIncrementAcquire16 InterlockedIncrement16
#define InterlockedIncrementAcquire64 InterlockedIncrement64
#define InterlockedIncrementNoFence InterlockedIncrement
#define InterlockedIncrementNoFence16 InterlockedIncrement16
#define InterlockedIncrementNoFence64 InterlockedIncrement64
#define InterlockedIncrementRelease InterlockedIncrement
#define InterlockedIncrementRelease16 InterlockedIncrement16
#define InterlockedIncrementRelease64 InterlockedIncrement64
#define InterlockedOr64Acquire InterlockedOr64
#define InterlockedOr64NoFence InterlockedOr64
#define InterlockedOr64Release InterlockedOr64
#define InterlockedOrAcquire InterlockedOr
#define InterlockedOrAcquire8 InterlockedOr8
#define InterlockedOrNoFence InterlockedOr
#define InterlockedOrNoFence8 InterlockedOr8
#define InterlockedOrRelease InterlockedOr
#define InterlockedOrRelease8 InterlockedOr8
#define InterlockedXor64Acquire InterlockedXor64
#define InterlockedXor64NoFence InterlockedXor64
#define InterlockedXor64Release InterlockedXor64
#define InterlockedXorAcquire InterlockedXor
#define InterlockedXorAcquire8 InterlockedXor8
#define InterlockedXorNoFence InterlockedXor
#define InterlockedXorNoFence8 InterlockedXor8
#define InterlockedXorRelease InterlockedXor
#define InterlockedXorRelease8 InterlockedXor8

// The compiler's own names.
#define _InterlockedExchangeAdd8 InterlockedExchangeAdd8
#define _InterlockedExchange8 InterlockedExchange8
#define _InterlockedAnd8 InterlockedAnd8
#define _InterlockedOr8 InterlockedOr8
#define _InterlockedXor8 InterlockedXor8
#define _InterlockedCompareExchange8 InterlockedCompareExchange8
#define _InterlockedIncrement16 InterlockedIncrement16
#define _InterlockedDecrement16 InterlockedDecrement16
#define _InterlockedExchangeAdd16 InterlockedExchangeAdd16
#define _InterlockedExchange16 InterlockedExchange16
#define _InterlockedAnd16 InterlockedAnd16
#define _InterlockedOr16 InterlockedOr16
#define _InterlockedXor16 InterlockedXor16
#define _InterlockedCompareExchange16 InterlockedCompareExchange16
#define _InterlockedIncrement InterlockedIncrement
#define _InterlockedDecrement InterlockedDecrement
#define _InterlockedExchangeAdd InterlockedExchangeAdd
#define _InterlockedExchange InterlockedExchange
#define _InterlockedAnd InterlockedAnd
#define _InterlockedOr InterlockedOr
#define _InterlockedXor InterlockedXor
#define _InterlockedCompareExchange InterlockedCompareExchange
#define _InterlockedIncrement64 InterlockedIncrement64
#define _InterlockedDecrement64 InterlockedDecrement64
#define _InterlockedExchangeAdd64 InterlockedExchangeAdd64
#define _InterlockedExchange64 InterlockedExchange64
#define _InterlockedAnd64 InterlockedAnd64
#define _InterlockedOr64 InterlockedOr64
#define _InterlockedXor64 InterlockedXor64
#define _InterlockedCompareExchange64 InterlockedCompareExchange64
#define _InterlockedExchangePointer InterlockedExchangePointer
#define _InterlockedCompareExchangePointer InterlockedCompareExchangePointer
#define _interlockedbittestandset InterlockedBitTestAndSet
#define _interlockedbittestandreset InterlockedBitTestAndReset
#define _interlockedbittestandset64 InterlockedBitTestAndSet64
#define _interlockedbittestandreset64 InterlockedBitTestAndReset64

#define ReadNoFence(Source) (*(LONG volatile *)(Source))
#define ReadAcquire ReadNoFence
#define WriteNoFence(Target, Value) ((void)(ReadNoFence(Target) = (Value)))
#define WriteRelease WriteNoFence
#define ReadNoFence8(Source) (*(CHAR volatile *)(Source))
#define ReadAcquire8 ReadNoFence8
#define WriteNoFence8(Target, Value) ((void)(ReadNoFence8(Target) = (Value)))
#define WriteRelease8 WriteNoFence8
#define ReadNoFence16(Source) (*(SHORT volatile *)(Source))
#define ReadAcquire16 ReadNoFence16
#define WriteNoFence16(Target, Value) ((void)(ReadNoFence16(Target) = (Value)))
#define WriteRelease16 WriteNoFence16
#define ReadNoFence64(Source) (*(LONG64 volatile *)(Source))
#define ReadAcquire64 ReadNoFence64
#define WriteNoFence64(Target, Value) ((void)(ReadNoFence64(Target) = (Value)))
#define WriteRelease64 WriteNoFence64
#define ReadULongNoFence(Source) (*(ULONG volatile *)(Source))
#define ReadULongAcquire ReadULongNoFence
#define WriteULongNoFence(Target, Value) ((void)(ReadULongNoFence(Target) = (Value)))
#define WriteULongRelease WriteULongNoFence
#define ReadULong64NoFence(Source) (*(ULONG64 volatile *)(Source))
#define ReadULong64Acquire ReadULong64NoFence
#define WriteULong64NoFence(Target, Value) ((void)(ReadULong64NoFence(Target) = (Value)))
#define WriteULong64Release WriteULong64NoFence
#define ReadULongPtrNoFence(Source) (*(ULONG_PTR volatile *)(Source))
#define ReadULongPtrAcquire ReadULongPtrNoFence
#define WriteULongPtrNoFence(Target, Value) ((void)(ReadULongPtrNoFence(Target) = (Value)))
#define WriteULongPtrRelease WriteULongPtrNoFence
#define ReadUShortNoFence(Source) (*(USHORT volatile *)(Source))
#define ReadUShortAcquire ReadUShortNoFence
#define WriteUShortNoFence(Target, Value) ((void)(ReadUShortNoFence(Target) = (Value)))
#define WriteUShortRelease WriteUShortNoFence
#define ReadUCharNoFence(Source) (*(UCHAR volatile *)(Source))
#define ReadUCharAcquire ReadUCharNoFence
#define WriteUCharNoFence(Target, Value) ((void)(ReadUCharNoFence(Target) = (Value)))
#define WriteUCharRelease WriteUCharNoFence
#define ReadBooleanNoFence(Source) (*(BOOLEAN volatile *)(Source))
#define ReadBooleanAcquire ReadBooleanNoFence
#define WriteBooleanNoFence(Target, Value) ((void)(ReadBooleanNoFence(Target) = (Value)))
#define WriteBooleanRelease WriteBooleanNoFence
#define ReadPointerNoFence(Source) (*(PVOID volatile *)(Source))
#define ReadPointerAcquire ReadPointerNoFence
#define WritePointerNoFence(Target, Value) ((void)(ReadPointerNoFence(Target) = (Value)))
#define WritePointerRelease WritePointerNoFence
#define KeMemoryBarrier() ((void)0)
#define KeMemoryBarrierWithoutFence() ((void)0)
#define MemoryBarrier() ((void)0)
#define _ReadWriteBarrier() ((void)0)
#define _ReadBarrier() ((void)0)
#define _WriteBarrier() ((void)0)
#define YieldProcessor() ((void)0)

typedef struct DECLSPEC_ALIGN(16) _SLIST_ENTRY { struct _SLIST_ENTRY *Next; } SLIST_ENTRY, *PSLIST_ENTRY;
typedef union DECLSPEC_ALIGN(16) _SLIST_HEADER {
    struct { ULONGLONG Alignment, Region; };
    struct { ULONG Depth, Sequence; PSLIST_ENTRY First; } State;
} SLIST_HEADER, *PSLIST_HEADER;
VOID InitializeSListHead(PSLIST_HEADER Head);
PSLIST_ENTRY InterlockedPushEntrySList(PSLIST_HEADER Head, PSLIST_ENTRY Entry);
PSLIST_ENTRY InterlockedPopEntrySList(PSLIST_HEADER Head);
PSLIST_ENTRY InterlockedFlushSList(PSLIST_HEADER Head);
PSLIST_ENTRY FirstEntrySList(PSLIST_HEADER Head);
USHORT ExQueryDepthSList(PSLIST_HEADER Head);
#define QueryDepthSList ExQueryDepthSList
#define ExInitializeSListHead InitializeSListHead
#define ExpInterlockedPushEntrySList InterlockedPushEntrySList
#define ExpInterlockedPopEntrySList InterlockedPopEntrySList
#define ExpInterlockedFlushSList InterlockedFlushSList
#define ExInterlockedPushEntrySList(Head, Entry, Lock) InterlockedPushEntrySList(Head, Entry)
#define ExInterlockedPopEntrySList(Head, Lock) InterlockedPopEntrySList(Head)
#define ExInterlockedFlushSList InterlockedFlushSList

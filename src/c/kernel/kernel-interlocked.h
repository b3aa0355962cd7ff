// Bits, and interlocked numbers and lists. No processor comes between the steps of a function whose name begins Interlocked.

CCHAR RtlFindLeastSignificantBit(ULONGLONG Set) { return Set ? __builtin_ctzll(Set) : -1; }
CCHAR RtlFindMostSignificantBit(ULONGLONG Set) { return Set ? 63 - __builtin_clzll(Set) : -1; }

#define BYTE_WITH(Base, Bit) (((PUCHAR)(Base))[(Bit) >> 3])
#define CHANGES_BIT(Name, Change) \
    BOOLEAN Name(volatile VOID *Base, LONG64 Bit) { BOOLEAN old = BitTest(Base, Bit); BYTE_WITH(Base, Bit) Change (1 << (Bit & 7)); return old; }
BOOLEAN BitTest(const volatile VOID *Base, LONG64 Bit) { return BYTE_WITH(Base, Bit) >> (Bit & 7) & 1; }
CHANGES_BIT(BitTestAndSet, |=)
CHANGES_BIT(BitTestAndReset, &= ~)
CHANGES_BIT(BitTestAndComplement, ^=)

#define GIVES_OLD(Type, Name, Assign) Type Name(Type volatile *Target, Type Value) { Type old = *Target; *Target Assign Value; return old; }
#define EXCHANGES(Type, Suffix) \
    GIVES_OLD(Type, InterlockedExchange##Suffix, =) \
    Type InterlockedCompareExchange##Suffix(Type volatile *Target, Type Value, Type Expected) \
    { Type old = *Target; if (old == Expected) *Target = Value; return old; }
#define NUMBERS(Type, Suffix) \
    EXCHANGES(Type, Suffix) \
    GIVES_OLD(Type, InterlockedExchangeAdd##Suffix, +=) \
    GIVES_OLD(Type, InterlockedAnd##Suffix, &=) \
    GIVES_OLD(Type, InterlockedOr##Suffix, |=) \
    GIVES_OLD(Type, InterlockedXor##Suffix, ^=) \
    Type InterlockedIncrement##Suffix(Type volatile *Target) { return ++*Target; } \
    Type InterlockedDecrement##Suffix(Type volatile *Target) { return --*Target; } \
    Type InterlockedAdd##Suffix(Type volatile *Target, Type Value) { return *Target += Value; }
#define BITS(Type, Suffix) \
    BOOLEAN InterlockedBitTestAndSet##Suffix(Type volatile *Base, Type Bit) \
    { return InterlockedOr##Suffix(WORD_WITH(Base, Bit), MASK_OF(Type, Bit)) & MASK_OF(Type, Bit) ? TRUE : FALSE; } \
    BOOLEAN InterlockedBitTestAndReset##Suffix(Type volatile *Base, Type Bit) \
    { return InterlockedAnd##Suffix(WORD_WITH(Base, Bit), ~MASK_OF(Type, Bit)) & MASK_OF(Type, Bit) ? TRUE : FALSE; }
#define WORD_WITH(Base, Bit) ((Base) + (Bit) / RTL_BITS_OF(*(Base)))
#define MASK_OF(Type, Bit) ((Type)1 << (Bit) % RTL_BITS_OF(Type))
NUMBERS(CHAR, 8)
NUMBERS(SHORT, 16)
NUMBERS(LONG, )
NUMBERS(LONG64, 64)
EXCHANGES(PVOID, Pointer)
BITS(LONG, )
BITS(LONG64, 64)

VOID InitializeSListHead(PSLIST_HEADER Head)
{
    Head->State.Depth = 0;
    Head->State.First = NULL;
}

PSLIST_ENTRY FirstEntrySList(PSLIST_HEADER Head) { return Head->State.First; }
USHORT ExQueryDepthSList(PSLIST_HEADER Head) { return Head->State.Depth; }

PSLIST_ENTRY InterlockedPushEntrySList(PSLIST_HEADER Head, PSLIST_ENTRY Entry)
{
    PSLIST_ENTRY first = Head->State.First;
    Entry->Next = first;
    Head->State.First = Entry;
    Head->State.Depth++;
    return first;
}

PSLIST_ENTRY InterlockedPopEntrySList(PSLIST_HEADER Head)
{
    PSLIST_ENTRY first = Head->State.First;
    if (!first) return NULL;
    Head->State.First = first->Next;
    Head->State.Depth--;
    return first;
}

PSLIST_ENTRY InterlockedFlushSList(PSLIST_HEADER Head)
{
    PSLIST_ENTRY first = Head->State.First;
    InitializeSListHead(Head);
    return first;
}

// Strings, linked lists, interlocked numbers and pools.

size_t strlen(const char *Text)
{
    size_t length = 0;
    while (Text[length]) length++;
    return length;
}

size_t wcslen(const wchar_t *Text)
{
    size_t length = 0;
    while (Text[length]) length++;
    return length;
}

SIZE_T RtlCompareMemory(const VOID *First, const VOID *Second, SIZE_T Length)
{
    SIZE_T same = 0;
    while (same < Length && ((PUCHAR)First)[same] == ((PUCHAR)Second)[same]) same++;
    return same;
}

int memcmp(const void *First, const void *Second, size_t Length)
{
    SIZE_T same = RtlCompareMemory(First, Second, Length);
    return same == Length ? 0 : ((PUCHAR)First)[same] - ((PUCHAR)Second)[same];
}

VOID RtlInitUnicodeString(PUNICODE_STRING String, PCWSTR Text)
{
    String->Buffer = (PWCH)Text;
    String->Length = Text ? wcslen(Text) * sizeof(WCHAR) : 0;
    String->MaximumLength = Text ? String->Length + sizeof(WCHAR) : 0;
}

USHORT RtlUshortByteSwap(USHORT Value) { return Value << 8 | Value >> 8; }
ULONG RtlUlongByteSwap(ULONG Value) { return (ULONG)RtlUshortByteSwap(Value) << 16 | RtlUshortByteSwap(Value >> 16); }
ULONGLONG RtlUlonglongByteSwap(ULONGLONG Value) { return (ULONGLONG)RtlUlongByteSwap(Value) << 32 | RtlUlongByteSwap(Value >> 32); }

static VOID Between(PLIST_ENTRY Before, PLIST_ENTRY After, PLIST_ENTRY Entry)
{
    Entry->Flink = After;
    Entry->Blink = Before;
    Before->Flink = Entry;
    After->Blink = Entry;
}

VOID InitializeListHead(PLIST_ENTRY Head) { Head->Flink = Head->Blink = Head; }
BOOLEAN IsListEmpty(const LIST_ENTRY *Head) { return Head->Flink == Head; }
VOID InsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry) { Between(Head, Head->Flink, Entry); }
VOID InsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry) { Between(Head->Blink, Head, Entry); }

VOID AppendTailList(PLIST_ENTRY Head, PLIST_ENTRY First)
{
    PLIST_ENTRY last = First->Blink, before = Head->Blink;
    before->Flink = First;
    First->Blink = before;
    last->Flink = Head;
    Head->Blink = last;
}

BOOLEAN RemoveEntryList(PLIST_ENTRY Entry)
{
    PLIST_ENTRY after = Entry->Flink, before = Entry->Blink;
    before->Flink = after;
    after->Blink = before;
    return before == after;
}

PLIST_ENTRY RemoveHeadList(PLIST_ENTRY Head)
{
    PLIST_ENTRY entry = Head->Flink, after = entry->Flink;
    Head->Flink = after;
    after->Blink = Head;
    return entry;
}

PLIST_ENTRY RemoveTailList(PLIST_ENTRY Head)
{
    PLIST_ENTRY entry = Head->Blink, before = entry->Blink;
    Head->Blink = before;
    before->Flink = Head;
    return entry;
}

VOID PushEntryList(PSINGLE_LIST_ENTRY Head, PSINGLE_LIST_ENTRY Entry)
{
    Entry->Next = Head->Next;
    Head->Next = Entry;
}

PSINGLE_LIST_ENTRY PopEntryList(PSINGLE_LIST_ENTRY Head)
{
    PSINGLE_LIST_ENTRY entry = Head->Next;
    if (entry) Head->Next = entry->Next;
    return entry;
}

#define EXCHANGES(Type, Suffix) \
    Type InterlockedExchange##Suffix(Type volatile *Target, Type Value) { Type old = *Target; *Target = Value; return old; } \
    Type InterlockedCompareExchange##Suffix(Type volatile *Target, Type Value, Type Expected) \
    { Type old = *Target; if (old == Expected) *Target = Value; return old; }
#define SUMS(Type, Suffix) \
    Type InterlockedIncrement##Suffix(Type volatile *Target) { return ++*Target; } \
    Type InterlockedDecrement##Suffix(Type volatile *Target) { return --*Target; } \
    Type InterlockedAdd##Suffix(Type volatile *Target, Type Value) { return *Target += Value; } \
    Type InterlockedExchangeAdd##Suffix(Type volatile *Target, Type Value) { Type old = *Target; *Target = old + Value; return old; }
EXCHANGES(LONG, )
EXCHANGES(LONG64, 64)
EXCHANGES(PVOID, Pointer)
SUMS(LONG, )
SUMS(LONG64, 64)
LONG InterlockedOr(LONG volatile *Target, LONG Value) { return InterlockedExchange(Target, *Target | Value); }
LONG InterlockedAnd(LONG volatile *Target, LONG Value) { return InterlockedExchange(Target, *Target & Value); }

static PVOID Allocate(SIZE_T Size, BOOLEAN Paged, BOOLEAN Zeroed)
{
    if (Paged) NdisCheckLevel("An allocation from paged pool", PASSIVE_LEVEL, APC_LEVEL);
    return NdisCheckAllocate(Size, Zeroed);
}

PVOID ExAllocatePool2(POOL_FLAGS Flags, SIZE_T Size, ULONG Tag) { return Allocate(Size, !!(Flags & POOL_FLAG_PAGED), !(Flags & POOL_FLAG_UNINITIALIZED)); }
PVOID ExAllocatePoolWithTag(POOL_TYPE Type, SIZE_T Size, ULONG Tag) { return Allocate(Size, Type & PagedPool, FALSE); }
PVOID ExAllocatePoolZero(POOL_TYPE Type, SIZE_T Size, ULONG Tag) { return Allocate(Size, Type & PagedPool, TRUE); }
PVOID NdisAllocateMemoryWithTagPriority(NDIS_HANDLE Handle, UINT Size, ULONG Tag, EX_POOL_PRIORITY Priority) { return NdisCheckAllocate(Size, FALSE); }
VOID ExFreePoolWithTag(PVOID Memory, ULONG Tag) { NdisCheckFree(Memory); }
VOID ExFreePool(PVOID Memory) { NdisCheckFree(Memory); }
VOID NdisFreeMemory(PVOID Memory, UINT Size, UINT Flags) { NdisCheckFree(Memory); }
VOID NdisFreeMemoryWithTagPriority(NDIS_HANDLE Handle, PVOID Memory, ULONG Tag) { NdisCheckFree(Memory); }

NDIS_STATUS NdisAllocateMemoryWithTag(PVOID *Memory, UINT Size, ULONG Tag)
{
    *Memory = NdisCheckAllocate(Size, FALSE);
    return NDIS_STATUS_SUCCESS;
}

VOID ExInitializeNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Allocator, PVOID Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth)
{
    if (Allocator) NdisCheckGuess("a lookaside list's own allocator");
    List->Size = Size;
}

NTSTATUS ExInitializeLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Allocator, PVOID Free, POOL_TYPE Type, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth)
{
    ExInitializeNPagedLookasideList((PVOID)List, Allocator, Free, Flags, Size, Tag, Depth);
    return STATUS_SUCCESS;
}

PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) { return NdisCheckAllocate(List->Size, FALSE); }
PVOID ExAllocateFromLookasideListEx(PLOOKASIDE_LIST_EX List) { return NdisCheckAllocate(List->Size, FALSE); }
VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry) { NdisCheckFree(Entry); }
VOID ExFreeToLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Entry) { NdisCheckFree(Entry); }
VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) {}
VOID ExDeleteLookasideListEx(PLOOKASIDE_LIST_EX List) {}

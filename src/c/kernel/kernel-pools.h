// Pools and lookaside lists.

static PVOID Allocate(SIZE_T Size, BOOLEAN Paged, BOOLEAN Zeroed)
{
    if (!Paged) return NdisCheckAllocate(Size, Zeroed);
    NdisCheckLevel("An allocation from paged pool", PASSIVE_LEVEL, APC_LEVEL);
    return NdisCheckAllocatePaged(Size, Zeroed);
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
    List->IsPaged = Type & PagedPool;
    return STATUS_SUCCESS;
}

VOID ExInitializePagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Allocator, PVOID Free, ULONG Flags, SIZE_T Size, ULONG Tag, USHORT Depth)
{
    ExInitializeNPagedLookasideList((PVOID)List, Allocator, Free, Flags, Size, Tag, Depth);
}

// The analysis of an unknown context must not assume that a list is paged, so only the memory says so, and not the call.
PVOID ExAllocateFromLookasideListEx(PLOOKASIDE_LIST_EX List)
{
    return List->IsPaged ? NdisCheckAllocatePaged(List->Size, FALSE) : NdisCheckAllocate(List->Size, FALSE);
}

PVOID ExAllocateFromNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) { return NdisCheckAllocate(List->Size, FALSE); }
PVOID ExAllocateFromPagedLookasideList(PPAGED_LOOKASIDE_LIST List) { return NdisCheckAllocatePaged(List->Size, FALSE); }
VOID ExFreeToNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List, PVOID Entry) { NdisCheckFree(Entry); }
VOID ExFreeToPagedLookasideList(PPAGED_LOOKASIDE_LIST List, PVOID Entry) { NdisCheckFree(Entry); }
VOID ExFreeToLookasideListEx(PLOOKASIDE_LIST_EX List, PVOID Entry) { NdisCheckFree(Entry); }
VOID ExDeleteNPagedLookasideList(PNPAGED_LOOKASIDE_LIST List) {}
VOID ExDeletePagedLookasideList(PPAGED_LOOKASIDE_LIST List) {}
VOID ExDeleteLookasideListEx(PLOOKASIDE_LIST_EX List) {}

// Linked lists. As on Windows, the functions of a LIST_ENTRY check the links that they are about to change.

static VOID Between(PLIST_ENTRY Before, PLIST_ENTRY After, PLIST_ENTRY Entry)
{
    Entry->Flink = After;
    Entry->Blink = Before;
    Before->Flink = Entry;
    After->Blink = Entry;
}

VOID InitializeListHead(PLIST_ENTRY Head) { Head->Flink = Head->Blink = Head; }
BOOLEAN IsListEmpty(const LIST_ENTRY *Head) { return Head->Flink == Head; }

VOID InsertHeadList(PLIST_ENTRY Head, PLIST_ENTRY Entry)
{
    PLIST_ENTRY first = Head->Flink;
    NdisCheckLinked(__func__, Head, first);
    Between(Head, first, Entry);
}

VOID InsertTailList(PLIST_ENTRY Head, PLIST_ENTRY Entry)
{
    PLIST_ENTRY last = Head->Blink;
    NdisCheckLinked(__func__, last, Head);
    Between(last, Head, Entry);
}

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
    NdisCheckLinked(__func__, before, Entry);
    NdisCheckLinked(__func__, Entry, after);
    before->Flink = after;
    after->Blink = before;
    return before == after;
}

PLIST_ENTRY RemoveHeadList(PLIST_ENTRY Head)
{
    PLIST_ENTRY entry = Head->Flink, after = entry->Flink;
    NdisCheckLinked(__func__, Head, entry);
    NdisCheckLinked(__func__, entry, after);
    Head->Flink = after;
    after->Blink = Head;
    return entry;
}

PLIST_ENTRY RemoveTailList(PLIST_ENTRY Head)
{
    PLIST_ENTRY entry = Head->Blink, before = entry->Blink;
    NdisCheckLinked(__func__, before, entry);
    NdisCheckLinked(__func__, entry, Head);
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

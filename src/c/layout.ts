// Where the fields that the checker watches lie, in x64 Windows's layouts. A test holds these to the headers.

export const LIST = { Next: 0, FirstNetBuffer: 8, SourceHandle: 120, Status: 140, CancelId: 184, size: 352 } as const;
export const MODULE = { FilterHandle: 0, Lock: 8, OldIrql: 16, Head: 24, Tail: 32, size: 40 } as const;

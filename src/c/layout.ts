// Where the fields that the checker watches lie, in x64 Windows's layouts. A test holds these to the headers.

export const LIST = { Next: 0, FirstNetBuffer: 8, SourceHandle: 120, Status: 140, CancelId: 184, size: 368 } as const;
export const MODULE = { FilterHandle: 0, Lock: 8, OldIrql: 16, Head: 24, Tail: 32, size: 40 } as const;
/** The size of an NDIS_SPIN_LOCK. A larger field at a lock's address is a struct that begins with it. */
export const LARGEST_LOCK_BYTES = 16;

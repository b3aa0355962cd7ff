// What the checked code did to a list, and where. Blame is read off this.
import { NO_SITE } from "../../results/program.js";

export enum Deed {
  /** A cancel began. What comes before it is not that cancel's doing. */
  CancelBegan,
  /** A cancel read its ID. */
  IdRead,
  /** A pointer to it, in Head or in a Next, was overwritten for the first time in a cancel. */
  Cut,
  NextWritten,
  /** Its Next was read under the lock, after being written. */
  NextReread,
  /** A whole filter's cancel first touched it with no lock held. */
  Exposed,
  StatusWritten,
  /** It was completed, sent down or freed: by this very call of the shim, and by way of this call of a helper. */
  GivenUp,
  GivenUpFrom,
  Allocated,
  IdWritten,
  SourceWritten,
  /** Something that held it was written. Recorded only for the list that the world tracks. */
  HolderWritten,
}

export interface History {
  /** Oldest first. An entry is a site and a deed in one number, since QuickJS is slow to make an object. */
  entries: number[];
  /** How many of them count: the array is reused from one scenario to the next. */
  length: number;
  /** A bit for each deed since the last cancel began. */
  recent: number;
}

const DEED_BITS = 4;
const DEED_MASK = 15;
/** Past this, a deed that is repeated within a cancel takes the place of its last entry, so that no loop fills the memory. */
const FULL = 16;

export function record(history: History, deed: Deed, site: number): void {
  let at = history.length;
  if (at < FULL || !(history.recent & (1 << deed))) history.length = at + 1;
  else while ((history.entries[--at]! & DEED_MASK) !== (deed as number));
  history.entries[at] = (site << DEED_BITS) | deed;
  history.recent |= 1 << deed;
}

export function beginCancel(history: History): void {
  if (history.recent === 0) return;
  record(history, Deed.CancelBegan, NO_SITE);
  history.recent = 0;
}

/** Whether it was done since the last cancel began. */
export function did(history: History, deed: Deed): boolean {
  return (history.recent & (1 << deed)) !== 0;
}

/** Where it was last done, in this cancel or before. */
export function everAt({ entries, length }: History, deed: Deed): number {
  for (let i = length - 1; i >= 0; i--)
    if ((entries[i]! & DEED_MASK) === (deed as number)) return entries[i]! >> DEED_BITS;
  return NO_SITE;
}

/** Where it was last done since the cancel began. */
export function lastAt(history: History, deed: Deed): number {
  return did(history, deed) ? everAt(history, deed) : NO_SITE;
}

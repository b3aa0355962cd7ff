// What the checked code did to a list, and where. Blame is read off this.
import { NO_SITE } from "../../results/program.js";

export enum Deed {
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

/** Only the last of each deed is kept, so no loop fills the memory. */
export interface History {
  /** Where each deed was last done. The array is reused from one scenario to the next, so only the bits say which count. */
  sites: number[];
  /** A bit for each deed since the last cancel began, and for each before that. */
  recent: number;
  earlier: number;
}

export function createHistory(): History {
  return { sites: new Array<number>(Deed.HolderWritten + 1).fill(NO_SITE), recent: 0, earlier: 0 };
}

export function record(history: History, deed: Deed, site: number): void {
  history.sites[deed] = site;
  history.recent |= 1 << deed;
}

/** What comes before this is not that cancel's doing. */
export function beginCancel(history: History): void {
  history.earlier |= history.recent;
  history.recent = 0;
}

/** Whether it was done since the last cancel began. */
export function did(history: History, deed: Deed): boolean {
  return (history.recent & (1 << deed)) !== 0;
}

/** Where it was last done, in this cancel or before. */
export function everAt({ sites, recent, earlier }: History, deed: Deed): number {
  return (recent | earlier) & (1 << deed) ? sites[deed]! : NO_SITE;
}

/** Where it was last done since the cancel began. */
export function lastAt(history: History, deed: Deed): number {
  return did(history, deed) ? history.sites[deed]! : NO_SITE;
}

// Whether a driver can tell the IRQL that a lock has saved, or choose the one that a release goes back to. The
// search then runs its scenarios at every level. A driver that gets at the level in an NDIS_SPIN_LOCK by a cast or a copy
// of its bytes is not found here. That is seen as it happens, though only for the Lock of the standard context.
import { isLocking } from "../ir/calls.js";
import type { Program } from "../read/program.js";
import { codeOf } from "../text/tokens.js";

/** These keep the level inside the NDIS_SPIN_LOCK, or keep none. Any other hands it to the driver, or takes it back. */
const KEEPING_THE_LEVEL = [
  "NdisAcquireSpinLock",
  "NdisReleaseSpinLock",
  "NdisDprAcquireSpinLock",
  "NdisDprReleaseSpinLock",
  "KeAcquireSpinLockAtDpcLevel",
  "KeReleaseSpinLockFromDpcLevel",
];

/** @param reached the link names of all that the driver's entries may call. */
export function seesSavedLevel(reached: Set<string>, { functions, sources }: Program): boolean {
  const passesLevel = (name: string): boolean => {
    const fn = functions.get(name);
    return fn !== undefined && isLocking(fn) && !KEEPING_THE_LEVEL.includes(name);
  };
  // As in `Filter->Lock.OldIrql`.
  const namesField = sources.some((source) => /(?:\.|->)\s*OldIrql\b/.test(codeOf(source)));
  return namesField || [...reached].some(passesLevel);
}

// Two locks that are taken in both orders let two processors wait for each other for ever.
import type { Role } from "../../results/faults.js";
import type { Lock } from "./locks.js";

/** NDIS runs nothing else of the module's beside these. */
const ALONE: Role[] = ["load", "DriverEntry", "attach", "restart", "detach"];
/** Code that makes a lock for each list would otherwise make this quadratic. */
const MAX_NESTINGS = 200;

/** A lock was taken while others were held. */
interface Nesting {
  lock: Lock;
  under: Lock[];
  role: Role;
}

function isOpposite(earlier: Nesting, { lock, under }: Nesting): boolean {
  if (!under.includes(earlier.lock) || !earlier.under.includes(lock)) return false;
  // A third lock that is held around both keeps them apart.
  return !earlier.under.some((outer) => under.includes(outer));
}

function isSame(earlier: Nesting, { lock, under }: Nesting): boolean {
  if (earlier.lock !== lock || earlier.under.length !== under.length) return false;
  return earlier.under.every((outer) => under.includes(outer));
}

export class LockOrder {
  private readonly nestings: Nesting[] = [];

  /** A handler takes a lock while it holds others. Returns the handler that took them the other way round, if one did. */
  note(lock: Lock, held: Lock[], role: Role): Role | undefined {
    if (ALONE.includes(role)) return undefined;
    const { nestings } = this;
    const nesting = { lock, under: [...held], role };
    const opposite = nestings.find((earlier) => isOpposite(earlier, nesting));
    const isNew = !nestings.some((earlier) => isSame(earlier, nesting));
    if (isNew && nestings.length < MAX_NESTINGS) nestings.push(nesting);
    return opposite?.role;
  }
}

// Two locks that are taken in both orders let two processors wait for each other for ever.
import { fault } from "./faults.js";
import type { Lock, Role, World } from "./state.js";

/** NDIS runs nothing else of the module's beside these. */
const ALONE: Role[] = ["load", "DriverEntry", "attach", "restart", "detach"];
/** Code that makes a lock for each list would otherwise make this quadratic. */
const MAX_NESTINGS = 200;

/** Called as `lock` is taken while the processor holds others. */
export function checkOrderOfLocks(world: World, lock: Lock): void {
  const { role } = world.call!;
  if (ALONE.includes(role)) return;
  const held = world.cpu.locks;
  const nestings = (world.nestings ??= []);
  // A third lock that is held around both keeps them apart.
  const opposite = nestings.find(
    (other) =>
      held.includes(other.lock) && other.under.includes(lock) && !other.under.some((outer) => held.includes(outer)),
  );
  if (opposite)
    fault(world, "two-orders", world.probe.at, { name: lock.name, other: opposite.lock.name, detail: opposite.role });
  const isKnown = nestings.some(
    (other) =>
      other.lock === lock && other.under.length === held.length && other.under.every((outer) => held.includes(outer)),
  );
  if (!isKnown && nestings.length < MAX_NESTINGS) nestings.push({ lock, under: [...held], role });
}

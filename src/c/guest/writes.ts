// Tells the model of a write to memory, while it is looking for a whole filter's queues.
import { running } from "./running.js";

/** @param key names the field within its object. */
export function noteWrite(site: number, target: object, key: string, oldValue: unknown, newValue: unknown): void {
  const { memory } = running.world;
  if (memory.isOnTrial) memory.noteUse(target, key);
  else if (memory.isInterested()) memory.noteWrite({ site, target, key, oldValue, newValue });
}

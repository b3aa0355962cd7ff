// What all checked code has, whatever it was made from: a probe, a count of its steps and a reserve of memory.
import type { Executable, Probe } from "../../results/program.js";
import type { CheckedCode } from "./guest.js";

const RESERVE_BYTES = 512 * 1024;
/** A call to the host costs as much as a short scenario, so it is made once for many. */
const STEPS_PER_RENEWAL = 100_000;
const GRANTS_PER_RENEWAL = 256;

export function meter(executable: Executable, allow: (steps: number) => void): Omit<CheckedCode, "load" | "rewind"> {
  const unset = (): boolean => false;
  const probe: Probe = {
    at: -1,
    exit: -1,
    threw: -1,
    from: -1,
    fuel: 0,
    held: undefined,
    now: 0,
    captured: [],
    hits: new Array<number>(executable.branches).fill(0),
    comparing: false,
    compare: unset,
    reading: false,
    read: unset,
    writing: false,
    write: unset,
    exhausted: unset,
    enter: unset,
    leave: unset,
    caught: unset,
  };
  const reserve = [new ArrayBuffer(RESERVE_BYTES)];
  let renewal = { used: Infinity, grants: 0, largest: 0 };
  return {
    probe,
    allow(used, granted) {
      renewal.used += used;
      renewal.grants++;
      const isCovered = renewal.used < STEPS_PER_RENEWAL && granted <= renewal.largest;
      if (isCovered && renewal.grants < GRANTS_PER_RENEWAL) return;
      renewal = { used: 0, grants: 0, largest: granted + STEPS_PER_RENEWAL };
      allow(renewal.largest + STEPS_PER_RENEWAL);
    },
    relieve() {
      reserve.length = 0;
    },
  };
}

// V8 optimises hot code on other threads. Over a few hundred files, to optimise so much of the compiler takes more of the
// machine from the simulator than it gives back. To stop its inlining takes 6% off the time of "300 handlers", and to
// make it wait longer before it optimises a function takes a further 8%. Flags are the whole process's, so only the
// command line allows them.
import { createRequire } from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "ndis-check/optimiser";
/** Node 20's V8. That of Node 22 has no `--interrupt-budget`, and would print a complaint. */
const HAS_INTERRUPT_BUDGET = process.versions.v8.startsWith("11.3.");

/** One byte that every thread shares, which is 1 once the flags have been changed. */
function mark(): Uint8Array | undefined {
  return getEnvironmentData(KEY) as Uint8Array | undefined;
}

export function allowTuning(): void {
  setEnvironmentData(KEY, new Uint8Array(new SharedArrayBuffer(1)));
}

export function tuneForManyFiles(): void {
  const shared = mark();
  if (!shared || Atomics.exchange(shared, 0, 1) === 1) return;
  const v8 = createRequire(process.execPath)("node:v8") as typeof import("node:v8");
  v8.setFlagsFromString("--no-turbo-inlining");
  if (HAS_INTERRUPT_BUDGET) v8.setFlagsFromString("--interrupt-budget=400000");
}

/** Code that V8 compiles from now on is of no use to another run. */
export function isTuned(): boolean {
  return mark()?.[0] === 1;
}

// V8 optimises hot code on other threads. Over a few hundred files, inlining the compiler's functions takes more of the
// machine from the simulator than it gives back: to stop it takes 6% off the time of "300 handlers". The flag is the whole
// process's, so only the command line allows it.
import { createRequire } from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const KEY = "ndis-check/optimiser";

/** One byte that every thread shares, which is 1 once the flag has been changed. */
function mark(): Uint8Array | undefined {
  return getEnvironmentData(KEY) as Uint8Array | undefined;
}

export function allowTuning(): void {
  setEnvironmentData(KEY, new Uint8Array(new SharedArrayBuffer(1)));
}

export function stopInlining(): void {
  const shared = mark();
  if (!shared || Atomics.exchange(shared, 0, 1) === 1) return;
  (createRequire(process.execPath)("node:v8") as typeof import("node:v8")).setFlagsFromString("--no-turbo-inlining");
}

/** Code that V8 compiles from now on is of no use to another run. */
export function isTuned(): boolean {
  return mark()?.[0] === 1;
}

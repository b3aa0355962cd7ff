// Compiles the checked code once, and runs its top level again for each scenario.
import type { Executable, Probe } from "../../results/program.js";
import type { CheckedCode } from "./guest.js";
import type { Realm } from "./realm.js";

const RESERVE_BYTES = 512 * 1024;
/** A call to the host costs as much as a short scenario, so it is made once for many. */
const STEPS_PER_RENEWAL = 100_000;
const GRANTS_PER_RENEWAL = 256;

const MODULE = Object.freeze({ __esModule: true });

type Factory = (exports: object, require: (specifier: string) => object) => void;

export function loadCode(
  executable: Executable,
  library: object,
  realm: Realm,
  allow: (steps: number) => void,
): CheckedCode {
  const unset = (): number => 0;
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
  const usesGlobals = executable.modules.some(({ code }) => code.includes("globalThis"));
  const factories: Factory[] = [];
  let loaded: object[] = [];
  let renewal = { used: Infinity, grants: 0, largest: 0 };

  const requires = executable.modules.map(({ imports }) => (specifier: string): object => {
    if (!Object.hasOwn(imports, specifier)) throw new ReferenceError("a driver has no require()");
    return imports[specifier]! < 0 ? library : instantiate(imports[specifier]!);
  });

  function instantiate(index: number): object {
    if (loaded[index]) return loaded[index];
    // The probe is a parameter of the outer function, out of reach of the module's `arguments`.
    const factory = (factories[index] ??= (
      realm.compile(
        `(function (${executable.probeName}, ${executable.probeName}hits) { "use strict"; return function (exports, require) {\n${executable.modules[index]!.code}\n}; })`,
      ) as (probe: Probe, hits: number[]) => Factory
    )(probe, probe.hits));
    factory((loaded[index] = Object.create(MODULE) as object), requires[index]!);
    return loaded[index];
  }

  return {
    probe,
    load() {
      if (usesGlobals) for (const key of Object.keys(globalThis)) Reflect.deleteProperty(globalThis, key);
      realm.reset(probe);
      loaded = [];
      probe.captured = [];
      for (let i = 0; i < executable.entries.length; i++) instantiate(executable.entries[i]!);
    },
    rewind: () => realm.reset(probe),
    allow(used, granted) {
      renewal.used += used;
      if (renewal.used < STEPS_PER_RENEWAL && ++renewal.grants < GRANTS_PER_RENEWAL && granted <= renewal.largest)
        return;
      renewal = { used: 0, grants: 0, largest: granted + STEPS_PER_RENEWAL };
      allow(renewal.largest + STEPS_PER_RENEWAL);
    },
    relieve() {
      reserve.length = 0;
    },
  };
}

// Compiles the checked code once, and runs its top level again for each scenario.
import type { Executable, Probe } from "../../results/program.js";
import type { CheckedCode } from "./guest.js";
import { meter } from "./meter.js";
import type { Realm } from "./realm.js";

const MODULE = Object.freeze({ __esModule: true });

type Factory = (exports: object, require: (specifier: string) => object) => void;

export function loadCode(
  executable: Executable,
  library: object,
  realm: Realm,
  allow: (steps: number) => void,
): CheckedCode {
  const metered = meter(executable, allow);
  const { probe } = metered;
  const usesGlobals = executable.modules.some(({ code }) => code.includes("globalThis"));
  const factories: Factory[] = [];
  let loaded: object[] = [];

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
    ...metered,
    load() {
      if (usesGlobals) for (const key of Object.keys(globalThis)) Reflect.deleteProperty(globalThis, key);
      realm.reset(probe);
      loaded = [];
      probe.captured = [];
      for (let i = 0; i < executable.entries.length; i++) instantiate(executable.entries[i]!);
    },
    rewind: () => realm.reset(probe),
  };
}

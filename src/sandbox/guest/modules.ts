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

  function compile(code: string): Factory {
    const { probeName } = executable;
    // The probe is a parameter of the outer function, out of reach of the module's `arguments`.
    const wrapped = `(function (${probeName}, ${probeName}hits) { "use strict"; return function (exports, require) {\n${code}\n}; })`;
    const outer = realm.compile(wrapped) as (probe: Probe, hits: number[]) => Factory;
    return outer(probe, probe.hits);
  }

  function instantiate(index: number): object {
    if (loaded[index]) return loaded[index];
    factories[index] ??= compile(executable.modules[index]!.code);
    const factory = factories[index];
    const exports = Object.create(MODULE) as object;
    // It counts as loaded before it runs, since modules may import each other.
    loaded[index] = exports;
    factory(exports, requires[index]!);
    return exports;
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

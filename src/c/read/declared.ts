// What a driver's declarations say of its functions, and its IR does not.
import type { IrqlRange } from "../../results/faults.js";
import { APC_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import type { Declaration } from "../text/outline.js";
import { itemsIn } from "../text/tokens.js";
import { rangeOf } from "./shim.js";
import type { Translation } from "./translation.js";

const LOCK_TYPE = /SPIN_?LOCK|RW_LOCK|KLOCK_QUEUE_HANDLE/;

export interface Prototype {
  /** The places of the parameters whose type is that of a lock. */
  lockParameters: number[];
}

export interface Declared {
  /** The IRQL limits of the driver's own functions, by link name. */
  limits: Map<string, IrqlRange>;
  /** Those of the shim's functions, and of any other that is only declared. */
  shimLevels: Record<string, IrqlRange>;
  /** The functions that the driver's own files declare. */
  prototypes: Map<string, Prototype>;
}

function prototypeOf({ tokens }: Declaration, name: string): Prototype | undefined {
  const open = tokens.indexOf(name) + 1;
  if (tokens[open] !== "(") return undefined;
  const isLock = ([start, end]: [number, number]): boolean =>
    tokens.slice(start, end).some((word) => LOCK_TYPE.test(word));
  return { lockParameters: itemsIn(tokens, open).flatMap((item, index) => (isLock(item) ? [index] : [])) };
}

export function addDeclared(translation: Translation, { limits, shimLevels, prototypes }: Declared): void {
  for (const declaration of translation.declarations) {
    const name = declaration.declares.at(-1) ?? "";
    const linkName = translation.linkName(name);
    const range = rangeOf(declaration.tags);
    if (translation.isPageable(declaration, name))
      limits.set(linkName, { min: PASSIVE_LEVEL, max: APC_LEVEL, isPageable: true });
    else if (range && !limits.has(linkName)) limits.set(linkName, range);
    if (range) shimLevels[name] ??= range;
    const prototype = prototypeOf(declaration, name);
    if (prototype) prototypes.set(name, prototype);
  }
}

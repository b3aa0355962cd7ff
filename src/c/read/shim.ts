// What the shim's headers declare, and the kernel's code, which is compiled once for each thread.
import { readdirSync, readFileSync } from "node:fs";
import { assetPath } from "../../assets.js";
import type { IrqlRange } from "../../results/faults.js";
import { HIGH_LEVEL, PASSIVE_LEVEL } from "../../shim/ndis.js";
import { Stopped } from "../clang/process.js";
import { MAIN, SHIM_FOLDER, type Clang } from "../clang/run.js";
import { namesUsedBy } from "../ir/calls.js";
import type { Code } from "../ir/form.js";
import { NOWHERE, openModule, type OpenModule } from "../ir/module.js";
import { PACKET, START } from "../primitives.js";
import { outlineOf, type Tag } from "../text/outline.js";
import { codeOf, DIRECTIVE } from "../text/tokens.js";

export interface Shim {
  /** Its types, functions and constants, and its macros. */
  names: Set<string>;
  levels: Record<string, IrqlRange>;
}

export function rangeOf(tags: Tag[]): IrqlRange | undefined {
  const level = (...kinds: Tag["kind"][]): number | undefined =>
    tags.find((tag) => kinds.includes(tag.kind) && tag.level !== undefined)?.level;
  const [min, max] = [level("min", "exactly"), level("max", "exactly")];
  return min === undefined && max === undefined ? undefined : { min: min ?? PASSIVE_LEVEL, max: max ?? HIGH_LEVEL };
}

let shim: Shim | undefined;
let kernel: OpenModule | undefined;

export function readShim(): Shim {
  if (shim) return shim;
  const headers = readdirSync(assetPath(SHIM_FOLDER)).filter((name) => /^ndis(?!-check)/.test(name));
  const code = headers
    .map((path) => codeOf({ path, text: readFileSync(assetPath(`${SHIM_FOLDER}/${path}`), "utf8"), links: {} }))
    .join("\n");
  const { declarations } = outlineOf(code.replace(DIRECTIVE, "").replace(/\bDECLSPEC_ALIGN\(\d+\)/g, ""), () => true);
  const macros = Array.from(code.matchAll(/^#define (\w+)/gm), ([, name]) => name!);
  const levels = declarations.flatMap(({ declares, tags }) =>
    rangeOf(tags) ? [[declares.at(-1)!, rangeOf(tags)!] as const] : [],
  );
  return (shim = {
    names: new Set([...macros, ...declarations.flatMap(({ declares }) => declares)]),
    levels: Object.fromEntries(levels),
  });
}

/** Its statics are marked with this. */
export const KERNEL_UNIT = 0;

function openKernel(clang: Clang): OpenModule {
  if (kernel) return kernel;
  clang.write(MAIN, '#include "kernel.c"\n');
  const { text, errors } = clang.run("compile");
  if (errors[0])
    throw new Stopped("internal", `This Clang cannot compile the checker's own kernel: ${errors[0].message}.`);
  return (kernel = openModule(text, KERNEL_UNIT, NOWHERE));
}

/** Adds as much of the kernel as a driver's code and the simulator's start of it can reach. The driver's own names go first. */
export function linkKernel(into: Code, clang: Clang): void {
  const { functions, globals } = openKernel(clang);
  const wanted = new Set([...into.functions.keys(), ...into.globals.keys(), START, PACKET]);
  for (const name of wanted) {
    const lower = functions.get(name);
    const global = globals.get(name);
    if (lower && !into.functions.has(name)) into.functions.set(name, lower());
    if (global && !into.globals.get(name)?.cells) into.globals.set(name, global);
    for (const used of namesUsedBy(name, into)) wanted.add(used);
  }
}

// Puts the checked code's values into words, and into the plain data of the log. None of the code is run for it.
import type { Pointer } from "../log/events.js";
import type { Id } from "../log/symptoms.js";
import { nameOf } from "./lists.js";
import { nblOf } from "./nbl-view.js";
import type { World } from "./world.js";

const MAX_TEXT = 300;

export function clip(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

/** Words for a list, or for a value that is no object. Any other is for its language to describe. */
export function showPlain(value: unknown): string | undefined {
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint")
    return BigInt.asUintN(64, value) === value ? `0x${value.toString(16)}` : "a bigint of more than 64 bits";
  if (!isObject(value)) return clip(String(value));
  const nbl = nblOf(value);
  return nbl ? nameOf(nbl) : undefined;
}

export function show(world: World, value: unknown): string {
  return showPlain(value) ?? world.stage.binding.describe(value as object);
}

export function toPointer(world: World, value: unknown): Pointer {
  if (value === null) return null;
  const nbl = nblOf(value);
  if (nbl) return nbl.serial;
  const words = show(world, value);
  return { words, brief: isObject(value) ? world.stage.binding.describeBriefly(value) : words };
}

export function toId(value: unknown): Id {
  return typeof value === "bigint" || value === null ? value : undefined;
}

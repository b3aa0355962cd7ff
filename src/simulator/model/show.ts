// Puts the checked code's values into words without running its getters or toString methods.
import { nblOf } from "./nbl.js";
import { Opaque } from "./opaque.js";
import { nameOf } from "./ownership.js";

const MAX_TEXT = 300;
const MAX_ITEMS = 8;

function clip(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

function fieldOf(value: object, key: string): PropertyDescriptor | undefined {
  let holder: object | null = value;
  for (let depth = 0; holder && depth < MAX_ITEMS; depth++, holder = Reflect.getPrototypeOf(holder)) {
    const field = Reflect.getOwnPropertyDescriptor(holder, key);
    if (field) return field;
  }
  return undefined;
}

/** The value of a data property, own or inherited. */
export function plainField(value: object, key: string): unknown {
  return fieldOf(value, key)?.value;
}

export function hasSetter(value: object, key: string): boolean {
  return fieldOf(value, key)?.set !== undefined;
}

export function show(value: unknown, depth = 0): string {
  if (typeof value === "bigint") {
    return BigInt.asUintN(64, value) === value ? `0x${value.toString(16)}` : "a bigint of more than 64 bits";
  }
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return clip(String(value));
  const nbl = nblOf(value);
  if (nbl) return nameOf(nbl);
  if (value instanceof Opaque) return value.describe();
  if (depth > 1) return "…";
  if (Array.isArray(value)) {
    const length = Math.min(value.length, MAX_ITEMS);
    const items = Array.from({ length }, (_, i) => show(plainField(value, String(i)), depth + 1));
    return clip(`[${items.join(", ")}${value.length > length ? ", …" : ""}]`);
  }
  if (value instanceof Error) {
    const name = plainField(value, "name") ?? plainField(plainField(value, "constructor") ?? Error, "name");
    const message = plainField(value, "message");
    return clip([name ?? "Error", message].filter((part) => typeof part === "string" && part).join(": "));
  }
  if (ArrayBuffer.isView(value)) return "a typed array";
  const keys = Object.keys(value).slice(0, MAX_ITEMS);
  return clip(`{${keys.map((key) => `${key}: ${show(plainField(value, key), depth + 1)}`).join(", ")}}`);
}

/** A line of DbgPrint. */
export function showAll(values: unknown[]): string {
  const parts = values.slice(0, 2 * MAX_ITEMS).map((value) => show(value));
  return clip(parts.join(" "));
}

// Puts the checked code's objects into words, without running its getters or toString methods.
import { plainField } from "../../sandbox/guest/inspect.js";
import { clip, showPlain } from "../../simulator/model/values.js";

const MAX_ITEMS = 8;
const MAX_DEPTH = 1;
const MAX_PRINTED_VALUES = 16;

function describeArray(array: unknown[], depth: number): string {
  const length = Math.min(array.length, MAX_ITEMS);
  const items = Array.from({ length }, (_, i) => describeAt(plainField(array, String(i)), depth + 1));
  return `[${items.join(", ")}${array.length > length ? ", …" : ""}]`;
}

function describeError(error: Error): string {
  const type = plainField(error, "constructor") ?? Error;
  const name = plainField(error, "name") ?? plainField(type, "name") ?? "Error";
  const parts = [name, plainField(error, "message")];
  return parts.filter((part) => typeof part === "string" && part !== "").join(": ");
}

function describeFields(value: object, depth: number): string {
  const keys = Object.keys(value).slice(0, MAX_ITEMS);
  return `{${keys.map((key) => `${key}: ${describeAt(plainField(value, key), depth + 1)}`).join(", ")}}`;
}

function describeAt(value: unknown, depth: number): string {
  const plain = showPlain(value);
  return plain ?? describeObject(value as object, depth);
}

function describeObject(value: object, depth: number): string {
  if (depth > MAX_DEPTH) return "…";
  if (Array.isArray(value)) return clip(describeArray(value, depth));
  if (value instanceof Error) return clip(describeError(value));
  if (ArrayBuffer.isView(value)) return "a typed array";
  return clip(describeFields(value, depth));
}

export function describe(value: unknown): string {
  return describeAt(value, 0);
}

/** A line of DbgPrint. */
export function describeAll(values: unknown[]): string {
  return clip(values.slice(0, MAX_PRINTED_VALUES).map(describe).join(" "));
}

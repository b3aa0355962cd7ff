// Puts the values of checked C into words.
import { showPlain } from "../../simulator/model/values.js";
import { Opaque } from "./opaque.js";

export function describe(value: unknown): string {
  if (value instanceof Opaque) return value.describe();
  if (value instanceof Error) return `${value.name}: ${value.message}`;
  // Any other object is one of the model's handles, which has nothing inside.
  return showPlain(value) ?? "{}";
}

// Reads a JSON file that a person wrote, and says what is wrong with it in their terms.
import { readFileSync } from "node:fs";
import { decode } from "../files/decode.js";
import { causeOf } from "../files/store.js";
import { splitLines } from "../results/text.js";
import { UsageError } from "../results/usage-error.js";
import { didYouMean } from "./suggest.js";

export class JsonFile {
  readonly value: unknown;

  constructor(private readonly file: string) {
    let bytes: Buffer;
    try {
      bytes = readFileSync(file);
    } catch (error) {
      this.reject(`it cannot be read: ${causeOf(error)}.`);
    }
    const text = decode(bytes)?.text ?? this.reject("it is not a text file.");
    try {
      this.value = JSON.parse(text);
    } catch (error) {
      const inLines = (_: string, offset: string): string =>
        `on line ${splitLines(text.slice(0, Number(offset))).length}`;
      const reason = (error as Error).message.replace(/(?:in JSON )?at position (\d+).*/, inLines).replace(/\s+/g, " ");
      this.reject(`it is not valid JSON, which allows no comments or trailing commas. ${reason}.`);
    }
  }

  reject(reason: string): never {
    throw new UsageError(`${this.file}: ${reason}`);
  }

  /** @param what what the keys are, for the message about one that is unknown. */
  object<Key extends string>(
    value: unknown,
    where: string,
    keys: readonly Key[],
    what = "key",
  ): Partial<Record<Key, unknown>> {
    if (typeof value !== "object" || value === null || Array.isArray(value)) this.reject(`${where} must be an object.`);
    for (const key of Object.keys(value)) this.oneOf(key, keys, what);
    return value;
  }

  array(value: unknown, where: string): unknown[] {
    return Array.isArray(value) ? (value as unknown[]) : this.reject(`${where} must be an array.`);
  }

  text(value: unknown, where: string): string {
    return typeof value === "string" && value !== ""
      ? value
      : this.reject(`${where} must be a string that is not empty.`);
  }

  oneOf<Name extends string>(value: unknown, names: readonly Name[], what: string): Name {
    if (names.includes(value as Name)) return value as Name;
    const hint =
      typeof value === "string"
        ? didYouMean(value, names)
        : `Use one of ${names.map((name) => `"${name}"`).join(", ")}.`;
    this.reject(`unknown ${what} ${JSON.stringify(value)}. ${hint}`);
  }

  /** Files without a version are of version 1. */
  version(value: unknown): void {
    if (value !== undefined && value !== 1)
      this.reject(`its formatVersion is ${JSON.stringify(value)}, and this release reads version 1.`);
  }
}

/** What the schemas of all such files begin with. */
export function schemaHead(title: string, properties: object): object {
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title,
    type: "object",
    additionalProperties: false,
    properties: {
      $schema: { type: "string" },
      formatVersion: { const: 1, description: "The version of this format. The default is 1." },
      ...properties,
    },
  };
}

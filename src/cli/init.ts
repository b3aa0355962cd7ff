// Starts a folder for writing a handler. Nothing that exists is overwritten.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { LANGUAGES } from "../check/languages.js";
import { CONFIG_NAME } from "../config/config.js";
import { configSchema } from "../config/schema.js";
import { toSlashes } from "../files/store.js";
import { cannotWrite } from "../files/write.js";
import { printable, toJson } from "../results/text.js";
import { print } from "./output.js";

/** A copy, so that the folder works in an editor on a machine that does not have the package. */
const SCHEMA = ".ndis-check/config.schema.json";

function create(file: string, content: string): boolean {
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return false;
    throw cannotWrite(file, error);
  }
}

export function runInit(language: string, folder = "."): number {
  const shown = (name: string): string => printable(toSlashes(path.join(folder, name)));
  const { handler, files } = LANGUAGES.find(({ name }) => name.toLowerCase() === language)!.starter();
  files[CONFIG_NAME] = { text: toJson({ $schema: `./${SCHEMA}`, rules: {}, ignore: [] }) };
  files[SCHEMA] = { text: toJson(configSchema()) };
  for (const [name, { text, ifKept }] of Object.entries(files)) {
    const created = create(path.join(folder, name), text);
    print(created ? `created  ${shown(name)}\n` : `kept     ${shown(name)} (it already exists)\n`);
    if (!created && ifKept) print(`         ${ifKept}\n`);
  }
  print(`\nFill in the four steps in ${shown(handler)}, and run ndis-check on it.\n`);
  return 0;
}

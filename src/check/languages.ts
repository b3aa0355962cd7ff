// The languages that can be checked. No other file names one.
import { cLanguage } from "../c/index.js";
import { CONFIG_NAME } from "../config/config.js";
import { SourceGraph } from "../files/graph.js";
import type { Files } from "../files/store.js";
import type { Language } from "../results/language.js";
import type { Sources } from "../results/sources.js";
import type { Problem } from "../results/types.js";
import { typescriptLanguage } from "../typescript/index.js";

export const LANGUAGES: Language[] = [typescriptLanguage, cLanguage];
export const DEFAULT_LANGUAGE: Language = LANGUAGES[0]!;
/** For a message about a file that is in none of them. */
export const ANY_LANGUAGE: string = LANGUAGES.map(({ name }) => name).join(" or ");

export function languageOf(file: string): Language | undefined {
  const extension = /\.[^./]*$/.exec(file)?.[0].toLowerCase() ?? "";
  return LANGUAGES.find(({ extensions }) => extensions.includes(extension));
}

export function isSourceName(file: string): boolean {
  return languageOf(file) !== undefined;
}

export function isBuildFile(file: string): boolean {
  return LANGUAGES.some(({ buildFiles }) => buildFiles?.test(file));
}

/** Whether it bears on all the code in and below its folder. */
export function setsUpFolder(file: string): boolean {
  return file.endsWith(`/${CONFIG_NAME}`) || LANGUAGES.some(({ folderSettings }) => folderSettings?.test(file));
}

/** Whether a file of this name can hold a handler. */
export function isEntryName(file: string): boolean {
  return languageOf(file)?.isEntry(file) ?? false;
}

export function usesShim(file: string, sources: Sources): boolean {
  return languageOf(file)?.reachesShim(file, sources) ?? false;
}

export function unsupported(file: string): Problem {
  const refusal = LANGUAGES.find(({ lookAlikes }) => lookAlikes?.names.test(file))?.lookAlikes!.refusal;
  if (refusal) return { kind: "unsupported", message: refusal };
  const kinds = LANGUAGES.map(({ name, extensions }) => `${name} files (${extensions.join(", ")})`).join(" and ");
  return {
    kind: "unsupported",
    message: `Only ${kinds} are supported: write the handler ${LANGUAGES.map(({ advice }) => advice).join(", or ")}.`,
  };
}

/** @param disarmed takes the power from comments that silence a compiler. */
export function openSources(files: Files, disarmed = false): Sources {
  return new SourceGraph(files, (file) => {
    const language = languageOf(file) ?? DEFAULT_LANGUAGE;
    return disarmed ? { ...language, prepare: (text) => language.disarm(text) } : language;
  });
}

// Gathers a file with all that it may import, without the compiler: most files in a commit
// have nothing to do with the shim, and must be dismissed before it loads.
import path from "node:path";
import type { Lookup, Source, Sources, Unit } from "../../results/sources.js";
import type { Problem } from "../../results/types.js";
import { aliased, within } from "./aliases.js";

export const SHIM = "ndis-check/ndis";

export const SOURCE_NAME = /\.[cm]?ts$/i;
export const DECLARATION_NAME = /\.d\.[cm]?ts$/i;

export interface ModuleUnit extends Unit {
  /** Files of the entry's folder that import it and may export DriverEntry. */
  drivers: string[];
  /** The words in files that import the entry, to tell its helpers from a handler that nothing calls. */
  wordsOfImporters: string[];
}

const JSON_NAME = /\.json$/i;
const IMPORTED = /\b(?:from|import|require)[\s(]{0,20}["']([^"'\n]{1,300})["']/g;
/** A statement that imports, with what it takes and from where. */
const IMPORT_STATEMENT = /^[ \t]*(?:import|export)\b([^"';=()]{0,5000}?\bfrom)?\s*["']([^"'\n]+)["']/gm;
const RELATIVE_STRING = /(?<=["'`])\.\.?(?:[\\/][^"\n`]{0,300}?)?(?=["'`])/g;
/** A file that has lost its import line is still recognised by these. */
const SHIM_SIGNS =
  /["'`“‘]ndis-check\/(?!eslint|package\.json)|\bFILTER_CANCEL_SEND_NET_BUFFER_LISTS\b|\bNdisFCancelSendNetBufferLists\b|\bNDIS_GET_NET_BUFFER_LIST_CANCEL_ID\b/;

function candidatesFor(target: string): string[] {
  if (SOURCE_NAME.test(target) || JSON_NAME.test(target)) return [target];
  const script = /\.([cm]?)js$/i.exec(target);
  const stem = script ? target.slice(0, script.index) : target;
  const flavour = script?.[1] ?? "";
  const files = [`.${flavour}ts`, `.${flavour.toUpperCase()}TS`, `.d.${flavour}ts`, ".mts"].map((end) => stem + end);
  return script ? files : [...files, path.posix.join(target, "index.ts")];
}

export function isEntry(file: string): boolean {
  return SOURCE_NAME.test(file) && !DECLARATION_NAME.test(file);
}

function importedBy(text: string): string[] {
  return Array.from(text.matchAll(IMPORTED), ([, specifier]) => specifier!);
}

/** The files that specifiers would name. It may list strings that are not imports. */
export function linksOf(file: string, text: string, lookup: Lookup): Source["links"] {
  const links: Source["links"] = {};
  if (JSON_NAME.test(file)) return links;
  const imported = importedBy(text).filter((specifier) => specifier !== SHIM);
  const relative = (text.match(RELATIVE_STRING) ?? []).filter((specifier) => !JSON_NAME.test(specifier));
  for (const specifier of new Set([...relative, ...imported])) {
    const targets = /^\.\.?(?:[\\/]|$)/.test(specifier)
      ? [within(path.posix.dirname(file), specifier)]
      : aliased(specifier, file, lookup);
    for (const candidate of targets.flatMap(candidatesFor)) {
      const target = lookup.find(candidate);
      if (target === undefined) continue;
      links[specifier.replaceAll("\\\\", "\\")] = target;
      break;
    }
  }
  return links;
}

/** A JSON file as the module that stands for it. */
function asModule(source: Source): Source {
  if (!JSON_NAME.test(source.path) || source.problem) return source;
  try {
    const value: unknown = JSON.parse(source.text);
    const keys = typeof value === "object" && value !== null && !Array.isArray(value) ? Object.keys(value) : [];
    const named = keys
      .filter((key) => /^[A-Za-z_$][\w$]*$/.test(key) && key !== "default")
      .map((key, i) => `const _${i} = json.${key}; export { _${i} as ${key} };`);
    return { ...source, text: `const json = ${JSON.stringify(value)}; export default json; ${named.join(" ")}` };
  } catch (error) {
    const message = `${path.posix.basename(source.path)} is not valid JSON: ${(error as Error).message.replace(/, ".*" is not valid JSON/s, "")}.`;
    return { ...source, text: "", problem: { kind: "syntax", message } };
  }
}

function hasBrokenLink({ text, links }: Source): boolean {
  return [...text.matchAll(IMPORT_STATEMENT)].some(([, taken = "", specifier = ""]) => {
    const isOnlyTypes =
      !specifier.startsWith(".") &&
      (/^\s*type\s/.test(taken) || (/^\s*\{/.test(taken) && !/[{,]\s*(?!type\s)\w/.test(taken)));
    return specifier !== SHIM && !Object.hasOwn(links, specifier) && !isOnlyTypes;
  });
}

export function reachesShim(file: string, sources: Sources): boolean {
  return sources.closure([file]).some(({ text }) => SHIM_SIGNS.test(text));
}

export function gather(entry: string, sources: Sources): ModuleUnit | Problem {
  const folder = path.posix.dirname(entry);
  sources.readFolder(folder, isEntry);
  const importers = sources.dependents([entry]).map((file) => sources.source(file));
  const drivers = importers
    .filter((source) => path.posix.dirname(source.path) === folder && /\bDriverEntry\b/.test(source.text))
    .map((source) => source.path);
  const words = new Set(importers.flatMap(({ text }) => text.match(/[\p{ID_Continue}$]+/gu) ?? []));
  const unit = sources.unit(entry, drivers);
  if (!("entry" in unit)) return unit;
  return {
    ...unit,
    sources: unit.sources.map(asModule),
    hasBrokenLink: unit.sources.some(hasBrokenLink),
    drivers,
    wordsOfImporters: [...words],
  };
}

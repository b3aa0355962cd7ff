// Gathers a file with all that it may import, without the compiler: most files in a commit
// have nothing to do with the shim, and must be dismissed before it loads.
import path from "node:path";
import type { Files } from "../../files/store.js";
import type { Source, Sources, Unit } from "../../results/sources.js";
import type { Problem } from "../../results/types.js";

export const SHIM = "ndis-check/ndis";

export const SOURCE_NAME = /\.[cm]?ts$/i;
export const DECLARATION_NAME = /\.d\.[cm]?ts$/i;

export interface ModuleUnit extends Unit {
  /** Files of the entry's folder that import it and may export DriverEntry. */
  drivers: string[];
  /** The words in files that import the entry, to tell its helpers from a handler that nothing calls. */
  wordsOfImporters: string[];
}

const RELATIVE_STRING = /(?<=["'`])\.\.?(?:[\\/][^"\n`]{0,300}?)?(?=["'`])/g;
/** A file that has lost its import line is still recognised by these. */
const SHIM_SIGNS =
  /["'`“‘]ndis-check\/(?!eslint|package\.json)|\bFILTER_CANCEL_SEND_NET_BUFFER_LISTS\b|\bNdisFCancelSendNetBufferLists\b|\bNDIS_GET_NET_BUFFER_LIST_CANCEL_ID\b/;

function candidatesFor(target: string): string[] {
  if (SOURCE_NAME.test(target)) return [target];
  const script = /\.([cm]?)js$/i.exec(target);
  const stem = script ? target.slice(0, script.index) : target;
  const flavour = script?.[1] ?? "";
  const files = [`.${flavour}ts`, `.${flavour.toUpperCase()}TS`, `.d.${flavour}ts`, ".mts"].map((end) => stem + end);
  return script ? files : [...files, path.posix.join(target, "index.ts")];
}

/** Unlike path.posix.join, keeps the two slashes that begin a network path. */
function beside(file: string, specifier: string): string {
  const joined = path.posix.join(path.posix.dirname(file), specifier.replace(/\\+/g, "/"));
  return file.startsWith("//") ? `/${joined}` : joined;
}

export function isEntry(file: string): boolean {
  return SOURCE_NAME.test(file) && !DECLARATION_NAME.test(file);
}

/** The files that relative specifiers would name. It may list strings that are not imports. */
export function linksOf(file: string, text: string, find: Files["find"]): Source["links"] {
  const links: Source["links"] = {};
  for (const specifier of new Set(text.match(RELATIVE_STRING))) {
    for (const candidate of candidatesFor(beside(file, specifier))) {
      const target = find(candidate);
      if (target === undefined) continue;
      links[specifier.replaceAll("\\\\", "\\")] = target;
      break;
    }
  }
  return links;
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
  return "entry" in unit ? { ...unit, drivers, wordsOfImporters: [...words] } : unit;
}

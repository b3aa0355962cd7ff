// The property functions that projects commonly use, as MSBuild documents them. Any other gives undefined.
import { basename, dirname, extname, join, normalize } from "node:path/posix";
import { ancestors } from "../../../files/store.js";
import { compareVersions } from "../conditions.js";
import type { ProjectReader } from "../reader.js";

type Result = string | number | boolean | undefined;
type Method = (text: string, first: string, second: string) => Result;

function trimmed(text: string, characters: string, ends: "start" | "end" | "both"): string {
  const isCut = (character: string): boolean =>
    characters === "" ? character.trim() === "" : characters.includes(character);
  const kept = [...text];
  while (ends !== "end" && kept.length > 0 && isCut(kept[0]!)) kept.shift();
  while (ends !== "start" && kept.length > 0 && isCut(kept.at(-1)!)) kept.pop();
  return kept.join("");
}

/** The second argument of a comparison may ask it to ignore case. */
function compared(test: (text: string, other: string) => boolean): Method {
  return (text, other, manner) =>
    /IgnoreCase/.test(manner) ? test(text.toLowerCase(), other.toLowerCase()) : test(text, other);
}

const METHODS: Record<string, Method> = {
  contains: compared((text, part) => text.includes(part)),
  startswith: compared((text, part) => text.startsWith(part)),
  endswith: compared((text, part) => text.endsWith(part)),
  equals: compared((text, other) => text === other),
  indexof: (text, part) => text.indexOf(part),
  lastindexof: (text, part) => text.lastIndexOf(part),
  length: (text) => text.length,
  replace: (text, old, fresh) => (old === "" ? undefined : text.split(old).join(fresh)),
  substring: (text, start, length) =>
    text.slice(Number(start), length === "" ? undefined : Number(start) + Number(length)),
  tolower: (text) => text.toLowerCase(),
  tolowerinvariant: (text) => text.toLowerCase(),
  toupper: (text) => text.toUpperCase(),
  toupperinvariant: (text) => text.toUpperCase(),
  tostring: (text) => text,
  trim: (text, characters) => trimmed(text, characters, "both"),
  trimstart: (text, characters) => trimmed(text, characters, "start"),
  trimend: (text, characters) => trimmed(text, characters, "end"),
};

function asText(result: Result): string | undefined {
  if (typeof result === "boolean") return result ? "True" : "False";
  return result === undefined || Number.isNaN(result) ? undefined : String(result);
}

/** `$(Name.Method(…))`. */
export function callMethod(text: string, name: string, [first = "", second = ""]: string[]): string | undefined {
  const key = name.toLowerCase();
  return Object.hasOwn(METHODS, key) ? asText(METHODS[key]!(text, first, second)) : undefined;
}

function slashed(path: string): string {
  return path.replaceAll("\\", "/");
}

/** As Path.Combine does it, a whole path starts afresh. */
function combine(parts: string[]): string {
  return parts.map(slashed).reduce((path, part) => (/^(?:\/|[a-z]:)/i.test(part) ? part : join(path, part)), "");
}

/** The nearest file of this name in a folder or above it, within the repository. */
export function fileAbove(reader: ProjectReader, folder: string, name: string): string | undefined {
  const start = reader.locate(folder);
  const { root } = reader;
  const folders = start === undefined ? [] : ancestors(start);
  const within = folders.filter((above) => root === undefined || `${above}/`.startsWith(`${root}/`));
  return within.map((above) => reader.locateFile(name, above)).find(Boolean);
}

/** @param here the folder of the file that has the call. */
function staticFunctions(reader: ProjectReader, here: string): Record<string, (...args: string[]) => Result> {
  const fullPath = (...parts: string[]): string => normalize(combine([reader.folder, ...parts]));
  const withSlash = (path = ""): string => (path === "" || /[\\/]$/.test(path) ? path : `${path}/`);
  const folderOf = (file: string | undefined): string => (file === undefined ? "" : dirname(file));
  return {
    "msbuild::add": (a, b) => Number(a) + Number(b),
    "msbuild::subtract": (a, b) => Number(a) - Number(b),
    "msbuild::multiply": (a, b) => Number(a) * Number(b),
    "msbuild::bitwiseor": (a, b) => Number(a) | Number(b),
    "msbuild::bitwiseand": (a, b) => Number(a) & Number(b),
    "msbuild::valueordefault": (value, other) => value || other,
    "msbuild::ensuretrailingslash": withSlash,
    "msbuild::normalizepath": fullPath,
    "msbuild::normalizedirectory": (...parts) => withSlash(fullPath(...parts)),
    "msbuild::getpathoffileabove": (name = "", from = here) => fileAbove(reader, from, name) ?? "",
    "msbuild::getdirectorynameoffileabove": (from = "", name = "") => folderOf(fileAbove(reader, from, name)),
    "msbuild::isosplatform": (name = "") => name.toLowerCase() === "windows",
    "msbuild::versionequals": (a = "", b = "") => compareVersions(a, b) === 0,
    "msbuild::versiongreaterthan": (a = "", b = "") => compareVersions(a, b) > 0,
    "msbuild::versiongreaterthanorequals": (a = "", b = "") => compareVersions(a, b) >= 0,
    "msbuild::versionlessthan": (a = "", b = "") => compareVersions(a, b) < 0,
    "msbuild::versionlessthanorequals": (a = "", b = "") => compareVersions(a, b) <= 0,
    "system.string::copy": (text) => text,
    "system.string::concat": (...texts) => texts.join(""),
    "system.string::isnullorempty": (text = "") => text === "",
    "system.string::isnullorwhitespace": (text = "") => text.trim() === "",
    "system.io.path::combine": (...parts) => combine(parts),
    "system.io.path::getfullpath": fullPath,
    "system.io.path::getdirectoryname": (path = "") => slashed(path).replace(/\/?[^/]*$/, ""),
    "system.io.path::getfilename": (path = "") => basename(slashed(path)),
    "system.io.path::getfilenamewithoutextension": (path = "") => basename(slashed(path), extname(path)),
    "system.io.file::exists": (path = "") => reader.locateFile(path) !== undefined,
    "system.io.directory::exists": (path = "") => reader.locate(path) !== undefined,
  };
}

/** `$([Type]::Name(…))`. @param name as in "MSBuild::Add". */
export function callStatic(name: string, args: string[], reader: ProjectReader, here: string): string | undefined {
  return asText(staticFunctions(reader, here)[name.toLowerCase()]?.(...args));
}

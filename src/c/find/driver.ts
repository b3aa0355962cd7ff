// Gathers a file with the rest of its driver, from their text alone, and dismisses a file that can hold no handler.
import { basename, dirname } from "node:path/posix";
import type { BuildSettings, Source, Sources, Unit } from "../../results/sources.js";
import type { Problem } from "../../results/types.js";
import { MAX_DRIVER_FILES, MAX_DRIVER_MIB } from "../limits.js";
import { isRealCpp } from "../text/cpp.js";
import { FORWARD, REGISTER, registered, ROLE_TYPES, withRoleType, type HandlerKind } from "../text/roles.js";
import { codeOf, definitionOf, tokensOf } from "../text/tokens.js";
import { INCLUDE, Includes } from "./includes.js";
import { isCodeFile, noSettings, type FileSettings } from "./build.js";
import { projectOf, type Project } from "./project.js";
import { DriverFiles, type OtherHeader } from "./driver-files.js";

export interface DriverUnit extends Unit {
  /** The files that are compiled, first the one that is or includes the entry. */
  compiled: string[];
  /** How each of them is compiled, in the same order. Its forced headers are whole paths. */
  settings: FileSettings[];
  /** It includes ndis-check.h, so nothing is guessed. */
  isStrict: boolean;
  isLone: boolean;
  /** It uses the standard context, and has forgotten its header. */
  lacksHeader?: boolean;
  /** The functions of the entry that some text declares or registers as handlers. */
  suspects: string[];
  /** Those of them that another file of the driver declares or registers. */
  namedElsewhere: Record<string, { kind: HandlerKind; hasRole: boolean; isCompiled: boolean }>;
  guesses: string[];
  /** The headers that a search could as well have found. */
  otherHeaders: OtherHeader[];
}

const ROLE_SIGN = new RegExp(`${Object.values(ROLE_TYPES).join("|")}|CancelSend\\w*Handler|NDIS_\\w+_CHARACTERISTICS`);
const UNMARKED_SIGN = new RegExp(`cancel_?send|${FORWARD}|CANCEL_ID`, "i");

const NAMED_LIKE_ONE = /cancel_?send\w*\s*\([^;{}(),]*,[^;{}(),]*\)\s*\{/i;
/** NDIS 5 had packets in place of lists, and another contract. */
const OLD_HANDLER = /\bCancelSendPacketsHandler\s*=\s*(\w+)/;

/** A function that some text declares with a role type, or registers. */
interface Mention {
  name: string;
  kind: HandlerKind;
  hasRole: boolean;
}

const mentioned = new WeakMap<Source, Mention[]>();

function mentionsIn(source: Source): Mention[] {
  if (!mentioned.has(source)) {
    const tokens = ROLE_SIGN.test(source.text) ? tokensOf(codeOf(source)) : [];
    const listed = (kinds: Map<string, HandlerKind>, hasRole: boolean): Mention[] =>
      Array.from(kinds, ([name, kind]) => ({ name, kind, hasRole }));
    mentioned.set(source, [...listed(withRoleType(tokens), true), ...listed(registered(tokens), false)]);
  }
  return mentioned.get(source)!;
}

function handlersNamedIn(source: Source): string[] {
  return mentionsIn(source).map(({ name }) => name);
}

/** @param others the driver's files but the entry's own, whether or not they can be `compiled`. */
function namedIn(others: Source[], suspects: string[], compiled: string[]): DriverUnit["namedElsewhere"] {
  const found = others.flatMap((source) =>
    mentionsIn(source).map((mention) => ({ ...mention, isCompiled: compiled.includes(source.path) })),
  );
  const wanted = found
    .filter(({ name }) => suspects.includes(name))
    .sort((a, b) => Number(a.hasRole) - Number(b.hasRole));
  return Object.fromEntries(wanted.map(({ name, ...mention }) => [name, mention]));
}

/** The .c files near an entry that include it, outermost first. */
function includersOf(entry: string, sources: Sources): string[] {
  const { tree } = sources;
  const chain = [entry];
  const nearby = [...tree.filesIn(dirname(entry)), ...tree.filesIn(dirname(dirname(entry)))].filter(isCodeFile);
  const includes = (file: string, inner: string): boolean => {
    const source = sources.source(file);
    return (
      /\.c[">]/i.test(source.text) &&
      [...codeOf(source).matchAll(INCLUDE)].some(
        (match) => tree.locate(dirname(file), match[2]!.slice(1, -1)) === inner,
      )
    );
  };
  for (let outer; (outer = nearby.find((file) => !chain.includes(file) && includes(file, chain[0]!)));)
    chain.unshift(outer);
  return chain;
}

function tooLarge(sources: Source[]): Problem | undefined {
  const size = sources.reduce((sum, { text }) => sum + text.length, 0);
  const what =
    sources.length > MAX_DRIVER_FILES
      ? `more than ${MAX_DRIVER_FILES} files`
      : size > MAX_DRIVER_MIB << 20 && `more than ${MAX_DRIVER_MIB} MiB`;
  return what ? { kind: "limit", message: `With its headers, the driver has ${what}.` } : undefined;
}

/** The unit of a file that includes ndis-check.h, or should, and that nothing beside it registers. */
function standingAlone(entry: string, sources: Sources, settings: BuildSettings): DriverUnit | undefined {
  const includes = new Includes(sources, false).compiledWith(settings);
  const files = includes.add(entry);
  const code = files.map((file) => codeOf(includes.sources.get(file)!)).join("\n");
  const usesStandard = /\bP?FILTER_MODULE\b/.test(code) && !/\b_?FILTER_MODULE\s*[{,;]/.test(code);
  const spelt = includes.spelt(files);
  const isWhole = !includes.lacksSome(files);
  const lacksHeader =
    !spelt.includes("ndis-check.h") && usesStandard && isWhole && /\bSendQueue\b|\bFilterHandle\b/.test(code);
  const isStrict = lacksHeader || spelt.includes("ndis-check.h");
  const hasEntry = files.some((file) => definitionOf(codeOf(includes.sources.get(file)!), "DriverEntry") !== undefined);
  const hasOwnContext = !usesStandard;
  const suspects = [...includes.sources.values()].flatMap(handlersNamedIn);
  const isRegistered = (): boolean =>
    sources.tree
      .filesIn(dirname(entry))
      .some(
        (file) =>
          file !== entry &&
          isCodeFile(file) &&
          registered(tokensOf(codeOf(sources.source(file)))).has(suspects[0] ?? ""),
      );
  if (!isStrict || hasEntry || (hasOwnContext && isRegistered())) return undefined;
  const all = [...includes.sources.values()];
  return {
    entry,
    sources: all,
    shared: files.slice(1),
    compiled: [entry],
    settings: [{ ...noSettings(), ...settings }],
    isStrict,
    isLone: true,
    lacksHeader,
    hasBrokenLink: !isWhole,
    suspects,
    namedElsewhere: {},
    guesses: [],
    otherHeaders: [],
  };
}

/** Without a project, a folder may hold several drivers. Then each DriverEntry goes with the handler that it names. */
function ownFiles({ files }: Project, entry: string, suspects: string[], sources: Sources): string[] {
  const starts = files.filter(
    (file) =>
      sources.source(file).text.includes("DriverEntry") &&
      definitionOf(codeOf(sources.source(file)), "DriverEntry") !== undefined,
  );
  const naming = starts.filter(
    (file) => file === entry || suspects.some((name) => sources.source(file).text.includes(name)),
  );
  const own = starts.includes(entry) ? entry : (naming[0] ?? (starts.length === 1 ? starts[0] : undefined));
  return files.filter((file) => file === own || !starts.includes(file));
}

/** Undefined if the file defines no handler, and is not where a filter without one starts. */
export function gatherDriver(
  entry: string,
  sources: Sources,
  settings: BuildSettings,
): DriverUnit | Problem | undefined {
  const code = codeOf(sources.source(entry));
  const alone = standingAlone(entry, sources, settings);
  if (alone) return tooLarge(alone.sources) ?? alone;

  const chain = includersOf(entry, sources);
  const project = projectOf(chain.toReversed(), sources);
  const top = chain[0]!;
  // A role may be declared in a header that only a search finds, but a search is too slow to make for every file.
  const near = new DriverFiles(project, settings, new Includes(sources, false));
  const mentions = [
    ...near.add(top).map((file) => near.includes.sources.get(file)!),
    ...project.files.map((file) => sources.source(file)),
  ].flatMap(handlersNamedIn);
  const defined = (names: string[]): string[] =>
    [...new Set(names)].filter(
      (name) => code.includes(name) && definitionOf(code, name) !== undefined && name !== OLD_HANDLER.exec(code)?.[1],
    );
  const mayBeUnmarked =
    UNMARKED_SIGN.test(code) &&
    (/NET_BUFFER_LIST|NetBufferList/.test(code) ||
      (NAMED_LIKE_ONE.test(code) && !/NDIS_PACKET|CancelSendPackets/.test(code)));
  const starts =
    definitionOf(code, "DriverEntry") !== undefined &&
    project.files.some((file) => sources.source(file).text.includes(REGISTER));
  if (defined(mentions).length === 0 && !mayBeUnmarked && !starts && !/cancel_?send/i.test(code)) return undefined;

  const includes = new Includes(sources, true);
  const driver = new DriverFiles(project, settings, includes);
  const own = driver.add(top);
  const suspects = defined([...mentions, ...own.flatMap((file) => handlersNamedIn(includes.sources.get(file)!))]);
  const listed = new Set(project.files);
  project.addLibraries();
  const files = ownFiles(project, top, suspects, sources);
  const compiled = driver.compiledAmong([top, ...files.filter((file) => !isRealCpp(sources.source(file)))]);
  const all = [...includes.sources.values()];
  const names = all.flatMap(handlersNamedIn);
  const definesHandler = (file: string): boolean =>
    listed.has(file) && names.some((name) => definitionOf(codeOf(sources.source(file)), name) !== undefined);
  if (suspects.length === 0 && ([top, ...files].some(definesHandler) || !(mayBeUnmarked || starts))) return undefined;
  if (suspects.length === 0 && !starts && isRealCpp(sources.source(entry)) && !NAMED_LIKE_ONE.test(code))
    return undefined;
  if (project.broken) return { kind: "unreadable", message: `Its project file ${project.broken}.` };

  const others = files.filter((file) => !own.includes(file)).map((file) => sources.source(file));
  const read = project.read.map((file) => ({ ...sources.source(file), text: "", links: {} }));
  const isStrict = includes.spelt(own).includes("ndis-check.h");
  const unit: DriverUnit = {
    entry,
    sources: [...all, ...read],
    shared: all.map((source) => source.path).filter((file) => basename(file) !== basename(entry)),
    compiled,
    settings: compiled.map((file) => driver.settingsOf(file)),
    isStrict,
    isLone: false,
    hasBrokenLink: isStrict && includes.lacksSome(own),
    suspects,
    namedElsewhere: namedIn(others, suspects, compiled),
    guesses: [...project.unread, ...driver.searchedHeaders(entry)],
    otherHeaders: driver.otherHeaders(entry, sources),
  };
  return tooLarge(all) ?? unit;
}

// Finds the cancel handlers that a file defines: by role type, by registration, and failing both by what they do.
import type { DriverUnit } from "../find/driver.js";
import type { Declaration, Tag } from "../text/outline.js";
import { FORWARD, GETTER, registered, withRoleType, type HandlerKind } from "../text/roles.js";
import type { Reach } from "./reach.js";
import type { Translation } from "./translation.js";

export interface Handler {
  name: string;
  linkName: string;
  kind: HandlerKind;
  definition: Declaration;
  hasRole: boolean;
  /** It takes its context for something other than FILTER_MODULE. */
  hasOwnContext: boolean;
  tags: Tag[];
}

function tokensIn({ declarations }: Translation, isWanted: (declaration: Declaration) => boolean): string[] {
  return declarations.filter(isWanted).flatMap(({ tokens }) => tokens);
}

export function registeredIn(translation: Translation): Map<string, HandlerKind> {
  return registered(tokensIn(translation, () => true));
}

/** The type of the variable that a handler gives its context to. */
export function contextTypeOf({ fn, tokens }: Declaration): string | undefined {
  const context = (fn!.parameters[0]?.at(-1) ?? "").replace(/\W/g, "");
  return new RegExp(String.raw`(\w+) (?:\* )?(?:const )?\w+ = (?:\( [\w *]+ \) )?(?:\( )?${context} [;,)]`).exec(
    tokens.join(" "),
  )?.[1];
}

function isOwnType(type: string | undefined, translation: Translation): boolean {
  return translation
    .named(type ?? "")
    .some(({ tokens }) => tokens.includes("{") || !tokens.some((token) => /^[P_]?FILTER_MODULE$/.test(token)));
}

function unmarked(own: Declaration[], translation: Translation, reach: Reach): [string, HandlerKind][] {
  return own.flatMap((definition): [string, HandlerKind][] => {
    const { name, parameters } = definition.fn!;
    const reached = new Set([definition]);
    for (const { uses } of reached) for (const used of uses) reached.add(translation.definitionOf(used) ?? definition);
    const reaches = (word: string): boolean => [...reached].some(({ tokens }) => tokens.includes(word));
    const isMiniports = reaches("NdisMSendNetBufferListsComplete");
    const doesTheWork =
      (reaches(GETTER) || reaches("NetBufferListCancelId")) &&
      (isMiniports || reaches("NdisFSendNetBufferListsComplete"));
    const looksLikeOne =
      parameters.length === 2 && (/cancel_?send/i.test(name) || definition.uses.has(FORWARD) || doesTheWork);
    const isUsed = (): boolean =>
      translation.declarations.some((other) => other.uses.has(name) && !other.declares.includes(name)) ||
      reach.filesWith(name).some((file) => file !== translation.file);
    const inMiniport = (): boolean =>
      reach.filesWith("NdisF", (code) => /\bNdisF(?:Register|Send|Cancel)/.test(code)).length === 0 &&
      reach.filesWith("NdisM", (code) => /\bNdisM(?:Register|Send|Set)/.test(code)).length > 0;
    return looksLikeOne && !isUsed() ? [[name, isMiniports || inMiniport() ? "miniport" : "filter"]] : [];
  });
}

/** @param isEntry whether a copy is that of the file that is checked, or of a header. */
export function findHandlers(unit: DriverUnit, reach: Reach, isEntry: (copy: string) => boolean): Handler[] {
  const translation = reach.translation(unit.compiled[0]!);
  const own = translation.declarations.filter(({ fn }) => fn && isEntry(fn.at.file));
  const roles = withRoleType(tokensIn(translation, ({ fn }) => !fn));
  const kinds = new Map([...registeredIn(translation), ...roles]);
  for (const name of unit.suspects.filter((suspect) => !kinds.has(suspect))) {
    for (const file of reach.filesWith(name)) {
      const kind = registeredIn(reach.translation(file)).get(name);
      if (kind) kinds.set(name, kind);
    }
  }
  // A file in C++ is not preprocessed, so its text alone must tell.
  for (const [name, { kind, hasRole, isCompiled }] of Object.entries(unit.namedElsewhere)) {
    if (!kinds.has(name) && (hasRole || !isCompiled)) kinds.set(name, kind);
    if (hasRole && translation.linkName(name) === name) roles.set(name, kind);
  }
  const isMarked = own.some(({ fn }) => kinds.has(fn!.name)) || roles.size > 0;
  for (const [name, kind] of isMarked ? [] : unmarked(own, translation, reach)) kinds.set(name, kind);
  return own.flatMap((definition) => {
    const { name } = definition.fn!;
    const kind = kinds.get(name);
    const tags = translation
      .named(name)
      .flatMap((one) => one.tags.filter((tag) => one === definition || tag.kind !== "use-declaration"));
    return kind
      ? [
          {
            name,
            linkName: translation.linkName(name),
            kind,
            definition,
            hasRole: roles.has(name),
            hasOwnContext: isOwnType(contextTypeOf(definition), translation),
            tags,
          },
        ]
      : [];
  });
}

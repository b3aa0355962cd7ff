// Decides what there is to check in a file: lone handlers, a whole filter, or nothing.
import { ts } from "ts-morph";
import { findDriver, findRegistrations, type Driver } from "./drivers.js";
import { isReferenced, registered, unmarked, withRoleType, type Handler } from "./handlers.js";
import type { Parsed } from "./parsed.js";
import type { Symbols } from "./symbols.js";
import type { ModuleUnit } from "./units.js";

export interface Subjects {
  /** The files that make them up. */
  files: Parsed[];
  lone: Handler[];
  filter: { driver: Driver; handlers: Handler[] } | undefined;
  /** Handlers with a context of their own that nothing can run: there is no DriverEntry, or it does not register them. */
  stranded: Handler[];
}

/** The file and all that it really imports. */
export function importClosure(file: Parsed, parsed: ReadonlyMap<string, Parsed>): Parsed[] {
  const found = new Set([file]);
  for (const { specifiers, source } of found) {
    for (const { text } of specifiers) {
      if (Object.hasOwn(source.links, text)) found.add(parsed.get(source.links[text]!)!);
    }
  }
  return [...found];
}

/** Whether the handler takes an opaque context and casts it to a type of its own. */
function castsContext({ fn }: Handler, symbols: Symbols): boolean {
  const [parameter] = fn?.parameters ?? [];
  const visit = (node: ts.Node): boolean =>
    (ts.isAsExpression(node) &&
      ts.isIdentifier(node.expression) &&
      symbols.declarationOf(node.expression) === parameter &&
      symbols.contextKind(symbols.checker.getTypeFromTypeNode(node.type)) === "own") ||
    (ts.forEachChild(node, visit) ?? false);
  return fn !== undefined && visit(fn.body);
}

export function findSubjects(unit: ModuleUnit, parsed: ReadonlyMap<string, Parsed>, symbols: Symbols): Subjects {
  const file = parsed.get(unit.entry)!;
  const ownFiles = importClosure(file, parsed);
  const declared = withRoleType(file, symbols);
  const kindOf = (handler: Handler): string => symbols.contextKind(handler.contextType);
  const needsDriver = (handler: Handler): boolean =>
    kindOf(handler) === "own" || (kindOf(handler) === "opaque" && castsContext(handler, symbols));

  const asFilter = (driverFile: Parsed): Subjects | undefined => {
    const files = importClosure(driverFile, parsed);
    const driver = findDriver(driverFile, files, symbols);
    if (!driver) return undefined;
    const everywhere = files.flatMap((other) => (other === file ? declared : withRoleType(other, symbols)));
    const handlers = registered(driver.registrations, everywhere, symbols);
    const others = declared.filter(({ end }) => !handlers.some((handler) => handler.end === end));
    const unused = others.filter((handler) => !isReferenced(handler, files, symbols));
    handlers.push(...others.filter((handler) => !unused.includes(handler)));
    return {
      files,
      filter: { driver, handlers },
      lone: unused.filter((handler) => !needsDriver(handler)),
      stranded: unused.filter(needsDriver),
    };
  };

  const own = asFilter(file);
  if (own) return own;
  if (declared.length === 0 || declared.some((handler) => kindOf(handler) !== "standard")) {
    const filters = unit.drivers
      .flatMap((path) => asFilter(parsed.get(path)!) ?? [])
      .filter(({ files }) => files.includes(file));
    const registersOurs = ({ filter }: Subjects): boolean =>
      filter!.handlers.some(({ end }) => end.getSourceFile() === file.ast);
    const chosen = filters.find(registersOurs) ?? (declared.some(needsDriver) ? filters[0] : undefined);
    if (chosen) return chosen;
  }

  const named = registered(
    findRegistrations([file]),
    ownFiles.flatMap((other) => (other === file ? declared : withRoleType(other, symbols))),
    symbols,
  );
  let handlers = [
    ...declared,
    ...named.filter(({ end }) => end.getSourceFile() === file.ast && !declared.some((handler) => handler.end === end)),
  ];
  if (handlers.length === 0 && named.length === 0) handlers = unmarked(file, unit.wordsOfImporters, symbols);
  return {
    files: ownFiles,
    filter: undefined,
    lone: handlers.filter((handler) => !needsDriver(handler)),
    stranded: handlers.filter(needsDriver),
  };
}

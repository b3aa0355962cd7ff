// What the compiler has to say about the checked files.
import { ts } from "ts-morph";
import type { Place } from "../../results/faults.js";
import { MAX_SLIPS } from "./limits.js";
import { placeIn, placeOf, type Parsed } from "./parsed.js";
import type { Workspace } from "./project.js";
import { SHIM } from "./units.js";

export interface Diagnostic {
  place: Place;
  text: string;
  /** The compiler's number for it. */
  code: number;
}

const MAX_TEXT = 400;
/** That an import has attributes, which do no harm in CommonJS. */
const OF_ATTRIBUTES = [2821, 2823, 2836, 2856];

/** Turning `noImplicitAny` off would change what is inferred, so its reports are dropped instead. */
function isImplicitAny({ code, messageText }: ts.Diagnostic): boolean {
  const text = typeof messageText === "string" ? messageText : messageText.messageText;
  return (
    (code >= 7000 && code < 8000 && /implicit|no index signature|has a name but no type/i.test(text)) || code === 2683
  );
}

function convert(workspace: Workspace, { ast }: Parsed, diagnostic: ts.Diagnostic): Diagnostic {
  const start = diagnostic.start ?? 0;
  const text = workspace.withRealNames(
    ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n").replace(/\n\s*/g, " "),
  );
  return {
    place: placeIn(ast, start, start + (diagnostic.length ?? 0)),
    text: `${text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text} (TS${diagnostic.code})`,
    code: diagnostic.code,
  };
}

/** The first syntax error. Those after it are mostly the parser finding its feet. */
export function syntaxError(workspace: Workspace, file: Parsed): Diagnostic | undefined {
  const [first] = workspace.program().getSyntacticDiagnostics(file.ast);
  return first && convert(workspace, file, first);
}

/** A module that is not found has a message of ours, or gives only types. */
export function typeErrors(workspace: Workspace, file: Parsed): Diagnostic[] {
  return workspace
    .program()
    .getSemanticDiagnostics(file.ast)
    .filter(
      (diagnostic) =>
        diagnostic.category === ts.DiagnosticCategory.Error &&
        !isImplicitAny(diagnostic) &&
        !OF_ATTRIBUTES.includes(diagnostic.code) &&
        !file.specifiers.some((specifier) => specifier.getStart() === diagnostic.start),
    )
    .slice(0, MAX_SLIPS)
    .map((diagnostic) => convert(workspace, file, diagnostic));
}

/** Whether only types come from a package by this specifier, so that nothing of it is needed to run. */
function bringsOnlyTypes(specifier: ts.StringLiteralLike): boolean {
  const { parent, text } = specifier;
  if (/^(?:\.|ndis-check\/)/.test(text)) return false;
  if (ts.isExportDeclaration(parent)) return parent.isTypeOnly;
  if (!ts.isImportDeclaration(parent)) return ts.isLiteralTypeNode(parent);
  const { phaseModifier, name, namedBindings } = parent.importClause ?? {};
  if (phaseModifier === ts.SyntaxKind.TypeKeyword) return true;
  return (
    !name &&
    namedBindings !== undefined &&
    ts.isNamedImports(namedBindings) &&
    namedBindings.elements.every(({ isTypeOnly }) => isTypeOnly)
  );
}

/** The imports that name neither the shim nor a file that is needed. `text` is the specifier. */
export function unresolvedImports(files: Parsed[]): Diagnostic[] {
  return files.flatMap(({ specifiers, source }) =>
    specifiers
      .filter(
        (specifier) =>
          specifier.text !== SHIM && !Object.hasOwn(source.links, specifier.text) && !bringsOnlyTypes(specifier),
      )
      .map((specifier) => ({ place: placeOf(specifier), text: specifier.text.slice(0, MAX_TEXT), code: 0 })),
  );
}

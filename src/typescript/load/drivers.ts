// Finds a whole filter's DriverEntry, and what its registration names.
import { ts } from "ts-morph";
import type { Parsed } from "./parsed.js";
import type { Symbols } from "./symbols.js";
import { isAccess, walk } from "./syntax.js";

const FIELDS = new Map([
  ["CancelSendNetBufferListsHandler", "cancel"],
  ["SendNetBufferListsHandler", "send"],
  ["SendNetBufferListsCompleteHandler", "complete"],
  ["PauseHandler", "pause"],
  ["RestartHandler", "restart"],
] as const);

export interface Registration {
  role: "cancel" | "send" | "complete" | "pause" | "restart";
  /** The property or assignment. */
  node: ts.Node;
  value: ts.Node;
}

export interface Driver {
  file: Parsed;
  /** The declaration of DriverEntry. */
  entry: ts.Declaration;
  /** The call of NdisFRegisterFilterDriver. */
  call: ts.Node | undefined;
  registrations: Registration[];
}

function registrationAt(node: ts.Node): Registration | undefined {
  const make = (name: ts.Node, value: ts.Node): Registration | undefined => {
    const role = (FIELDS as Map<unknown, Registration["role"]>).get((name as ts.Identifier).text);
    return role && { role, node, value };
  };
  if (ts.isPropertyAssignment(node)) return make(node.name, node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return make(node.name, node.name);
  if (ts.isMethodDeclaration(node) || (ts.isPropertyDeclaration(node) && node.initializer))
    return make(node.name, node);
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken || !isAccess(node.left))
    return undefined;
  return make(ts.isPropertyAccessExpression(node.left) ? node.left.name : node.left.argumentExpression, node.right);
}

export function findRegistrations(files: Parsed[]): Registration[] {
  const found: Registration[] = [];
  for (const { ast, source } of files) {
    if (!source.text.includes("Handler")) continue;
    walk(ast, (node) => {
      const registration = registrationAt(node);
      if (registration) found.push(registration);
    });
  }
  return found;
}

/** @param files the file and all that it imports. */
export function findDriver(file: Parsed, files: Parsed[], symbols: Symbols): Driver | undefined {
  if (!files.some(({ identifiers }) => identifiers.has("DriverEntry"))) return undefined;
  const entry = symbols.exportOf(file.ast, "DriverEntry");
  if (!entry || entry.getSourceFile().isDeclarationFile) return undefined;
  let call: ts.Node | undefined;
  for (const { ast, identifiers } of files) {
    if (!identifiers.has("NdisFRegisterFilterDriver")) continue;
    walk(ast, (node) => {
      if (ts.isCallExpression(node) && symbols.isShimFunction(node.expression, "NdisFRegisterFilterDriver"))
        call ??= node.expression;
    });
  }
  return { file, entry, call, registrations: findRegistrations(files) };
}

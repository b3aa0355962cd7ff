// Finds the cancel handlers of a file: by role type, by registration, and failing both by what they do.
import { ts } from "ts-morph";
import type { Registration } from "./drivers.js";
import type { Parsed } from "./parsed.js";
import { COMPLETE, FORWARD, GETTER, type Symbols, type Trail } from "./symbols.js";
import { hasModifier, holderOf, isFunctionNode, nameNodeOf, some, unwrap, walk, type FunctionNode } from "./syntax.js";
import { tagsOf, type Tag } from "./tags.js";

export interface Handler {
  name: string;
  nameNode: ts.Node;
  /** The expression or function declaration whose value is the handler. */
  value: ts.Node;
  /** Where the trail from `value` ends. Two handlers with one end are the same handler. */
  end: ts.Node;
  fn: FunctionNode | undefined;
  hasRole: boolean;
  contextType: ts.Type | undefined;
  registered: boolean;
  tags: Tag[];
}

function roleOnTrail({ steps }: Trail, symbols: Symbols): ts.Type | undefined {
  for (const step of steps) {
    const type = (step as Partial<ts.VariableDeclaration | ts.SatisfiesExpression>).type;
    const context = type && symbols.roleContext(symbols.checker.getTypeFromTypeNode(type));
    if (context) return context;
  }
  return undefined;
}

function handlerAt(value: ts.Node, trail: Trail, roleContext: ts.Type | undefined, symbols: Symbols): Handler {
  const { end, fn, steps } = trail;
  const nameNode = nameNodeOf(end) ?? end.getFirstToken() ?? end;
  const [parameter] = fn?.parameters ?? [];
  return {
    name: nameNodeOf(end)?.getText() ?? "default",
    nameNode,
    value,
    end,
    fn,
    hasRole: roleContext !== undefined,
    contextType: roleContext ?? (parameter && symbols.checker.getTypeAtLocation(parameter)),
    registered: false,
    tags: [...steps.filter((step) => ts.isVariableDeclaration(step) && step !== holderOf(end)), end].flatMap(tagsOf),
  };
}

/** The value to which a node gives the role type, if it does. */
function roleTyped(node: ts.Node, symbols: Symbols): { value: ts.Node; context: ts.Type } | undefined {
  const { checker } = symbols;
  let value: ts.Expression | undefined;
  let type: ts.Type | undefined;
  if (ts.isSatisfiesExpression(node) || ts.isAsExpression(node)) {
    if (ts.isConstTypeReference(node.type)) return undefined;
    value = node.expression;
    type = checker.getTypeFromTypeNode(node.type);
  } else if ((ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node)) && node.initializer) {
    value = node.initializer;
    // Without an annotation, only a call can give the role type: that of a function which makes handlers.
    if (node.type || ts.isCallExpression(unwrap(value))) type = checker.getTypeAtLocation(node.name);
  } else if (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isIdentifier(node.left)
  ) {
    value = node.right;
    type = checker.getTypeAtLocation(node.left);
  }
  const context = type && symbols.roleContext(type);
  return value && context && !isNothing(value) ? { value, context } : undefined;
}

function isNothing(value: ts.Node): boolean {
  const bare = ts.isExpression(value) ? unwrap(value) : value;
  return bare.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(bare) && bare.text === "undefined");
}

function merge(handlers: Handler[]): Handler[] {
  const byEnd = new Map<ts.Node, Handler>();
  for (const handler of handlers) {
    const known = byEnd.get(handler.end);
    if (!known) byEnd.set(handler.end, handler);
    else {
      known.registered ||= handler.registered;
      known.tags.push(...handler.tags);
    }
  }
  return [...byEnd.values()];
}

export function withRoleType({ ast }: Parsed, symbols: Symbols): Handler[] {
  const handlers: Handler[] = [];
  walk(ast, (node) => {
    if (isFunctionNode(node) || ts.isTypeNode(node) || ts.isImportDeclaration(node)) return false;
    const typed = roleTyped(node, symbols);
    if (!typed) return true;
    const trail = symbols.follow(typed.value);
    if (ts.isVariableDeclaration(node)) trail.steps.unshift(node);
    handlers.push(handlerAt(typed.value, trail, typed.context, symbols));
    return true;
  });
  return merge(handlers);
}

/** @param declared the handlers that have the role type, in any file of the filter. */
export function registered(registrations: Registration[], declared: Handler[], symbols: Symbols): Handler[] {
  const handlers: Handler[] = [];
  const add = (value: ts.Node): void => {
    const trail = symbols.follow(value);
    const { end } = trail;
    const known = declared.find((handler) => handler.end === end);
    if (known) handlers.push({ ...known, registered: true });
    else if (ts.isConditionalExpression(end)) [end.whenTrue, end.whenFalse].forEach(add);
    else if (trail.fn)
      handlers.push({ ...handlerAt(value, trail, roleOnTrail(trail, symbols), symbols), registered: true });
  };
  for (const { role, value } of registrations) if (role === "cancel") add(value);
  return merge(handlers);
}

/** Whether any code refers to the handler, other than to declare its role or to export it. */
export function isReferenced(handler: Handler, files: Parsed[], symbols: Symbols): boolean {
  const holder = holderOf(handler.end);
  const isUse = (node: ts.Node): boolean => {
    if (!ts.isIdentifier(node) || node.text !== handler.name || node === handler.nameNode) return false;
    const { parent } = node;
    const onlyNames = ts.isExportSpecifier(parent) || ts.isExportAssignment(parent) || ts.isFunctionDeclaration(parent);
    if (onlyNames || (ts.isSatisfiesExpression(parent) && ts.isExpressionStatement(parent.parent))) return false;
    return !ts.findAncestor(node, (outer) => outer === holder) && symbols.declarationOf(node) === holder;
  };
  return files.some(({ ast, identifiers }) => identifiers.has(handler.name) && some(ast, isUse));
}

function topLevelFunctions({ statements }: ts.SourceFile): ts.Node[] {
  return statements.flatMap((statement): ts.Node[] => {
    if (ts.isFunctionDeclaration(statement)) return statement.body ? [statement] : [];
    const values = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations.map(({ initializer }) => initializer)
      : [];
    if (ts.isExportAssignment(statement)) values.push(statement.expression);
    return values.filter((value): value is ts.Expression => value !== undefined && isFunctionNode(unwrap(value)));
  });
}

/** Top-level functions that nothing calls, and whose name or calls say that they handle cancels. */
export function unmarked(file: Parsed, wordsOfImporters: string[], symbols: Symbols): Handler[] {
  const forwards = (node: ts.Node): boolean =>
    ts.isCallExpression(node) && symbols.isShimFunction(node.expression, FORWARD);
  const readsSlot = (node: ts.Node): boolean => ts.isIdentifier(node) && node.text === "NetBufferListInfo";
  const doesTheWork = (fn: FunctionNode | undefined): boolean =>
    fn?.parameters.length === 2 &&
    (symbols.reachesShimFunction(fn, [GETTER]) || some(fn, readsSlot)) &&
    symbols.reachesShimFunction(fn, [COMPLETE]);
  return topLevelFunctions(file.ast)
    .map((value) => handlerAt(value, symbols.follow(value), undefined, symbols))
    .filter(({ name, end, fn }) => /cancel_?send/i.test(name) || some(end, forwards) || doesTheWork(fn))
    .filter(({ name, end }) => {
      const isDefault = hasModifier(end, ts.SyntaxKind.DefaultKeyword) || ts.isExportAssignment(holderOf(end));
      return !wordsOfImporters.includes(name) && !(isDefault && wordsOfImporters.length > 0);
    })
    .filter((handler) => !isReferenced(handler, [file], symbols));
}

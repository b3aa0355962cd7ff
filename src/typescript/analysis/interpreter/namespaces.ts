// Enums and namespaces, the declarations for which TypeScript itself emits code.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import { some, unwrap } from "../../load/syntax.js";
import { setProperty } from "../runtime/properties.js";
import { Namespace, PlainObject, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { evaluate } from "./expressions.js";
import { hoistFunctions } from "./functions.js";
import {
  exportedVariables,
  isAmbient,
  isExported,
  isOnlyType,
  layoutOfEnum,
  layoutOfModule,
  nameOfEnumMember,
  namesDeclaredBy,
} from "./hoisting.js";
import { Scope } from "./scope.js";
import { runStatements } from "./statements.js";

/** Whether an expression is made of numbers and operators alone, as `1 << 4` is. */
function isArithmetic(node: ts.Expression): boolean {
  if (ts.isParenthesizedExpression(node)) return isArithmetic(node.expression);
  if (ts.isPrefixUnaryExpression(node)) return isArithmetic(node.operand);
  if (ts.isBinaryExpression(node)) return isArithmetic(node.left) && isArithmetic(node.right);
  return ts.isNumericLiteral(node);
}

/** A number, or a string that is written as one. For other values, what is emitted depends on the type checker. */
function evaluateEnumValue(walker: Walker, initializer: ts.Expression, scope: Scope): number | string {
  if (ts.isStringLiteralLike(initializer)) return initializer.text;
  const value = evaluate(walker, initializer, scope);
  return typeof value === "number" ? value : giveUp();
}

export function declareEnum(walker: Walker, node: ts.EnumDeclaration, outer: Scope): undefined {
  if (isAmbient(node)) return;
  const object = new PlainObject();
  outer.initialise(node.name.text, object);
  const scope = new Scope(outer, layoutOfEnum(node), { self: undefined });
  // The compiler counts on only from a value that it can work out.
  let next: number | undefined = 0;
  for (const member of node.members) {
    const { initializer } = member;
    const name = nameOfEnumMember(member);
    const value: number | string = initializer ? evaluateEnumValue(walker, initializer, scope) : (next ?? giveUp());
    scope.initialise(name, value);
    setProperty(walker, object, name, value, member);
    next = undefined;
    if (typeof value === "string") continue;
    setProperty(walker, object, String(value), name, member);
    if (!initializer || isArithmetic(initializer)) next = value + 1;
  }
}

function holdsOnlyArrows({ declarationList }: ts.VariableStatement): boolean {
  if (!(declarationList.flags & ts.NodeFlags.Const)) return false;
  return declarationList.declarations.every(
    ({ initializer }) => initializer && ts.isArrowFunction(unwrap(initializer)),
  );
}

/** For an exported variable, the compiler turns `run()` into `Space.run()`, which gives the function a `this`. */
function callsExportedVariable(body: ts.ModuleBlock): boolean {
  const variables = body.statements.filter(ts.isVariableStatement).filter(isExported);
  const names = variables.filter((statement) => !holdsOnlyArrows(statement)).flatMap(namesDeclaredBy);
  if (names.length === 0) return false;
  return some(body, (node) => {
    if (!ts.isCallExpression(node)) return false;
    const callee = unwrap(node.expression);
    return ts.isIdentifier(callee) && names.includes(callee.text);
  });
}

/** A namespace gets its name once its body has run, so a use of it before all its members exist ends the path. */
export function declareNamespace(walker: Walker, node: ts.ModuleDeclaration, outer: Scope): undefined {
  if (isAmbient(node) || isOnlyType(node)) return;
  const { name, body } = node;
  if (!body || !ts.isModuleBlock(body) || callsExportedVariable(body)) giveUp();
  const layout = layoutOfModule(body);
  const scope = new Scope(outer, layout, { self: undefined });
  hoistFunctions(walker, layout, scope);
  runStatements(walker, body.statements, scope);
  const read = (member: string, at: ts.Node): Value => scope.get(exportedVariables(body).get(member) ?? giveUp(), at);
  outer.initialise(name.text, new Namespace(read));
}

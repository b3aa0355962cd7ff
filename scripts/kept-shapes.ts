// QuickJS gives an object a "shape" for each field that it gains, and frees a shape as soon as no object has it. So
// `{ a, b, c }` builds the shapes of `{ a }` and `{ a, b }` afresh every time. This adds one idle object of each such
// shape to the sandbox's own scripts, which run the same without them. It takes about 5% off the time of "A filter with
// a lock for each flow", and less off the other rows.
import type { Plugin } from "rolldown";
import ts from "typescript";
import { descendants } from "./syntax.js";

/** An expression for a prototype, and the fields that its objects gain, in order. */
type Shape = [prototype: string, fields: string[]];

const KEEPER = `
const keptShapes = [];
function keepShapes(prototype, fields) {
  for (let count = 0; count <= fields.length; count++) {
    const kept = Object.create(prototype);
    for (const field of fields.slice(0, count))
      Object.defineProperty(kept, field, { writable: true, enumerable: true, configurable: true });
    keptShapes.push(kept);
  }
}
// A closure on its way to being made, and the iterator of a for-of loop.
keptShapes.push(Object.create(Function.prototype), Object.create(Function.prototype, { length: { configurable: true } }));
keptShapes.push([].values());
// The sandbox holds on to this function, and to nothing else of the script.
exports.start.keptShapes = keptShapes;
`;

/** The names up to the first member that has no plain name. */
function leadingNames(members: readonly { name?: ts.PropertyName }[]): string[] {
  const names: string[] = [];
  for (const { name } of members) {
    if (!name || !ts.isIdentifier(name)) break;
    names.push(name.text);
  }
  return names;
}

function isInstanceField(member: ts.ClassElement): boolean {
  return ts.isPropertyDeclaration(member) && !(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
}

/** @param body the statements of the bundle, where each class is `var Name = class {…}`. */
function shapesOfClasses(body: ts.Block): Shape[] {
  const fieldsByClass = new Map<string, string[]>();
  for (const { declarationList } of body.statements.filter(ts.isVariableStatement)) {
    for (const { name, initializer } of declarationList.declarations) {
      if (!initializer || !ts.isClassExpression(initializer)) continue;
      const parent = initializer.heritageClauses?.[0]?.types[0]?.getText() ?? "";
      const own = leadingNames(initializer.members.filter(isInstanceField));
      fieldsByClass.set(name.getText(), [...(fieldsByClass.get(parent) ?? []), ...own]);
    }
  }
  return Array.from(fieldsByClass, ([name, fields]) => [`${name}.prototype`, fields]);
}

function shapesOfLiterals(body: ts.Block): Shape[] {
  const literals = descendants(body).filter(ts.isObjectLiteralExpression);
  const inFunctions = literals.filter((literal) => ts.findAncestor(literal, ts.isFunctionLike) !== body.parent);
  return inFunctions.map(({ properties }) => ["Object.prototype", leadingNames(properties)]);
}

/** @param code a bundle in the form of one function that is called at once. */
export function withKeptShapes(code: string): string {
  const file = ts.createSourceFile("script.js", code, ts.ScriptTarget.Latest, true);
  const body = descendants(file).find(ts.isBlock);
  const end = body?.statements.findLast(ts.isReturnStatement)?.getStart();
  if (!body || end === undefined) throw new Error("The bundle is no longer one function that returns its exports.");
  const shapes = [...shapesOfClasses(body), ...shapesOfLiterals(body)];
  const calls = new Set(shapes.map(([prototype, fields]) => `keepShapes(${prototype}, ${JSON.stringify(fields)});\n`));
  return code.slice(0, end) + KEEPER + [...calls].join("") + code.slice(end);
}

export const keptShapes: Plugin = { name: "kept-shapes", renderChunk: withKeptShapes };

// Rewrites that keep the meaning of C. Each gives the edits that apply it at one node, if it applies there.
import { edited, freshName, lineAndColumn, type Edit, type Variant } from "../changes.js";
import {
  conditionOf,
  descendants,
  doesNothing,
  functionAround,
  isLabelled,
  isStatement,
  sidesOf,
  spelling,
  statementRange,
  statementText,
  withoutParentheses,
} from "./shapes.js";
import type { Node, Range, Syntax } from "./syntax.js";

type Rewrite = (node: Node, syntax: Syntax) => Edit[] | undefined;

const JUMPS = ["BreakStmt", "ContinueStmt", "ReturnStmt", "GotoStmt", "SEHLeaveStmt"];
const MIRRORED = new Map(Object.entries({ "==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<=" }));

function replace({ start, end }: Range, replacement: string): Edit {
  return { start, end, replacement };
}

function insert(offset: number, replacement: string): Edit {
  return { start: offset, end: offset, replacement };
}

function isVariable({ kind }: Node): boolean {
  return kind === "VarDecl" || kind === "ParmVarDecl";
}

/** Where each of these names was typed, unless one is in a macro's body. An argument may be used twice. */
function tokensWithin(names: Node[], { start, end }: Range): Range[] | undefined {
  const tokens = new Map<number, Range>();
  for (const { token } of names) {
    if (!token || token.start < start || token.end > end) return undefined;
    tokens.set(token.start, token);
  }
  return [...tokens.values()];
}

const rename: Rewrite = (node, { text, nodes }) => {
  if (!isVariable(node)) return undefined;
  const names = nodes.filter(({ declarationId }) => declarationId === node.declarationId);
  return tokensWithin(names, functionAround(node))?.map((token) => replace(token, freshName(text)));
};

const flipIf: Rewrite = (node, syntax) => {
  const [condition, then, otherwise] = node.children;
  if (node.kind !== "IfStmt" || !condition?.isWritten || !then?.isWritten) return undefined;
  const first = otherwise ? statementText(otherwise, syntax) : "";
  const flipped = `if (!(${spelling(condition, syntax)})) { ${first} } else { ${statementText(then, syntax)} }`;
  return [replace(statementRange(node, syntax), flipped)];
};

const changeLoop: Rewrite = (node, syntax) => {
  const [condition, body] = [conditionOf(node), node.children.at(-1)];
  if (!condition || !body) return undefined;
  const range = statementRange(node, syntax);
  const [test, work] = [spelling(condition, syntax), statementText(body, syntax)];
  if (node.kind === "WhileStmt") return [replace(range, `for (;;) { if (!(${test})) break; ${work} }`)];
  if (node.kind !== "ForStmt" || descendants(body).some(({ kind }) => kind === "ContinueStmt")) return undefined;
  const [start, , , step] = node.children.map((part) => (part.isWritten ? spelling(part, syntax) : ""));
  return [replace(range, `{ ${start}; while (${test}) { ${work} ${step}; } }`)];
};

const swapOperands: Rewrite = (node, syntax) => {
  const [sides, mirrored] = [sidesOf(node, syntax), MIRRORED.get(node.opcode ?? "")];
  if (!sides || !mirrored) return undefined;
  const [left, right] = [spelling(sides.left, syntax), spelling(sides.right, syntax)];
  if (![left, right].some((side) => /^\w+$/.test(side))) return undefined;
  return [replace(node, `(${right}) ${mirrored} (${left})`)];
};

/** Moves code into the body of a macro at the top of the file. */
function intoMacro(range: Range, syntax: Syntax): Edit[] {
  const name = freshName(syntax.text);
  const body = spelling(range, syntax).replace(/\s*\n\s*/g, " ");
  return [insert(0, `#define ${name}() ${body}\n`), replace(range, `${name}()`)];
}

const conditionIntoMacro: Rewrite = (node, syntax) => {
  const condition = conditionOf(node);
  return condition && intoMacro(condition, syntax);
};

const statementIntoMacro: Rewrite = (node, syntax) => intoMacro(statementRange(node, syntax), syntax);

const statementAsArgument: Rewrite = (node, syntax) => {
  const name = freshName(syntax.text);
  const wrapped = `${name}(${statementText(node, syntax)})`;
  return [insert(0, `#define ${name}(...) { __VA_ARGS__ }\n`), replace(statementRange(node, syntax), wrapped)];
};

/** Moves a statement into a function at the end of the file, which is given the address of each local that it uses. */
const extractHelper: Rewrite = (node, syntax) => {
  const inside = descendants(node);
  if (inside.some((inner) => JUMPS.includes(inner.kind) || isLabelled(inner))) return undefined;
  if (spelling(node, syntax).includes("va_start")) return undefined;
  const isUseOf = (local: Node, { declarationId }: Node): boolean => declarationId === local.declarationId;
  const locals = syntax.nodes.filter(
    (local) => isVariable(local) && !inside.includes(local) && inside.some((inner) => isUseOf(local, inner)),
  );
  // A pointer to an array or to a function is not declared by a star before its name.
  if (locals.some(({ type }) => /[([]/.test(type))) return undefined;
  const range = statementRange(node, syntax);
  const uses = inside.filter((inner) => locals.some((local) => isUseOf(local, inner)));
  const edits = tokensWithin(uses, range)?.map((token) =>
    replace({ start: token.start - range.start, end: token.end - range.start }, `(*${spelling(token, syntax)})`),
  );
  if (!edits) return undefined;
  const name = freshName(syntax.text);
  const parameters = locals.map((local) => `${local.type} *${local.name}`).join(", ");
  const heading = `VOID ${name}(${parameters || "VOID"})`;
  return [
    replace(range, `{ ${heading}; ${name}(${locals.map((local) => `&${local.name}`).join(", ")}); }`),
    insert(syntax.text.length, `\n${heading} { ${edited(spelling(range, syntax), edits)} }\n`),
  ];
};

const EVERYWHERE = { rename, flipIf, changeLoop, swapOperands, conditionIntoMacro };
/** Statements are so many that each gets one of these, in turn. */
const IN_TURN = { extractHelper, statementIntoMacro, statementAsArgument };

function isAction(node: Node): boolean {
  const { kind } = withoutParentheses(node);
  return isStatement(node) && !isLabelled(node) && !doesNothing(node) && kind !== "DeclStmt" && kind !== "CompoundStmt";
}

export function rewritesOf(syntax: Syntax): Variant[] {
  const apply = (node: Node, [name, rewrite]: [string, Rewrite]): Variant[] => {
    const edits = rewrite(node, syntax);
    if (!edits) return [];
    const { start } = (isVariable(node) && node.token) || node;
    return [{ change: `${lineAndColumn(syntax.text, start)} ${name}`, text: edited(syntax.text, edits) }];
  };
  const written = syntax.nodes.filter(({ isWritten }) => isWritten);
  const moves = Object.entries(IN_TURN);
  return [
    ...written.flatMap((node) => Object.entries(EVERYWHERE).flatMap((rewrite) => apply(node, rewrite))),
    ...written.filter(isAction).flatMap((node, i) => apply(node, moves[i % moves.length]!)),
  ];
}

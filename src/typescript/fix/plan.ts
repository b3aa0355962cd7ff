// Works out the edits for a rule's fix. Where there is more than one right answer, there is no fix.
import { ts } from "ts-morph";
import type { FixKind } from "../../../rules/rule.js";
import type { Place } from "../../results/faults.js";
import type { Fix, TextEdit } from "../../results/types.js";
import type { Handler } from "../load/handlers.js";
import type { Parsed } from "../load/parsed.js";
import { FORWARD, ROLE_TYPE, type Symbols } from "../load/symbols.js";
import { holderOf, isAssignment, nodeAt, some, unwrap } from "../load/syntax.js";
import { commentedNode, docComments } from "../load/tags.js";
import { dropImport, indentAt, insert, lineBreakOf, replace, separatorAt, shimName } from "./imports.js";

export interface Context {
  /** The file and place of the finding. */
  file: Parsed;
  at: Place;
  handler: Handler;
  isLone: boolean;
  /** The field of the context that holds the filter handle. */
  handleField: string | undefined;
  symbols: Symbols;
}

const ANNOTATION = "@_Use_decl_annotations_";

function annotate({ file: { ast }, handler }: Context): Fix {
  const description = `Add ${ANNOTATION}`;
  const node = commentedNode(holderOf(handler.end));
  const comment = docComments(node).at(-1);
  if (!comment)
    return {
      description,
      edits: [insert(node.getStart(), `/** ${ANNOTATION} */${separatorAt(ast, node.getStart())}`)],
    };
  const close = comment.end - 2;
  const indent = indentAt(ast, close);
  const text =
    indent === undefined
      ? `${/\s/.test(ast.text[close - 1]!) ? "" : " "}${ANNOTATION} `
      : `* ${ANNOTATION}${lineBreakOf(ast)}${indent}`;
  return { description, edits: [insert(close, text)] };
}

function declareRole({ file, handler: { fn, contextType }, symbols }: Context): Fix | undefined {
  if (!fn || fn.parameters.length > 2) return undefined;
  const { spelling, edits } = shimName(file, ROLE_TYPE, true);
  const ownContext =
    symbols.contextKind(contextType) === "own"
      ? (fn.parameters[0]?.type?.getText() ?? symbols.checker.typeToString(contextType!))
      : undefined;
  const type = ownContext ? `${spelling}<${ownContext}>` : spelling;
  const description = `Declare it with ${ROLE_TYPE}`;
  const holder = holderOf(fn);
  if (ts.isFunctionDeclaration(fn)) {
    if (!fn.name) return undefined;
    // The statement goes above the comments that lead into the function, so that they stay with it.
    const comments = ts.getLeadingCommentRanges(file.ast.text, fn.pos) ?? [];
    const at = fn.pos > 0 ? (comments[0]?.pos ?? fn.getStart()) : fn.getStart(file.ast, true);
    return {
      description,
      edits: [
        ...edits,
        insert(at, `${fn.name.text} satisfies ${type};${lineBreakOf(file.ast)}${separatorAt(file.ast, at)}`),
      ],
    };
  }
  if (ts.isVariableDeclaration(holder) && !holder.type)
    return { description, edits: [...edits, insert(holder.name.end, `: ${type}`)] };
  if (!ts.isExpression(fn)) return undefined;
  return { description, edits: [...edits, insert(fn.getStart(), "("), insert(fn.end, `) satisfies ${type}`)] };
}

function useGetter(context: Context): Fix | undefined {
  const node = nodeAt(context.file.ast, context.at);
  if (!ts.isElementAccessExpression(node) || ts.isOptionalChain(node)) return undefined;
  const info = unwrap(node.expression);
  if (!ts.isPropertyAccessExpression(info) || info.name.text !== "NetBufferListInfo") return undefined;
  const { spelling, edits } = shimName(context.file, "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID");
  return {
    description: "Read the ID with NDIS_GET_NET_BUFFER_LIST_CANCEL_ID",
    edits: [
      ...edits,
      ...dropImport(context.file, node.argumentExpression),
      replace(node, `${spelling}(${info.expression.getText()})`),
    ],
  };
}

function useSendAborted(context: Context): Fix | undefined {
  const node = nodeAt(context.file.ast, context.at);
  const type = context.symbols.checker.getTypeAtLocation(node);
  // In a comparison or a sum, the constant is not itself the status.
  const isValue = ts.isBinaryExpression(node.parent) ? isAssignment(node.parent) : !ts.isBindingElement(node);
  if (!isValue || !ts.isExpression(node) || !type.isNumberLiteral()) return undefined;
  const { spelling, edits } = shimName(context.file, "NDIS_STATUS_SEND_ABORTED");
  return {
    description: "Use NDIS_STATUS_SEND_ABORTED",
    edits: [...edits, ...dropImport(context.file, node), replace(node, spelling)],
  };
}

/** An expression for the filter handle that is valid at the end of the handler's body. */
function handleIn(
  { file, handler, handleField, isLone, symbols }: Context,
  body: ts.Block,
): { text: string; edits: TextEdit[] } | undefined {
  const [parameter] = handler.fn!.parameters;
  if (!parameter || !handleField) return undefined;
  const isAlias = ({ initializer }: ts.VariableDeclaration): boolean =>
    initializer !== undefined && unwrap(initializer).getText() === parameter.name.getText();
  const aliases = body.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations.filter(isAlias));
  for (const { name } of [parameter, ...aliases]) {
    if (ts.isObjectBindingPattern(name)) {
      const element = name.elements.find(
        (candidate) => (candidate.propertyName ?? candidate.name).getText() === handleField,
      );
      if (element) return { text: element.name.getText(), edits: [] };
      if (name.elements[0] && !file.identifiers.has(handleField))
        return { text: handleField, edits: [insert(name.elements[0].getStart(), `${handleField}, `)] };
    } else {
      const type = symbols.checker.getTypeAtLocation(name);
      if (type.flags & ts.TypeFlags.Any || type.getProperty(handleField))
        return { text: `${name.getText()}.${handleField}`, edits: [] };
    }
  }
  if (!isLone || !ts.isIdentifier(parameter.name)) return undefined;
  const { spelling, edits } = shimName(file, "FILTER_MODULE", true);
  return { text: `(${parameter.name.text} as ${spelling}).${handleField}`, edits };
}

function appendForward(context: Context): Fix | undefined {
  const { file, handler, symbols } = context;
  const { ast } = file;
  const body = handler.fn?.body;
  const id = handler.fn?.parameters[1]?.name;
  if (!body || !ts.isBlock(body) || !id || !ts.isIdentifier(id)) return undefined;
  const parameters = handler.fn!.parameters.map(({ name }) => name.getText());
  const spoilsIt = (node: ts.Node): boolean =>
    (ts.isBinaryExpression(node) && isAssignment(node) && parameters.includes(node.left.getText())) ||
    (ts.isCallExpression(node) && symbols.isShimFunction(node.expression, FORWARD));
  const handle = handleIn(context, body);
  const last = body.statements.at(-1);
  if (!handle || some(body, spoilsIt) || (last && ts.isReturnStatement(last) && last.expression)) return undefined;

  const { spelling, edits } = shimName(file, FORWARD);
  const statement = `${spelling}(${handle.text}, ${id.text});`;
  const close = body.end - 1;
  const closeIndent = indentAt(ast, close);
  let edit: TextEdit;
  if (last && ts.isReturnStatement(last)) edit = insert(last.getStart(), statement + separatorAt(ast, last.getStart()));
  else if (closeIndent === undefined)
    edit = insert(close, `${last && !/[;}]$/.test(last.getText()) ? "; " : ""}${statement} `);
  else {
    const indent = (last && indentAt(ast, last.getStart())) ?? `${closeIndent}  `;
    edit = insert(close - closeIndent.length, indent + statement + lineBreakOf(ast));
  }
  return { description: `Call ${FORWARD} at the end`, edits: [...edits, ...handle.edits, edit] };
}

const PLANS: Record<FixKind, (context: Context) => Fix | undefined> = {
  annotate,
  "declare-role": declareRole,
  "use-getter": useGetter,
  "use-send-aborted": useSendAborted,
  "append-forward": appendForward,
};

export function planFix(kind: FixKind, context: Context): Fix | undefined {
  const fix = PLANS[kind](context);
  fix?.edits.sort((a, b) => a.start - b.start || a.end - b.end);
  return fix;
}

// Follows names to what they stand for, through aliases, imports and re-exports.
import { ts } from "ts-morph";
import { isFunctionNode, isWrapper, some, type FunctionNode } from "./syntax.js";

export const ROLE_TYPE = "FILTER_CANCEL_SEND_NET_BUFFER_LISTS";
export const FORWARD = "NdisFCancelSendNetBufferLists";
export const GETTER = "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID";
export const COMPLETE = "NdisFSendNetBufferListsComplete";
const MAX_HOPS = 20;

/** The way from an expression to the function that it names. */
export interface Trail {
  /** The declarations and wrappers on the way. */
  steps: ts.Node[];
  /** Where it ends: a function, or an expression that computes one. */
  end: ts.Node;
  fn: FunctionNode | undefined;
}

export class Symbols {
  constructor(
    readonly checker: ts.TypeChecker,
    private readonly shim: ts.SourceFile,
  ) {}

  private resolve(symbol: ts.Symbol | undefined): ts.Symbol | undefined {
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  private definition(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
    const resolved = this.resolve(symbol);
    return resolved?.declarations?.find(isFunctionNode) ?? resolved?.valueDeclaration;
  }

  /** The declaration of the value that a name or a property access refers to. */
  declarationOf(node: ts.Node): ts.Declaration | undefined {
    const shorthand = ts.isShorthandPropertyAssignment(node.parent) ? node.parent : undefined;
    return this.definition(
      shorthand ? this.checker.getShorthandAssignmentValueSymbol(shorthand) : this.checker.getSymbolAtLocation(node),
    );
  }

  exportOf(file: ts.SourceFile, name: string): ts.Declaration | undefined {
    const module = this.checker.getSymbolAtLocation(file);
    return module && this.definition(this.checker.tryGetMemberInModuleExports(name, module));
  }

  /** Whether the expression is this function of the shim, under whatever name. */
  isShimFunction(expression: ts.Expression, name: string): boolean {
    const declaration = this.checker.getTypeAtLocation(expression).getSymbol()?.valueDeclaration;
    return declaration?.getSourceFile() === this.shim && (declaration as ts.NamedDeclaration).name?.getText() === name;
  }

  /** Whether a function, or one that it calls by name, calls one of these functions of the shim. */
  reachesShimFunction(start: FunctionNode, names: string[]): boolean {
    const reached = new Set([start]);
    const isWanted = (node: ts.Node): boolean => {
      if (!ts.isCallExpression(node)) return false;
      const { fn } = this.follow(node.expression);
      if (fn) reached.add(fn);
      return !fn && names.some((name) => this.isShimFunction(node.expression, name));
    };
    for (const fn of reached) if (some(fn, isWanted)) return true;
    return false;
  }

  follow(start: ts.Node): Trail {
    const steps: ts.Node[] = [];
    let node = start;
    while (steps.length < MAX_HOPS && !isFunctionNode(node)) {
      const next = this.next(node);
      if (!next || next.getSourceFile().isDeclarationFile) break;
      steps.push(node);
      node = next;
    }
    return { steps, end: node, fn: isFunctionNode(node) ? node : undefined };
  }

  private next(node: ts.Node): ts.Node | undefined {
    if (isWrapper(node) || ts.isExportAssignment(node)) return node.expression;
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) return this.declarationOf(node);
    if (ts.isShorthandPropertyAssignment(node)) return node.name;
    const holds = ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node) || ts.isPropertyDeclaration(node);
    return holds ? node.initializer : undefined;
  }

  /** If this is the cancel handler's role type, the context type that it was given. */
  roleContext(type: ts.Type): ts.Type | undefined {
    const [signature] = type.getNonNullableType().getCallSignatures();
    const alias = signature?.declaration?.parent;
    if (!alias || alias.parent !== this.shim || !ts.isTypeAliasDeclaration(alias) || alias.name.text !== ROLE_TYPE)
      return undefined;
    return this.checker.getTypeOfSymbol(signature.parameters[0]!);
  }

  /** `opaque` is a type, such as NDIS_HANDLE, that the standard context fits but which says nothing. */
  contextKind(type: ts.Type | undefined): "standard" | "opaque" | "own" {
    if (!type) return "opaque";
    const module = this.checker.getSymbolAtLocation(this.shim)!;
    const standard = this.checker.getDeclaredTypeOfSymbol(
      this.checker.tryGetMemberInModuleExports("FILTER_MODULE", module)!,
    );
    if (type === standard) return "standard";
    return this.checker.isTypeAssignableTo(standard, type) ? "opaque" : "own";
  }
}

// The functions of one C file as a tree of ranges in its text, from Clang's -ast-dump=json.
import path from "node:path";
import { closing, codeOf } from "../../src/c/text/tokens.js";
import { textOf, type Program } from "../corpus.js";
import { dumpSyntax } from "./clang.js";

interface Token {
  file?: string;
  offset?: number;
  tokLen?: number;
}

/** A token that a macro gave has two places: where it was typed, and the name of the outermost macro. */
interface Location extends Token {
  spellingLoc?: Token;
  expansionLoc?: Token;
}

interface Dumped {
  id?: string;
  /** Absent for a part that is left out, such as the condition of `for (;;)`. */
  kind?: string;
  loc?: Location;
  range?: { begin: Location; end: Location };
  inner?: Dumped[];
  name?: string;
  opcode?: string;
  type?: { qualType: string; desugaredQualType?: string };
  referencedDecl?: { id: string };
}

export interface Range {
  start: number;
  end: number;
}

export interface Node extends Range {
  kind: string;
  /** False for a part of a macro's body. Its range is then that of the macro's use. */
  isWritten: boolean;
  parent: Node | undefined;
  children: Node[];
  name: string | undefined;
  opcode: string | undefined;
  /** As the code spells it. */
  type: string;
  /** Without its typedefs. */
  plainType: string;
  /** For a declaration, and for each use of what it declares. */
  declarationId: string | undefined;
  /** Where its name or its number was typed, if that is in this file, though it be in a #define. */
  token: Range | undefined;
}

export interface Syntax {
  text: string;
  /** With spaces in place of the comments. */
  code: string;
  /** Of the functions that the file defines, parents first. */
  nodes: Node[];
}

/** These wrap another node, and have no text of their own. */
const WRAPPERS = ["ImplicitCastExpr", "ConstantExpr"];

/** Clang names a location's file only when it is not that of the location before. */
function parseDump(json: string): Dumped {
  let file: string | undefined;
  return JSON.parse(json, (_, value: Token | null) => {
    if (value?.offset === undefined) return value;
    file = value.file ?? file;
    return { ...value, file };
  }) as Dumped;
}

class Reader {
  readonly nodes: Node[] = [];

  constructor(
    private readonly file: string,
    private readonly code: string,
  ) {}

  private rangeOfToken(token: Token | undefined): Range | undefined {
    const { file = "", offset, tokLen = 0 } = token ?? {};
    if (offset === undefined || path.basename(file) !== this.file) return undefined;
    return { start: offset, end: offset + tokLen };
  }

  /** The token itself, or the whole use of the outermost macro that gave it. */
  private outerRange(location: Location): Range | undefined {
    const name = this.rangeOfToken(location.expansionLoc ?? location);
    if (!name || !location.expansionLoc) return name;
    const gap = /^\s*\(/.exec(this.code.slice(name.end))?.[0];
    return gap === undefined ? name : { start: name.start, end: closing(this.code, name.end + gap.length - 1) };
  }

  /** The range of a node that lies within one argument of a macro. */
  private argumentRange(begin: Location, end: Location, use: Range): Range | undefined {
    const [first, last] = [this.rangeOfToken(begin.spellingLoc), this.rangeOfToken(end.spellingLoc)];
    if (!first || !last) return undefined;
    if (first.start <= use.start || first.start > last.start || last.end >= use.end) return undefined;
    let outsideBrackets = this.code.slice(first.start, last.end);
    while (/\([^()]*\)/.test(outsideBrackets)) outsideBrackets = outsideBrackets.replace(/\([^()]*\)/g, "");
    return /[(),]/.test(outsideBrackets) ? undefined : { start: first.start, end: last.end };
  }

  private rangeOf({ range }: Dumped): Range | undefined {
    if (!range) return undefined;
    const [first, last] = [this.outerRange(range.begin), this.outerRange(range.end)];
    if (!first || !last) return undefined;
    const inArgument = first.start === last.start ? this.argumentRange(range.begin, range.end, first) : undefined;
    return inArgument ?? { start: first.start, end: last.end };
  }

  read(dumped: Dumped, parent: Node | undefined): Node {
    const { kind = "", inner = [], type } = dumped;
    if (WRAPPERS.includes(kind) && inner[0]) return this.read(inner[0], parent);
    const range = this.rangeOf(dumped);
    const { start, end } = range ?? parent ?? { start: 0, end: 0 };
    const isSmaller =
      !parent || (start >= parent.start && end <= parent.end && end - start < parent.end - parent.start);
    const location = dumped.loc ?? dumped.range?.end;
    const node: Node = {
      kind,
      start,
      end,
      isWritten: range !== undefined && isSmaller,
      parent,
      children: [],
      name: dumped.name,
      opcode: dumped.opcode,
      type: type?.qualType ?? "",
      plainType: type?.desugaredQualType ?? type?.qualType ?? "",
      declarationId: kind.endsWith("Decl") ? dumped.id : dumped.referencedDecl?.id,
      token: this.rangeOfToken(location?.spellingLoc ?? location),
    };
    this.nodes.push(node);
    node.children = inner.map((child) => this.read(child, node));
    return node;
  }

  definesFunction({ kind, loc, inner = [] }: Dumped): boolean {
    const hasBody = inner.some((child) => child.kind === "CompoundStmt");
    return kind === "FunctionDecl" && hasBody && this.rangeOfToken(loc) !== undefined;
  }
}

/** The file must be ASCII, since Clang counts in bytes. */
export function syntaxOf(program: Program, file: string): Syntax {
  const text = textOf(program, file);
  const code = codeOf({ path: file, text, links: {} });
  const reader = new Reader(file, code);
  const { inner = [] } = parseDump(dumpSyntax(program, file));
  for (const declaration of inner) if (reader.definesFunction(declaration)) reader.read(declaration, undefined);
  return { text, code, nodes: reader.nodes };
}

// What a line of Clang's IR tells of the token that it was made from, by the names that Clang gives its values.

type Verb = "read" | "write" | "field" | "index" | "call" | "jump";

/** Something that both a token and an instruction can be seen to do, such as "call NdisFreeMemory". */
export type Deed = `${Verb} ${string}`;

/** Clang numbers a name that it has used before, so digits at the end tell nothing. */
export function deed(verb: Verb, name = ""): Deed {
  return `${verb} ${name.replace(/\d+$/, "")}`;
}

export type Clue =
  | { kind: "deed"; deed: Deed }
  /** It lies where an earlier line does: the read of a field or an element, or the test of a value for zero. */
  | { kind: "beside"; line: number }
  /** It reads through the pointer that an earlier line gave. */
  | { kind: "through"; line: number };

const RESULT = /^ *(%[\w$.]+) = /;
const ADDRESS = /^ *%([A-Za-z_$][\w$]*)[\w.]* = getelementptr [a-z ]*(%)?/;
const LOAD = /= load .*?, ptr (?:(%[\w$.]+)|[^@]*@"?\??([\w$]+))/;
const CALL = /\b(?:call|invoke) [^@]*@([\w$]+)\(/;
const INDIRECT_CALL = /^ *(?:\S+ = )?(?:call|invoke) [^@]*?(%[\w$.]+)\(/;
const POINTER_ARITHMETIC = /^ *%(?:add\.ptr|idx\.ext|idx\.neg)/;
const STORE = /^ *store .*, ptr (?!%retval)/;
const JUMP = /^ *br label %([\w$]+?)(?:\.exit)?,/;
const PASSES_ON = /^ *(?:%tobool[\w.]* = icmp ne|%conv[\w.]* = \w+|br) \w+ (%[\w$.]+)/;

function doing(verb: Verb, name?: string): Clue {
  return { kind: "deed", deed: deed(verb, name) };
}

/** For one function. */
export class Clues {
  private definitions: Map<string, number> | undefined;

  /** @param lines one for each label and instruction. */
  constructor(private readonly lines: string[]) {}

  private lineDefining(register: string): number | undefined {
    this.definitions ??= new Map(this.lines.map((text, line) => [RESULT.exec(text)?.[1] ?? "", line]));
    return this.definitions.get(register);
  }

  private loadFrom(register: string): Clue | undefined {
    const line = this.lineDefining(register);
    if (line === undefined) return undefined;
    const definition = this.lines[line]!;
    if (/ = alloca |@llvm\.localrecover/.test(definition)) return doing("read", register.slice(1).split(".")[0]);
    const isPart = ADDRESS.test(definition) && !/^%(?:add|incdec)\.ptr/.test(register);
    return { kind: isPart ? "beside" : "through", line };
  }

  at(line: number): Clue | undefined {
    const text = this.lines[line] ?? "";
    const [, register, global] = LOAD.exec(text) ?? [];
    if (register !== undefined) return this.loadFrom(register);
    if (global !== undefined) return doing("read", global);
    const [, name, isInStruct] = ADDRESS.exec(text) ?? [];
    if (name?.startsWith("arrayidx")) return doing("index");
    if (isInStruct) return doing("field", name);
    const [, callee] = CALL.exec(text) ?? [];
    if (callee !== undefined) return doing("call", callee);
    if (STORE.test(text)) return doing("write");
    const [, label] = JUMP.exec(text) ?? [];
    if (label !== undefined) return doing("jump", label);
    const [, operand] = PASSES_ON.exec(text) ?? [];
    const source = operand === undefined ? undefined : this.lineDefining(operand);
    return source === undefined ? undefined : { kind: "beside", line: source };
  }

  /** `last` is the branch that leads into the body of an `if`, or the jump that is all of an empty body. */
  branchAt(line: number): "last" | "other" | undefined {
    const [before = "", text = "", after = ""] = [this.lines[line - 1], this.lines[line], this.lines[line + 1]];
    if (text.startsWith("  br i1 ")) return after.startsWith("if.then") ? "last" : "other";
    const isEmptyBody = text.startsWith("  br label %if.end") && /^if\.(?:then|else)/.test(before);
    return isEmptyBody ? "last" : undefined;
  }

  /** The lines whose own positions differ between releases of Clang, each with the line whose position it takes. */
  *borrowers(): Generator<[line: number, from: number]> {
    for (const [line, text] of this.lines.entries()) {
      if (POINTER_ARITHMETIC.test(text)) yield [line, line - 1];
      // Only older releases work out the address of an array's first element before its value.
      if (text.startsWith("  %arrayinit.begin")) yield [line, line + 1];
      const [, pointer] = INDIRECT_CALL.exec(text) ?? [];
      const read = pointer === undefined ? undefined : this.lineDefining(pointer);
      if (read !== undefined && LOAD.test(this.lines[read]!)) yield [read, line];
    }
  }
}

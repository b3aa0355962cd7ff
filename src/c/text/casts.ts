// MSVC lets a cast be assigned to, as in `(ULONG)nbl->Scratch = 1` and `((PUCHAR)p)++`, and Clang does not. This
// rewrites each as a use of the same memory under the cast's type, which is what MSVC makes of it.
import { closing } from "./tokens.js";

const CAST = /\(\s*((?:[A-Za-z_]\w*\b\s*){1,4}(?:\*\s*(?:(?:const|volatile|__unaligned)\b\s*)*)*)\)\s*(?=[\w(*])/g;
const LEADING_CASTS = new RegExp(`^(?:${CAST.source})+`);
const MEMBER = /^\s*(?:\.|->)\s*\w+/;
const ASSIGNS = /^\s*(?:[-+*/%&|^]|<<|>>)?=(?!=)/;
const STEPS = /^\s*(?:\+\+|--)/;
/** What stands before a bracket that is a call's or a statement's, and not an expression's. */
const OWNS_BRACKET = /(?:\]|\b(?!(?:return|else|do)\s*$)\w+)\s*$/;

/** The end of the operand that begins here: `*p`, `a.b[1]` or `(n)->Scratch`. */
function endOfOperand(line: string, start: number): number | undefined {
  const [stars = "", name] = /^([\s*]*)([A-Za-z_]\w*)?/.exec(line.slice(start))?.slice(1) ?? [];
  let end = start + stars.length;
  if (name === undefined && line[end] !== "(") return undefined;
  end = name === undefined ? closing(line, end) : end + name.length;
  for (;;) {
    const rest = line.slice(end);
    const bracket = /^\s*[[(]/.exec(rest)?.[0].length;
    const member = MEMBER.exec(rest)?.[0].length;
    if (bracket !== undefined) end = closing(line, end + bracket - 1);
    else if (member !== undefined) end += member;
    else return end;
  }
}

/** Whether the stretch, with any brackets that hold just it, is what an operator changes. */
function isChanged(line: string, start: number, end: number): boolean {
  let before = line.slice(0, start).trimEnd();
  let after = line.slice(end).trimStart();
  let isBracketed = false;
  while (before.endsWith("(") && after.startsWith(")") && !OWNS_BRACKET.test(before.slice(0, -1))) {
    before = before.slice(0, -1).trimEnd();
    after = after.slice(1).trimStart();
    isBracketed = true;
  }
  if (OWNS_BRACKET.test(before) || /^(?:->|[.[])/.test(after)) return false;
  if (isBracketed && STEPS.test(after)) return true;
  return /(?:\+\+|--|[(,=]\s*&)$/.test(before) || (ASSIGNS.test(after) && !before.endsWith("*"));
}

/** @param line preprocessed code, whose macros have been expanded. */
export function withoutAssignedCasts(line: string): string {
  let rewritten = line;
  // From the right, so that what is yet to be rewritten stays where it was.
  for (const { index: start, 0: cast, 1: type } of [...line.matchAll(CAST)].reverse()) {
    // Of `(ULONG)(ULONG_PTR)p`, only the first cast says how much is written.
    const from = start + cast.length + (LEADING_CASTS.exec(rewritten.slice(start + cast.length))?.[0].length ?? 0);
    const end = endOfOperand(rewritten, from);
    if (end === undefined || !isChanged(rewritten, start, end)) continue;
    const operand = rewritten.slice(from, end);
    rewritten = `${rewritten.slice(0, start)}(*(${type} *)&(${operand}))${rewritten.slice(end)}`;
  }
  return rewritten;
}

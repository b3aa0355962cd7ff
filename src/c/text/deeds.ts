// What a stretch of expanded code does, as far as its tokens show, in the order in which Clang emits it.
import { deed, type Deed } from "../ir/clues.js";
import { depthChange, isAssignment, isFieldLink, isValueName, operandStart } from "./lexemes.js";
import { isName } from "./tokens.js";

const UNEVALUATED = ["sizeof", "__builtin_offsetof"];

interface Found {
  deed: Deed;
  /** The index of the token at which it is placed. */
  token: number;
}

/** The index of the last name in `a.b.c`. */
function lastMember(words: string[], first: number): number {
  let last = first;
  while (words[last + 1] === ".") last += 2;
  return Math.min(last, words.length - 1);
}

/** Whether the name here is only assigned to, or has its address taken. */
function isUnread(words: string[], name: number): boolean {
  let [before, after] = [name - 1, lastMember(words, name) + 1];
  while (words[before] === "(" && words[after] === ")" && !isName(words[before - 1])) {
    before--;
    after++;
  }
  if (words[before] === "*" || words[after] === "->" || words[after] === "[") return false;
  const isAddress = words[before] === "&" && !/^[\w$\]]/.test(words[before - 1] ?? "");
  return isAddress || words[after] === "=";
}

function deedAt(words: string[], i: number): Found | undefined {
  const word = words[i]!;
  if (isAssignment(word) || word === "++" || word === "--") return { deed: deed("write"), token: i };
  if (word === "[") return { deed: deed("index"), token: Math.max(operandStart(words, i - 1), 0) };
  if (word === "return") return { deed: deed("jump", word), token: i };
  if (word === "goto") return { deed: deed("jump", words[i + 1]), token: i };
  if (!isName(word)) return undefined;
  if (isFieldLink(words[i - 1])) return { deed: deed("field", word), token: i };
  if (words[i + 1] === "(") return { deed: deed("call", word), token: i };
  return isUnread(words, i) ? undefined : { deed: deed("read", word), token: lastMember(words, i) };
}

/** The index of the comma, semicolon or bracket that ends the expression which begins here. */
function expressionEnd(words: string[], start: number): number {
  let depth = 0;
  for (let i = start; i < words.length; i++) {
    depth += depthChange(words[i]!);
    if (depth < 0) return i;
    if (depth === 0 && (words[i] === "," || words[i] === ";")) return i;
  }
  return words.length;
}

/** The stretches between the commas in the brackets at `open`, and the index of the closing one. */
function itemsAt(words: string[], open: number): { items: [start: number, end: number][]; close: number } {
  const items: [number, number][] = [];
  let end = open;
  do {
    const start = end + 1;
    end = expressionEnd(words, start);
    items.push([start, end]);
  } while (words[end] === ",");
  return { items, close: end };
}

/**
 * The indexes of the tokens that are evaluated, in order. The target of an assignment comes after its value, and a
 * call after its arguments, which go from right to left on Windows.
 */
function inOrder(words: string[], start: number, end: number): number[] {
  const order: number[] = [];
  for (let i = start; i < end; i++) {
    const word = words[i]!;
    if (isAssignment(word)) {
      const first = operandStart(words, i - 1);
      const target = order.splice(order.findLastIndex((token) => token < first) + 1);
      const valueEnd = expressionEnd(words, i + 1);
      order.push(...inOrder(words, i + 1, valueEnd), ...target, i);
      i = valueEnd - 1;
    } else if (word === "[") {
      const { close } = itemsAt(words, i);
      order.push(...inOrder(words, i + 1, close), i);
      i = close;
    } else if (isValueName(word) && words[i + 1] === "(") {
      const { items, close } = itemsAt(words, i + 1);
      const evaluated = UNEVALUATED.includes(word) ? [] : items.reverse();
      order.push(...evaluated.flatMap((item) => inOrder(words, ...item)), i);
      i = close;
    } else order.push(i);
  }
  return order;
}

/** For each deed, the indexes of the tokens that do it. */
export function deedsIn(words: string[]): Map<Deed, number[]> {
  const deeds = new Map<Deed, number[]>();
  for (const i of inOrder(words, 0, words.length)) {
    const found = deedAt(words, i);
    if (!found) continue;
    const tokens = deeds.get(found.deed) ?? [];
    tokens.push(found.token);
    deeds.set(found.deed, tokens);
  }
  return deeds;
}

/** The index of the `*` that follows the pointer whose value this token gives, if there is one. */
export function starBefore(words: string[], token: number): number | undefined {
  let before = operandStart(words, token) - 1;
  while (words[before] === "(") before--;
  return words[before] === "*" ? before : undefined;
}

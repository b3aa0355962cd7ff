// What the makers of mutants and rewrites share, whatever the language.

export interface Variant {
  /** Names it in words. */
  change: string;
  text: string;
}

export interface Edit {
  start: number;
  end: number;
  replacement: string;
}

export interface Mutation extends Edit {
  kind: "delete" | "swap" | "negate" | "condition" | "operator" | "operand" | "constant" | "argument";
}

export const WRONG_OPERATORS = new Map([
  ["===", ["!=="]],
  ["==", ["!="]],
  ["!==", ["==="]],
  ["<", ["<=", ">"]],
  ["<=", ["<"]],
  [">", [">="]],
  [">=", [">"]],
  ["&&", ["||"]],
  ["||", ["&&"]],
  ["+", ["-"]],
  ["-", ["+"]],
]);

/** Names and what a slip of the mind puts in their place. Constants become their values, which need no import. */
export const WRONG_CONSTANTS = new Map([
  ["NDIS_STATUS_SEND_ABORTED", ["0xc001000c"]],
  ["DISPATCH_LEVEL", ["0", "15"]],
  ["PASSIVE_LEVEL", ["2"]],
  ["APC_LEVEL", ["2"]],
  ["NDIS_SEND_COMPLETE_FLAGS_DISPATCH_LEVEL", ["0"]],
]);

export const WRONG_FIELDS = new Map([
  ["Head", "Tail"],
  ["Tail", "Head"],
]);

/** @param edits which must not overlap. */
export function edited(text: string, edits: Edit[]): string {
  const lastFirst = edits.toSorted((a, b) => b.start - a.start);
  return lastFirst.reduce(
    (result, { start, end, replacement }) => result.slice(0, start) + replacement + result.slice(end),
    text,
  );
}

/** Such as "12:5". */
export function lineAndColumn(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  return `${lines.length}:${offset - text.lastIndexOf("\n", offset - 1)}`;
}

export function freshName(text: string): string {
  let n = 0;
  while (text.includes(`fresh${n}`)) n++;
  return `fresh${n}`;
}

function brief(text: string): string {
  const flat = text.replace(/\s+/g, " ");
  return flat.length > 70 ? `${flat.slice(0, 69)}…` : flat;
}

function describe(text: string, { kind, start, end, replacement }: Mutation): string {
  const what = `${lineAndColumn(text, start)} ${kind} ${brief(text.slice(start, end))}`;
  return ["delete", "swap", "negate"].includes(kind) ? what : `${what} → ${replacement}`;
}

/** One for each different text. */
export function mutated(text: string, mutations: Mutation[]): Variant[] {
  const changes = new Map(mutations.map((mutation) => [edited(text, [mutation]), describe(text, mutation)]));
  return Array.from(changes, ([mutant, change]) => ({ change, text: mutant }));
}

// Makes the sandbox's program out of all that a driver's entries reach.
import type { Examination } from "../../results/examination.js";
import type { Subject } from "../../results/simulation.js";
import { instructionsOf, reachedFrom } from "../ir/calls.js";
import { mayCount } from "../ir/counting.js";
import { sourceName, type Global, type Instruction, type Operand } from "../ir/form.js";
import { isDocumented } from "../outside-calls.js";
import { isGuessedConstant, isPrimitive, PACKET, START, UNKNOWN_MACRO } from "../primitives.js";
import { SETUP, type Program } from "../read/program.js";
import { KERNEL_UNIT } from "../read/shim.js";
import { emitFunction } from "./function.js";
import { seesSavedLevel } from "./saved-level.js";
import { Tables } from "./tables.js";

export interface Entry {
  kind: Subject["kind"];
  /** The link name of a lone handler, or of DriverEntry. */
  name: string;
}

function mayGuess(reached: Set<string>, { functions, globals }: Program): boolean {
  const isGuessed = (operand: Operand): boolean => operand.kind === "number" && isGuessedConstant(operand.value);
  return [...reached].some((name) => {
    const [fn, cells] = [functions.get(name), globals.get(name)?.cells];
    if (fn) return instructionsOf(fn).some(({ from }) => from.some(isGuessed));
    return cells ? cells.some(({ value }) => isGuessed(value)) : !isPrimitive(name);
  });
}

/** A function whose address is used, though the program has no code for it. */
function standIn(name: string, tables: Tables): string {
  if (isPrimitive(name)) return tables.use(name);
  if (!tables.program.isUnreadable(name))
    return `(...args) => ${tables.use("outside")}(${JSON.stringify(name)}, ${isDocumented(name, tables.program)}, args.map((word) => [word, Infinity]))`;
  const words = `It calls ${sourceName(name).replace(UNKNOWN_MACRO, "")}, which could not be read.`;
  return `() => ${tables.use("abandon")}(${JSON.stringify(words)})`;
}

function emitCallable(name: string, tables: Tables, helpers: Subject["helpers"]): string {
  const { functions, limits, handlers, places } = tables.program;
  const [fn, range] = [functions.get(name), limits.get(name)];
  if (!fn) return standIn(name, tables);
  const code = emitFunction(fn, tables);
  if (!fn.at) return name.startsWith("Interlocked") ? `${tables.use("atomic")}(${code})` : code;
  // A handler's own annotation is irql-annotation's business.
  if (!range || (!range.isPageable && handlers.some(({ linkName }) => linkName === name))) return code;
  const index =
    helpers.push({
      ...range,
      name: sourceName(name),
      site: tables.site(places.nameFrom(fn.at, sourceName(name), 400)),
    }) - 1;
  return `((run) => (...args) => { var token = P.enter(${index}), result = run(...args); P.leave(token); return result; })(${code})`;
}

function emitGlobal({ name, size, isConstant, cells }: Global, tables: Tables): string {
  const first = cells?.map(({ offset, bits, value }) => {
    const isAddress = value.kind === "symbol" && tables.program.globals.has(value.name);
    return `[${offset}, ${bits / 8}, ${isAddress ? `[${tables.globalIndex(value.name)}, ${value.offset}]` : tables.operand(value)}]`;
  });
  const shown = /\?\?_C|\.str/.test(name)
    ? "A string"
    : (/^\?(\w+)@/.exec(sourceName(name))?.[1] ?? /\w*$/.exec(name)![0]);
  return `() => [${JSON.stringify(shown)}, ${size}, ${isConstant}${first ? `, [${first.join(", ")}]` : ""}]`;
}

export function makeRunnable(
  program: Program,
  entries: Entry[],
  keeping: ReadonlySet<Instruction>,
): { program: Examination["program"]; subjects: Subject[] } {
  const { functions, globals } = program;
  const roots = [...entries.map(({ name }) => name), ...(functions.has(SETUP) ? [SETUP] : [])];
  const reached = reachedFrom(roots, program);
  const tables = new Tables(program, mayGuess(reached, program), keeping);
  const started = entries.map(({ kind, name }) => {
    const fn = tables.functionName(name);
    return `{ isLone: ${kind === "lone"}, run: ${kind === "lone" ? fn : `() => ${tables.functionName(START)}(${fn})`} }`;
  });
  const [packet, setup] = [
    tables.functionName(PACKET),
    functions.has(SETUP) ? tables.functionName(SETUP) : "undefined",
  ];
  const helpers: Subject["helpers"] = [];
  const [code, makers]: [string[], string[]] = [[], []];
  // Emitting one may name more of either.
  while (code.length < tables.functions.size || makers.length < tables.globals.size) {
    for (const [name, index] of tables.functions)
      code[index] ??= `var f${index} = ${emitCallable(name, tables, helpers)};`;
    for (const [name, index] of tables.globals) makers[index] ??= emitGlobal(globals.get(name)!, tables);
  }
  const loaded = `entries: [${started.join(", ")}], globals: [${makers.join(",\n")}], makePacket: ${packet}, setup: ${setup}, hasGuessedTypes: ${program.hasGuessedTypes}, notes: ${JSON.stringify(JSON.stringify(tables.notes))}`;
  const text = `(function (P, H, given) { "use strict"; var { ${[...tables.used].join(", ")} } = given;\n${code.join("\n")}\nreturn { ${loaded} }; })`;
  const { sites, branches, comparisons } = tables;
  const stateful = [...reached].some(
    (name) => globals.get(name)?.isConstant === false && !name.startsWith(`${KERNEL_UNIT}:`),
  );
  const shimLevels = program.shimLevels;
  return {
    program: {
      executable: { probeName: "P", modules: [{ code: text, imports: {} }], branches: branches.length, entries: [0] },
      sites,
      branches,
    },
    subjects: entries.map(({ kind, name }, entry) => ({
      kind,
      entry,
      stateful,
      cannotCount: kind === "lone" && !stateful && !mayCount(name, program),
      seesSavedLevel: seesSavedLevel(reached, program),
      mayNotStart: true,
      comparisons,
      shimLevels,
      helpers,
    })),
  };
}

// Compiles what is needed of a translation unit. If it has names that nothing declares, they are guessed, round by
// round, and a declaration that still does not compile is left out.
import type { ClangError } from "../clang/run.js";
import { MAX_ROUNDS } from "../limits.js";
import type { Declaration } from "../text/outline.js";
import { isName } from "../text/tokens.js";
import { cutsFor } from "./cuts.js";
import { Guesses } from "./guesses.js";
import type { Reach } from "./reach.js";
import { readShim } from "./shim.js";
import type { Translation } from "./translation.js";

export interface Compiled {
  /** Undefined if there are errors. */
  ir: string | undefined;
  errors: ClangError[];
  guesses: Guesses;
}

export interface Request {
  translation: Translation;
  reach: Reach;
  isStrict: boolean;
  /** The functions without which there is no use in going on. */
  vital: string[];
  /** A copy's lines, or none for a file of the shim's. */
  linesOf(file: string): string[];
}

const UNKNOWN =
  /^(?:unknown type name|use of undeclared identifier|call to undeclared (?:library )?function|implicit declaration of function) '(\w+)'|incomplete/;

function holds({ first, last }: Declaration, { file, line }: ClangError): boolean {
  return first.file === file && first.line <= line && (last.file !== file || line <= last.line);
}

/** A variable of the function's own that is misspelt or undeclared is no outside name. */
function isTypo(error: ClangError, { declarations, missing }: Translation): boolean {
  const name = /^use of undeclared identifier '(\w+)'/.exec(error.message)?.[1];
  const around = declarations.find((declaration) => holds(declaration, error));
  if (name === undefined || !around?.fn || missing.length > 0) return false;
  const isValue = around.tokens.every((token, i) => token !== name || !isName(around.tokens[i + 1]));
  return (
    isValue &&
    (/^[a-z][a-zA-Z\d]*$/.test(name) ||
      (/[a-z]/.test(name) &&
        [...around.uses].some((other) => other !== name && other.toLowerCase() === name.toLowerCase())))
  );
}

/** `ROLE Name;` with an unknown role type is replaced by the function's own heading, if its definition follows. */
function settleRoles(
  { translation, reach }: Request,
  kept: Set<Declaration>,
  guesses: Guesses,
): Map<Declaration, string> {
  const standIns = new Map<Declaration, string>();
  for (const declaration of kept) {
    const [type = "", name = "", end] = declaration.tokens.filter((token) => token !== "static" && token !== "extern");
    if (
      end !== ";" ||
      !/^[A-Z_]/.test(type) ||
      !isName(name) ||
      readShim().names.has(type) ||
      translation.named(type).some((other) => other.tokens.includes("typedef"))
    )
      continue;
    const definition = translation.definitionOf(name);
    if (definition && kept.has(definition))
      standIns.set(declaration, `${definition.tokens.slice(0, definition.fn!.body).join(" ")};`);
    else if (definition ?? reach.filesDefining(name).length > 0) guesses.functionType(type);
  }
  for (const declaration of standIns.keys()) kept.delete(declaration);
  return standIns;
}

export function compile(request: Request): Compiled {
  const { translation, reach, isStrict, vital } = request;
  const guesses = new Guesses();
  const done = ({ text, errors }: { text: string; errors: ClangError[] }): Compiled => ({
    ir: errors.length > 0 ? undefined : text,
    errors,
    guesses,
  });
  const isOwn = (error: ClangError): boolean => !UNKNOWN.test(error.message) || isTypo(error, translation);
  if (isStrict || (translation.missing.length === 0 && translation.errors.length === 0)) {
    const whole = translation.compile(vital);
    const isBeyondShim = ({ message }: ClangError): boolean =>
      /^no member named .* in '(?:\w+ )*_?[A-Z]/.test(message) &&
      readShim().names.has(/in '(?:\w+ )*(\w+)/.exec(message)![1]!);
    if (isStrict || whole.errors.every((error) => isOwn(error) && !isBeyondShim(error))) return done(whole);
  }

  const kept = new Set(reach.needed.get(translation));
  const standIns = settleRoles(request, kept, guesses);
  for (let round = 0; ; round++) {
    const before = guesses.text();
    const cuts = cutsFor(translation.declarations, kept, standIns, (file) => request.linesOf(file).length);
    const output = translation.compile(vital, before, cuts);
    const { errors } = output;
    if (errors.length === 0 || round === MAX_ROUNDS) return done(output);
    const code = [...kept];
    const lineOf = ({ file, line }: ClangError): string => request.linesOf(file)[line - 1] ?? "";
    for (const error of errors) guesses.learn(error, lineOf(error).slice(error.column - 1), code);
    // The last rounds are kept for leaving out what has not been fixed by then.
    if (guesses.text() !== before && round < MAX_ROUNDS - 4) continue;
    for (const error of errors) guesses.giveUpOnCalls(lineOf(error));
    if (guesses.text() !== before && round < MAX_ROUNDS - 3) continue;

    const blame = (error: ClangError): Declaration | undefined =>
      code.find((declaration) => holds(declaration, error)) ??
      code.findLast(({ first }) => first.file === error.file && first.line <= error.line);
    const fatal = errors.filter((error) => vital.includes(blame(error)?.fn?.name ?? ""));
    const others = errors.filter((error) => !fatal.includes(error) && blame(error));
    if (others.length === 0) return done({ ...output, errors: fatal.length > 0 ? fatal : errors });
    for (const error of others) {
      const { fn } = blame(error)!;
      kept.delete(blame(error)!);
      if (fn && !reach.unreadable.has(fn.name)) reach.unreadable.set(fn.name, error.message);
    }
  }
}

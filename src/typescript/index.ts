// TypeScript, as the rest of the program sees it. Nothing here imports the compiler, which is a bundle of its own.
import { loadBundle, type Bundle } from "../files/code-cache.js";
import type { Compiler, Language } from "../results/language.js";
import { gather, isEntry, linksOf, reachesShim, SHIM } from "./load/units.js";
import { starter } from "./starter.js";

const KEYWORDS = new Set(
  "as break case catch class const continue default do else enum export extends false finally for from function if import in interface let new null of readonly return satisfies switch this throw true try type typeof undefined var void while yield".split(
    " ",
  ),
);

export const typescriptLanguage: Language = {
  name: "TypeScript",
  extensions: [".ts", ".mts", ".cts"],
  advice: `write the handler in TypeScript, against "${SHIM}"`,
  compileRule: "typescript",
  projectFiles: /^(?:tsconfig|package(?:-lock)?)\.json$/i,
  keywords: KEYWORDS,
  isEntry,
  linksOf,
  reachesShim,
  gather,
  disarm: (text) => text.replace(/@(ts)-(?=ignore|expect-error|nocheck)/gi, "@$1_"),
  starter,
  loadCompiler: () => loadBundle<Compiler & Bundle>("compiler.cjs"),
};

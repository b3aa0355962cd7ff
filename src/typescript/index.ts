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
  advice: `in TypeScript, against "${SHIM}"`,
  spellings: {
    null: "null",
    equals: "===",
    field: ".",
    earlyExit: "early return",
    finally: "try/finally",
    compareWhole: "compare the two bigints whole, with ===; Number() and masks lose bits",
    annotate: "put /** @_Use_decl_annotations_ */ above its definition; the comment must begin with two stars",
    replaceTag: "replace the tag with @_Use_decl_annotations_",
    declareRole: (role) => `give it the type ${role}, or use \`satisfies\` with that type`,
    setSource: "keep the SourceHandle that NdisAllocateNetBufferList set",
    switchOn:
      "turn on whatever makes the filter hold sends, in its attach or restart handler; if it never holds one, the handler need only forward",
    stopGrowing: "look for a loop that keeps adding to an array or a string",
  },
  compileRule: "typescript",
  projectFiles: /^(?:tsconfig|package(?:-lock)?)\.json$/i,
  buildFiles: /(?<!(?:^|\/)package(?:-lock)?)\.json$/i,
  folderSettings: /\/tsconfig[^/]*\.json$/i,
  keywords: KEYWORDS,
  isEntry,
  linksOf,
  reachesShim,
  gather,
  hasUnlinkedFiles: false,
  disarm: (text) => text.replace(/@(ts)-(?=ignore|expect-error|nocheck)/gi, "@$1_"),
  starter,
  loadCompiler: () => loadBundle<Compiler & Bundle>("compiler.cjs"),
  // Files share one program, and their number is fixed so that the output does not depend on the machine.
  filesPerBatch: 300,
  // A further compiler must load and warm up for itself.
  filesPerCompiler: 400,
  guestImage: "simulator.image",
  isSelfContained: true,
};

// C, as the rest of the program sees it. All but the first look at a file is in a bundle that TypeScript never loads.

import { createRequire } from "node:module";
import path from "node:path";
import { assetPath } from "../assets.js";
import type { Language } from "../results/language.js";
import type { Lookup } from "../results/sources.js";
import type * as FrontEnd from "./front-end.js";

const KEYWORDS = new Set(
  "__except __finally __leave __try break case char const continue default do else enum extern for goto if int long return short signed sizeof static struct switch typedef union unsigned void volatile while".split(
    " ",
  ),
);

/** What a handler is called or does, its two parameters, or the start of a filter. */
const HANDLER_SIGNS =
  /cancel_?(?:send|id)|ndis-check\.h|DriverEntry|NDIS_HANDLE\s+\w+\s*,[^,(){};]{0,80}\bPVOID\s+\w+\s*\)/i;

function frontEnd(): typeof FrontEnd {
  return createRequire(assetPath("c.cjs"))("./c.cjs") as typeof FrontEnd;
}

/** Only the headers beside it. The rest takes its project, and is for `gather` to find. */
function linksOf(file: string, text: string, lookup: Lookup): Record<string, string> {
  const named = Array.from(text.matchAll(/#[ \t]*include[ \t]*"([^"\r\n]+\.h)"/gi), ([, name]) => name!);
  return Object.fromEntries(
    named.flatMap((name) => {
      const found = lookup.find(path.posix.join(path.posix.dirname(file), name.replaceAll("\\", "/")));
      return found === undefined ? [] : [[name, found]];
    }),
  );
}

export const cLanguage: Language = {
  name: "C",
  extensions: [".c", ".h", ".cpp", ".cc", ".cxx"],
  advice: "in C, against <ndis-check.h>",
  lookAlikes: {
    names: /\.(?:c\+\+|hpp|hh|hxx)$/i,
    refusal: "C++ is not supported. Only a handler that is written in C, in a .c file, can be checked.",
  },
  spellings: {
    null: "NULL",
    equals: "==",
    field: "->",
    earlyExit: "early exit",
    finally: "__try with __finally",
    compareWhole: "compare the two as PVOID, with ==; a ULONG has only 32 of the 64 bits, and masks lose bits too",
    annotate: "put _Use_decl_annotations_ above its definition",
    replaceTag: "replace the annotation with _Use_decl_annotations_",
    declareRole: (role, name) => `declare it above its definition: ${role} ${name};`,
    setSource: "set SourceHandle to the filter's handle on each list that the filter allocates",
    switchOn:
      "define VOID NdisCheckSetup(NDIS_HANDLE FilterModuleContext), under #ifdef NDIS_CHECK, and turn on there whatever makes the filter hold sends",
    stopGrowing: "look for a loop that keeps allocating",
  },
  compileRule: "c",
  projectFiles: /^compile_(?:flags\.txt|commands\.json)$/i,
  buildFiles: /(?:\.(?:vcxproj|vcxitems|props|targets|sln|rsp|inc|inl)|(?:^|\/)(?:sources|compile_commands\.json))$/i,
  keywords: KEYWORDS,
  isEntry: (file) => /\.(?:c|cpp|cc|cxx)$/i.test(file),
  linksOf,
  reachesShim: (file, sources) => HANDLER_SIGNS.test(sources.source(file).text),
  gather: (entry, sources, settings) => frontEnd().gather(entry, sources, settings),
  hasUnlinkedFiles: true,
  disarm: (text) => text,
  starter: () => frontEnd().starter(),
  loadCompiler: frontEnd,
  toolRelease: () => frontEnd().clangRelease(),
  filesPerBatch: 24,
  filesPerCompiler: 6,
  // Checked memory makes a step about this much slower, and the search takes as many.
  guestImage: "simulator-c.image",
  isSelfContained: false,
};

// Tells real C++ from C that only lies in a .cpp file.
import type { Source } from "../../results/sources.js";
import { codeOf, STRING } from "./tokens.js";

const CPP_NAME = /\.(?:cpp|cc|cxx)$/i;
const FOR_CPP_ONLY = /^[ \t]*#[ \t]*if(?:def)?\b.*__cplusplus[^]*?^[ \t]*#[ \t]*(?:endif|else)/gm;
const SIGNS =
  /\bextern\s*"C(?:\+\+)?"|\w\s*:\s?:\s*[\w~]|\b(?:class|namespace)\s+\w+\s*[{:;]|\b(?:template|(?:static|reinterpret|const|dynamic)_cast)\s*<|\b(?:public|private|protected)\s*:|\bnullptr\b/;
const OTHER_STRING = new RegExp(`(?!"C(?:\\+\\+)?")(?:${STRING})|("C(?:\\+\\+)?")`, "g");

export function hasCppName(file: string): boolean {
  return CPP_NAME.test(file);
}

/** The first thing in some code, without its comments, that only C++ has. */
export function cppSignIn(code: string): string | undefined {
  const plain = code
    .replace(FOR_CPP_ONLY, "")
    .replace(OTHER_STRING, (_, linkage: string | undefined) => linkage ?? '""');
  return SIGNS.exec(plain)?.[0].replace(/^\w(?=\s*:\s?:).*/s, "::");
}

export function isRealCpp(source: Source): boolean {
  return hasCppName(source.path) && cppSignIn(codeOf(source)) !== undefined;
}

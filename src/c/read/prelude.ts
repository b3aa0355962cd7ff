// Macros that a driver's build would have had from the WDK: annotations that the shim lacks, and WPP's tracing.
import type { Source } from "../../results/sources.js";
import type { FileSettings } from "../find/build.js";
import { codeOf, isName } from "../text/tokens.js";

const ANNOTATION =
  /\b(_(?:[A-Z][a-z]+|IRQL|COM)(?:_\w+)?_|__(?:in|out|inout|deref|drv|field|success|nullterminated|analysis|struct|range|bcount|ecount|reserved|callback|maybenull|notnull|format|post|pre)(?:_\w+)?)\b(\s*\()?/g;
const TRACE_CALLS = ["DoTraceMessage", "WPP_INIT_TRACING", "WPP_CLEANUP"];

export function defineLines({ defines, undefines }: FileSettings): string[] {
  const defined = defines.flatMap((define) => {
    const [, name, value = "1"] = /^\s*([A-Za-z_]\w*(?:\([\w, ]*\))?)(?:[=#](.*))?$/s.exec(define) ?? [];
    return name === undefined ? [] : [`#define ${name} ${value.replace(/[^ -~]|\/[/*]|\\+\s*$/g, " ")}`];
  });
  return [...defined, ...undefines.filter(isName).map((name) => `#undef ${name}`)];
}

/** How each word of structured exception handling is used, in the lower case that the WDK's warning.h allows. */
const KEYWORD_USES = {
  try: /\btry\s*\{/,
  except: /\}\s*except\s*\(/,
  finally: /\}\s*finally\s*\{/,
  leave: /(?<!goto\s+)\bleave\s*;/,
};

/** A word is defined only where it is used so, since code that never met warning.h may have it as a name. */
export function keywordLines(sources: Source[]): string[] {
  const code = sources
    .filter(({ text }) => /try\b/.test(text))
    .map(codeOf)
    .join("\n");
  if (!/(?:\b|__)try\s*\{/.test(code)) return [];
  return Object.entries(KEYWORD_USES).flatMap(([word, use]) => (use.test(code) ? [`#define ${word} __${word}`] : []));
}

export function annotationLines(sources: Source[], known: ReadonlySet<string>): string[] {
  const lines = new Map<string, string>();
  const code = sources.map(codeOf).join("\n");
  // A header's guard may look like one.
  const own = new Set(Array.from(code.matchAll(/#\s*(?:define|ifn?def)\s+(_\w+)/g), ([, name]) => name));
  for (const [, name, call] of code.matchAll(ANNOTATION))
    if (!known.has(name!) && !own.has(name) && !lines.has(name!))
      lines.set(name!, `#define ${name}${call ? "(...)" : ""}`);
  return [...lines.values()];
}

/** What a generated .tmh file would define. The functions are named in comments, for the generator. */
export function traceHeader(sources: Source[]): string {
  const configs = sources.flatMap(({ text }) =>
    text.includes("begin_wpp") ? (text.match(/begin_wpp[^]*?end_wpp/g) ?? []) : [],
  );
  const names = configs.flatMap((config) => Array.from(config.matchAll(/\bFUNC\s+(\w+)/g), ([, name]) => name!));
  return [...new Set([...TRACE_CALLS, ...names])]
    .map((name) => `#undef ${name}\n#define ${name}(...) ((void)0)\n`)
    .join("");
}

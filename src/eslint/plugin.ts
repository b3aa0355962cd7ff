// The ESLint plugin: the checker, or its static half, on the text in the editor, under the same rule IDs.
import type { ESLint, Linter, Rule, SourceCode } from "eslint";
import { RULE_IDS, RULES } from "../../rules/index.js";
import { checkBlocking } from "../check/blocking.js";
import { languageOf, LANGUAGES } from "../check/languages.js";
import { checkStaticallyNow } from "../check/now.js";
import { unexplainedProblem } from "../report/common.js";
import { splitLines } from "../results/text.js";
import type { FileResult, Finding, RuleId, Span } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { UsageError } from "../results/usage-error.js";
import { VERSION } from "../version.js";

const FILES = LANGUAGES.filter(({ isSelfContained }) => isSelfContained).flatMap(({ extensions }) =>
  extensions.map((extension) => `**/*${extension}`),
);

const results = new WeakMap<SourceCode, FileResult>();

/** ESLint's rules are synchronous, so the static rules run on this thread. No checked code does. */
function check({ filename, cwd, sourceCode, settings }: Rule.RuleContext): FileResult {
  const simulates = (settings["ndis-check"] as { simulate?: unknown } | undefined)?.simulate === true;
  const checkNow = simulates ? checkBlocking : checkStaticallyNow;
  try {
    return languageOf(filename)?.isSelfContained ? checkNow(sourceCode.text, { filename, cwd }) : unchecked(filename);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return unchecked(filename, { kind: "setup", message: error.message });
  }
}

function report(context: Rule.RuleContext, result: FileResult, span: Span, text: string, fix?: Finding["fix"]): void {
  if (span.file !== result.file) {
    // ESLint can mark only the file that it is linting, so a helper's fault is shown on the handler.
    const line = result.handlers.find(({ file }) => file === result.file)?.line ?? 1;
    return context.report({ loc: { line, column: 0 }, message: `${span.file}:${span.line}:${span.column}: ${text}` });
  }
  context.report({
    loc: {
      start: { line: span.line, column: span.column - 1 },
      end: { line: span.endLine, column: span.endColumn - 1 },
    },
    message: text,
    fix: fix && ((fixer) => fix.edits.map((edit) => fixer.replaceTextRange([edit.start, edit.end], edit.text))),
  });
}

function describe({ message, help, scenario }: Finding): string {
  return `${message}${help ? `: ${help}` : ""}${scenario ? `. Smallest case: ${scenario}` : ""}`;
}

function createRule(id: RuleId): Rule.RuleModule {
  return {
    meta: { type: "problem", docs: { description: RULES[id].summary }, fixable: "code", schema: [] },
    create: (context) => ({
      Program(): void {
        const result = results.get(context.sourceCode) ?? check(context);
        results.set(context.sourceCode, result);
        for (const finding of result.findings.filter(({ rule }) => rule === id)) {
          report(context, result, finding, describe(finding), finding.fix);
        }
        const problem = id === languageOf(context.filename)?.compileRule ? unexplainedProblem(result) : undefined;
        if (problem) report(context, result, problem.span, problem.message);
      },
    }),
  };
}

/** Stands in for a parser: these rules need only the text. */
const textParser = {
  meta: { name: "ndis-check/text", version: VERSION },
  parse(text: string): object {
    const lines = splitLines(text);
    const loc = { start: { line: 1, column: 0 }, end: { line: lines.length, column: lines.at(-1)!.length } };
    return { type: "Program", sourceType: "module", body: [], tokens: [], comments: [], range: [0, text.length], loc };
  },
} as Linter.Parser;

interface Plugin extends ESLint.Plugin {
  /** `recommended` leaves parsing to your own parser. `standalone` is for a project that has none. `full` simulates too. */
  configs: Record<"recommended" | "standalone" | "full", Linter.Config>;
}

const plugin: Plugin = {
  meta: { name: "ndis-check", version: VERSION },
  rules: Object.fromEntries(RULE_IDS.map((id) => [id, createRule(id)])),
  configs: { recommended: {}, standalone: {}, full: {} },
};

plugin.configs.recommended = {
  name: "ndis-check/recommended",
  files: FILES,
  plugins: { "ndis-check": plugin },
  rules: Object.fromEntries(
    RULE_IDS.map((id) => [`ndis-check/${id}`, RULES[id].severity === "error" ? "error" : "warn"]),
  ),
};
plugin.configs.standalone = {
  ...plugin.configs.recommended,
  name: "ndis-check/standalone",
  languageOptions: { parser: textParser },
};

plugin.configs.full = {
  ...plugin.configs.recommended,
  name: "ndis-check/full",
  settings: { "ndis-check": { simulate: true } },
};

export default plugin;

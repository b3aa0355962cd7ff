// SARIF 2.1.0, with what GitHub code scanning reads.
import { createHash } from "node:crypto";
import type { CodeFlow, Log, Message, PhysicalLocation, ReportingDescriptor, Result } from "sarif";
import { RULES } from "../../rules/index.js";
import type { RuleInfo } from "../../rules/rule.js";
import { levelName } from "../results/levels.js";
import { splitLines } from "../results/text.js";
import type { Finding, Report, Span } from "../results/types.js";
import { VERSION } from "../version.js";
import { coloursFor } from "./colour.js";
import { distinctFindings, fullText, unexplainedProblem, type TextOf } from "./common.js";
import { rulePageMarkdown, rulePageText } from "./explain.js";
import { drawQueue } from "./replay.js";

const NOT_CHECKED = "not-checked";
/** GitHub's upload action fills in `primaryLocationLineHash` itself, and warns of any value that is not its own. */
const FINGERPRINT = "ndisCheckLineHash/v1";

/** In SARIF's messages, braces make a placeholder and `[…](…)` makes a link. */
function message(text: string): Message {
  return { text: text.replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}

function describeRule(rule: RuleInfo): ReportingDescriptor {
  return {
    id: rule.id,
    name: rule.id.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.page.checks },
    help: { text: rulePageText(rule, coloursFor(false, {})), markdown: rulePageMarkdown(rule) },
    defaultConfiguration: { level: rule.severity },
    properties: { tags: ["correctness"], precision: "very-high", "problem.severity": rule.severity },
  };
}

const DESCRIPTORS: ReportingDescriptor[] = [
  ...Object.values(RULES).map(describeRule),
  {
    id: NOT_CHECKED,
    name: "NotChecked",
    shortDescription: { text: "The file could not be checked." },
    fullDescription: { text: "The file has the verdict `error`, so its handler is not known to conform." },
    help: { text: "The message names the cause." },
    defaultConfiguration: { level: "error" },
  },
];

/** @param inRepository gives a file's path from the root of the repository. */
export function toSarif(report: Report, textOf: TextOf, inRepository: (file: string) => string): Log {
  const occurrences = new Map<string, number>();

  const physical = ({ file, line, column, endLine, endColumn }: Span): PhysicalLocation => ({
    artifactLocation: { uri: inRepository(file).split("/").map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  });

  // The text of the line stands for its place, so that a finding keeps its identity when code above it moves.
  const fingerprint = (id: string, span: Span): string => {
    const line = (splitLines(textOf(span.file))[span.line - 1] ?? "").replace(/\s/g, "");
    const hash = createHash("sha256")
      .update([id, inRepository(span.file), line].join("\0"))
      .digest("hex")
      .slice(0, 16);
    occurrences.set(hash, (occurrences.get(hash) ?? 0) + 1);
    return `${hash}:${occurrences.get(hash)}`;
  };

  const result = (ruleId: string, level: Result.level, span: Span, text: string): Result => ({
    ruleId,
    ruleIndex: DESCRIPTORS.findIndex(({ id }) => id === ruleId),
    level,
    message: message(text),
    locations: [{ physicalLocation: physical(span) }],
    partialFingerprints: { [FINGERPRINT]: fingerprint(ruleId, span) },
  });

  const codeFlow = (finding: Finding): CodeFlow => {
    const locations = finding.trace!.map(({ kind, processor, irql, text, span, queue }, i) => ({
      executionOrder: i + 1,
      nestingLevel: processor,
      importance: kind === "fault" ? ("essential" as const) : ("important" as const),
      location: {
        physicalLocation: physical(span ?? finding),
        message: message(`cpu ${processor}, ${levelName(irql)}: ${text}${queue ? `. ${drawQueue(queue)}` : ""}`),
      },
    }));
    return { message: message(finding.scenario ?? ""), threadFlows: [{ locations }] };
  };

  const pathFlow = ({ path = [] }: Finding): CodeFlow => ({
    threadFlows: [
      {
        locations: path.map(({ span, text }, i) => ({
          executionOrder: i + 1,
          location: { physicalLocation: physical(span), message: message(text) },
        })),
      },
    ],
  });
  const results = [
    ...distinctFindings(report).map(({ finding, result: owner }) => ({
      ...result(finding.rule, finding.severity, finding, fullText(finding, owner)),
      ...(finding.trace?.length && { codeFlows: [codeFlow(finding)] }),
      ...(finding.path && { codeFlows: [pathFlow(finding)] }),
      properties: { evidence: finding.evidence, replay: finding.replay },
    })),
    ...report.results
      .flatMap((file) => unexplainedProblem(file) ?? [])
      .map(({ span, message: text }) => result(NOT_CHECKED, "error", span, text)),
  ];
  const driver = { name: "ndis-check", version: VERSION, semanticVersion: VERSION, rules: DESCRIPTORS };
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
}

// A rule's page, for the terminal and for Markdown, from the one text in the rule's file.
import type { RuleInfo } from "../../rules/rule.js";
import type { Colours } from "./colour.js";

const WIDTH = 96;

function sections({ page }: RuleInfo): [heading: string, text: string, isCode: boolean][] {
  return [
    ["What it checks", page.checks, false],
    ["Why it matters", page.why, false],
    ["Wrong", page.wrong, true],
    ["Right", page.right, true],
  ];
}

export function rulePageMarkdown(rule: RuleInfo): string {
  const body = sections(rule).map(
    ([heading, text, isCode]) => `### ${heading}\n\n${isCode ? `\`\`\`ts\n${text}\n\`\`\`` : text}`,
  );
  return [`## ${rule.id}`, `${rule.summary} Default: ${rule.severity}.`, ...body].join("\n\n");
}

export function rulePageText(rule: RuleInfo, c: Colours): string {
  const wrap = (text: string): string => text.replace(new RegExp(`(.{1,${WIDTH}})(?: |$)`, "g"), "$1\n").trimEnd();
  const body = sections(rule).map(
    ([heading, text, isCode]) => `${c.bold(heading)}\n${(isCode ? text : wrap(text)).replace(/^/gm, "  ")}`,
  );
  return `${[`${c.bold(rule.id)} (${rule.severity})\n${rule.summary}`, ...body].join("\n\n")}\n`;
}

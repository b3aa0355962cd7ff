// Applies what the user asked for to merged findings: severities from the config, and suppression comments.
// This comes after merging, so a finding that is hidden does not come back as one of its consequences.
import { RULE_IDS, RULES } from "../../rules/index.js";
import { didYouMean } from "../config/suggest.js";
import type { Suppression } from "../results/examination.js";
import type { Finding, RuleId, RuleSettings } from "../results/types.js";
import { toFinding } from "./findings.js";
import type { Locator } from "./locate.js";

function covers(suppression: Suppression, finding: Finding, locator: Locator): boolean {
  const { file, endLine } = locator.span(suppression.at);
  return finding.file === file && (suppression.scope === "file" || finding.line === endLine + 1);
}

/**
 * @param judged whether a suppression in this file can be known to be unused: it may be there for
 * the simulator, which did not run, or for another handler that imports the file.
 */
export function suppress(
  findings: Finding[],
  suppressions: Suppression[],
  locator: Locator,
  judged: (file: string, rule: RuleId | undefined) => boolean,
): Finding[] {
  const hidden = new Set<Finding>();
  const unused: Finding[] = [];
  for (const suppression of suppressions) {
    for (const name of suppression.rules.length > 0 ? suppression.rules : [undefined]) {
      const matched = findings.filter(
        (finding) => (name ?? finding.rule) === finding.rule && covers(suppression, finding, locator),
      );
      for (const finding of matched) hidden.add(finding);
      const isUnknown = name !== undefined && !Object.hasOwn(RULES, name);
      if (matched.length > 0 || !(isUnknown || judged(suppression.at.file, name as RuleId | undefined))) continue;
      const suggestion = isUnknown ? didYouMean(name, RULE_IDS) : undefined;
      unused.push(toFinding({ kind: "unused-suppression", rule: name, suggestion, at: suppression.at }, locator));
    }
  }
  return [...findings.filter((finding) => !hidden.has(finding)), ...unused];
}

export function applySettings(findings: Finding[], settings: RuleSettings): Finding[] {
  return findings.flatMap((finding): Finding[] => {
    const setting = settings[finding.rule];
    if (setting === "off") return [];
    // "error" is the default of a rule that also has a milder message, and leaves that one a warning.
    if (setting === undefined || (setting === "error" && RULES[finding.rule].severity === "error")) return [finding];
    return [{ ...finding, severity: setting === "warn" ? "warning" : "error" }];
  });
}

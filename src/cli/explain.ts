import { RULE_IDS, RULES } from "../../rules/index.js";
import { didYouMean } from "../config/suggest.js";
import { rulePageText } from "../report/explain.js";
import { UsageError } from "../results/usage-error.js";
import { print, stdoutColours } from "./output.js";

/** Without a rule, lists them all. */
export function runExplain(name: string | undefined): number {
  const id = RULE_IDS.find((known) => known === name);
  if (name !== undefined && !id)
    throw new UsageError(
      `There is no rule "${name}". ${didYouMean(name, RULE_IDS)} "ndis-check explain" lists them all.`,
    );
  print(
    id
      ? rulePageText(RULES[id], stdoutColours())
      : RULE_IDS.map((each) => `${each.padEnd(20)}${RULES[each].summary}\n`).join(""),
  );
  return 0;
}

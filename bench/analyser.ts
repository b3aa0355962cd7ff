// Counts the labelled cases in C on which we, and Clang's analyser with -Wall, have something to say.
import path from "node:path";
import { checkFiles } from "../src/index.js";
import { countWarnings, installedClang } from "./c/clang.js";
import { labelledVerdicts, programWith } from "./c/index.js";
import { FIXTURES } from "./corpus.js";

function analyserWarns(file: string): boolean {
  const compiled = Object.keys(programWith(file).files).filter((name) => name.endsWith(".c"));
  return countWarnings(path.join(FIXTURES, path.dirname(file)), compiled) > 0;
}

console.log(installedClang().release);
const labels = labelledVerdicts();
const { results } = await checkFiles([...labels.keys()], { cwd: FIXTURES });
const failed = results.filter(({ verdict }) => verdict !== "pass").map(({ file }) => file);
const rows = ["fail", "pass"].map((label) => {
  const files = [...labels].filter(([, verdict]) => verdict === label).map(([file]) => file);
  return {
    label,
    cases: files.length,
    "ndis-check": files.filter((file) => failed.includes(file)).length,
    analyser: files.filter(analyserWarns).length,
  };
});
console.table(rows);

// What the checker catches: mutates every conforming fixture, and counts. Then rewrites them, and expects silence.
// Options: --no-peers leaves out tsc and ESLint; --details FILE writes every mutant's findings as JSON.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import ts from "typescript";
import { checkFiles } from "../dist/index.js";
import { conformingPrograms, createProject, ESLINT, ROOT, writeFiles } from "./corpus.js";
import { mutantsOf } from "./mutate.js";
import { rewritesOf } from "./rewrite.js";

const { values: flags } = parseArgs({ options: { "no-peers": { type: "boolean" }, details: { type: "string" } } });
const DECLARATION_RULES = ["role-type", "irql-annotation", "typescript"];
const project = createProject();
const programs = conformingPrograms();

/** Writes each variant of each program into a folder of its own, and returns them. */
function writeVariants(group, variantsOf) {
  const variants = programs.flatMap((program) =>
    Object.entries(program.files).flatMap(([file, original]) =>
      variantsOf(original).map(({ change, text }) => ({
        program,
        id: `${program.name.endsWith(".ts") ? program.name : `${program.name}/${file}`}:${change}`,
        files: { ...program.files, [file]: text },
      })),
    ),
  );
  for (const [i, variant] of variants.entries()) {
    variant.folder = `${group}/${i}`;
    writeFiles(path.join(project, variant.folder), variant.files);
  }
  return variants;
}

async function check(variants, options) {
  const entries = variants.map(({ folder, program }) => `${folder}/${program.entry}`);
  const { results } = await checkFiles(entries, { cwd: project, ...options });
  const byFile = new Map(results.map((result) => [result.file, result]));
  return entries.map((entry) => byFile.get(entry));
}

function errorsOf({ findings }) {
  return findings.filter(({ severity, rule }) => severity === "error" && rule !== "typescript");
}

function countByFolder(files) {
  const counts = new Map();
  for (const file of files) {
    const folder = path.relative(project, path.dirname(file)).replaceAll("\\", "/");
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  return counts;
}

function tscReports() {
  const { config } = ts.readConfigFile(path.join(project, "tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, project);
  return countByFolder(
    ts
      .createProgram(fileNames, options)
      .getSemanticDiagnostics()
      .map(({ file }) => file.fileName),
  );
}

function eslintReports() {
  const args = ["--max-old-space-size=8192", ESLINT, "--format", "json", "original", "mutant"];
  const { stdout } = spawnSync(process.execPath, args, { cwd: project, encoding: "utf8", maxBuffer: Infinity });
  return countByFolder(JSON.parse(stdout).flatMap(({ filePath, messages }) => messages.map(() => filePath)));
}

function list(title, ids) {
  console.log(`${title}: ${ids.length}`);
  for (const id of ids) console.log(`  ${id}`);
  if (ids.length > 0) process.exitCode = 1;
}

const originals = writeVariants("original", (text) => [{ change: "", text }]);
const mutants = writeVariants("mutant", mutantsOf);
const [full, staticOnly] = [await check(mutants), await check(mutants, { staticOnly: true })];
mutants.forEach((mutant, i) => {
  mutant.result = full[i];
  mutant.byStatic = errorsOf(staticOnly[i]).length > 0;
  mutant.bySimulator =
    full[i].problem?.kind === "setup" || errorsOf(full[i]).some(({ evidence }) => evidence.includes("simulation"));
  mutant.byTypes = full[i].findings.some(({ rule }) => rule === "typescript");
});

const reviewed = JSON.parse(readFileSync(path.join(ROOT, "bench", "survivors.json"), "utf8"));
const known = new Set(Object.values(reviewed).flat());
const survivors = mutants.filter(({ result }) => result.verdict === "pass" || result.verdict === "skipped");
const tally = (test) => mutants.filter(test).length;
const rows = {
  "static rules": tally(({ byStatic }) => byStatic),
  simulator: tally(({ bySimulator }) => bySimulator),
  "static rules and simulator both": tally(({ byStatic, bySimulator }) => byStatic && bySimulator),
  "static rules or simulator": tally(({ byStatic, bySimulator }) => byStatic || bySimulator),
  "ndis-check, with its type check": mutants.length - survivors.length,
};
for (const [name, reportsOf] of flags["no-peers"]
  ? []
  : [
      ["tsc --strict", tscReports],
      ["ESLint, type-checked rules", eslintReports],
    ]) {
  // A peer catches a mutant if it has more to say about it than about the original.
  const reports = reportsOf();
  const baseline = (program) => reports.get(originals.find((original) => original.program === program).folder) ?? 0;
  rows[name] = tally(({ folder, program }) => (reports.get(folder) ?? 0) > baseline(program));
}

console.log(`${mutants.length} mutants of ${programs.length} conforming programs\n`);
console.table(
  Object.fromEntries(
    Object.entries(rows).map(([name, caught]) => [
      name,
      { caught, share: `${((100 * caught) / mutants.length).toFixed(1)}%` },
    ]),
  ),
);
const flagged = mutants.filter(({ result }) => errorsOf(result).length > 0);
console.log(
  `Exactly one error, type errors aside: ${flagged.filter(({ result }) => errorsOf(result).length === 1).length} of ${flagged.length}`,
);
console.log(`Survivors: ${survivors.length}`);
for (const [reason, ids] of Object.entries(reviewed))
  console.log(`  ${survivors.filter(({ id }) => ids.includes(id)).length}  ${reason}`);
list(
  "Survivors that are not in bench/survivors.json",
  survivors.map(({ id }) => id).filter((id) => !known.has(id)),
);
const isUnproven = ({ rule, evidence }) => !DECLARATION_RULES.includes(rule) && !evidence.includes("simulation");
list(
  "Static errors that no scenario bears out",
  mutants.filter(({ result }) => errorsOf(result).some(isUnproven)).map(({ id }) => id),
);
list(
  "Mutants that could not be checked",
  mutants.filter(({ result }) => result.problem && result.problem.kind !== "setup").map(({ id }) => id),
);

// A rewrite can cost TypeScript its narrowing, so type errors are not held against it.
const rewrites = writeVariants("rewrite", rewritesOf);
const [before, after] = [await check(originals), await check(rewrites)];
const rulesOf = ({ findings, problem }) =>
  `${problem?.kind} ${findings.map(({ rule }) => rule).filter((rule) => rule !== "typescript")}`;
const changed = rewrites.filter(
  ({ program }, i) =>
    rulesOf(after[i]) !== rulesOf(before[originals.findIndex((original) => original.program === program)]),
);
list(
  `\nOf ${rewrites.length} rewrites that keep the meaning, those with other findings`,
  changed.map(({ id }) => id),
);

if (flags.details)
  writeFileSync(flags.details, JSON.stringify(mutants.map(({ id, files, result }) => ({ id, files, result }))));
rmSync(project, { recursive: true });

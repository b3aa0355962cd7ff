// What the checker catches: mutates every conforming fixture, and counts. Then rewrites them, and expects silence.
// Options: --no-peers leaves out tsc and ESLint; --details FILE writes every mutant's findings as JSON.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { checkFiles, type CheckFilesOptions, type FileResult, type Finding } from "../src/index.js";
import { conformingPrograms, createProject, ROOT, writeFiles, type Program, type Texts } from "./corpus.js";
import { mutantsOf, type Variant } from "./mutate.js";
import { PEERS } from "./peers.js";
import { rewritesOf } from "./rewrite.js";

interface Written {
  program: Program;
  id: string;
  files: Texts;
  folder: string;
}

const { values: flags } = parseArgs({ options: { "no-peers": { type: "boolean" }, details: { type: "string" } } });
const DECLARATION_RULES = ["role-type", "irql-annotation", "typescript"];
const project = createProject();
const programs = conformingPrograms();

/** Writes each variant of each program into a folder of its own, and returns them. */
function writeVariants(group: string, variantsOf: (text: string) => Variant[]): Written[] {
  const variants = programs.flatMap((program) =>
    Object.entries(program.files).flatMap(([file, original]) =>
      variantsOf(original).map(({ change, text }) => ({
        program,
        id: `${program.name.endsWith(".ts") ? program.name : `${program.name}/${file}`}:${change}`,
        files: { ...program.files, [file]: text },
      })),
    ),
  );
  return variants.map((variant, i) => {
    writeFiles(path.join(project, group, String(i)), variant.files);
    return { ...variant, folder: `${group}/${i}` };
  });
}

async function check(variants: Written[], options?: CheckFilesOptions): Promise<FileResult[]> {
  const entries = variants.map(({ folder, program }) => `${folder}/${program.entry}`);
  const { results } = await checkFiles(entries, { cwd: project, ...options });
  const byFile = new Map(results.map((result) => [result.file, result]));
  return entries.map((entry) => byFile.get(entry)!);
}

function errorsOf({ findings }: FileResult): Finding[] {
  return findings.filter(({ severity, rule }) => severity === "error" && rule !== "typescript");
}

function list(title: string, ids: string[]): void {
  console.log(`${title}: ${ids.length}`);
  for (const id of ids) console.log(`  ${id}`);
  if (ids.length > 0) process.exitCode = 1;
}

const originals = writeVariants("original", (text) => [{ change: "", text }]);
const written = writeVariants("mutant", mutantsOf);
const [full, staticOnly] = [await check(written), await check(written, { staticOnly: true })];
const mutants = written.map((mutant, i) => {
  const result = full[i]!;
  return {
    ...mutant,
    result,
    byStatic: errorsOf(staticOnly[i]!).length > 0,
    bySimulator:
      result.problem?.kind === "setup" || errorsOf(result).some(({ evidence }) => evidence.includes("simulation")),
  };
});

const reviewed = JSON.parse(readFileSync(path.join(ROOT, "bench", "survivors.json"), "utf8")) as Record<
  string,
  string[]
>;
const known = new Set(Object.values(reviewed).flat());
const survivors = mutants.filter(({ result }) => result.verdict === "pass" || result.verdict === "skipped");
const tally = (test: (mutant: (typeof mutants)[number]) => boolean): number => mutants.filter(test).length;
const rows: Record<string, number> = {
  "static rules": tally(({ byStatic }) => byStatic),
  simulator: tally(({ bySimulator }) => bySimulator),
  "static rules and simulator both": tally(({ byStatic, bySimulator }) => byStatic && bySimulator),
  "static rules or simulator": tally(({ byStatic, bySimulator }) => byStatic || bySimulator),
  "ndis-check, with its type check": mutants.length - survivors.length,
};
for (const [name, reportsOf] of flags["no-peers"] ? [] : Object.entries(PEERS)) {
  // A peer catches a mutant if it has more to say about it than about the original.
  const reports = reportsOf(project);
  const baseline = (program: Program): number =>
    reports.get(originals.find((original) => original.program === program)!.folder) ?? 0;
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
const isUnproven = ({ rule, evidence }: Finding): boolean =>
  !DECLARATION_RULES.includes(rule) && !evidence.includes("simulation");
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
const rulesOf = ({ findings, problem }: FileResult): string =>
  `${problem?.kind} ${findings
    .map(({ rule }) => rule)
    .filter((rule) => rule !== "typescript")
    .join()}`;
const changed = rewrites.filter(
  ({ program }, i) =>
    rulesOf(after[i]!) !== rulesOf(before[originals.findIndex((original) => original.program === program)]!),
);
list(
  `\nOf ${rewrites.length} rewrites that keep the meaning, those with other findings`,
  changed.map(({ id }) => id),
);

if (flags.details)
  writeFileSync(flags.details, JSON.stringify(mutants.map(({ id, files, result }) => ({ id, files, result }))));
rmSync(project, { recursive: true });

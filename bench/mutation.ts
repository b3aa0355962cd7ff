// What the checker catches: mutates every conforming fixture, and counts. Then rewrites them, and expects silence.
//
//   --language NAME   typescript, the default, or c
//   --only TEXT       just the fixtures whose names have this in them
//   --no-peers        leaves out the other tools
//   --no-rewrites     leaves out the rewrites
//   --no-exhaustive   leaves out the comparison with an exhaustive search, which takes most of the time
//   --sample N        makes that comparison for only N of the programs and mutants, evenly spread
//   --details FILE    writes every mutant's findings as JSON
//   --jobs N and --timeout SECONDS are the command's.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import type { FileResult, Finding } from "../src/index.js";
import { present } from "../src/results/assert.js";
import { ROOT, type Program } from "./corpus.js";
import type { Peer } from "./language.js";
import { LANGUAGES, mutantsOfProgram, rewritesOfProgram, rulesBroken, type Changed } from "./variants.js";
import { Workbench } from "./workbench.js";

interface Judged {
  mutant: Changed;
  result: FileResult;
  byStatic: boolean;
  bySimulator: boolean;
}

const DECLARATION_RULES = ["role-type", "irql-annotation"];

const { values: flags } = parseArgs({
  options: {
    language: { type: "string", default: "typescript" },
    only: { type: "string", default: "" },
    "no-peers": { type: "boolean" },
    "no-rewrites": { type: "boolean" },
    "no-exhaustive": { type: "boolean" },
    sample: { type: "string" },
    details: { type: "string" },
    jobs: { type: "string" },
    timeout: { type: "string" },
  },
});
if (flags.language !== "typescript" && flags.language !== "c") throw new Error("--language is typescript or c.");
if (flags.sample !== undefined && !/^[1-9]\d*$/.test(flags.sample)) throw new Error("--sample is a whole number.");
const language = LANGUAGES[flags.language];
const programs = language.programs().filter(({ name }) => name.includes(flags.only));
if (programs.length === 0) throw new Error(`No conforming fixture has ${flags.only} in its name.`);
const bench = new Workbench({
  jobs: flags.jobs === undefined ? undefined : Number(flags.jobs),
  timeoutSeconds: flags.timeout === undefined ? undefined : Number(flags.timeout),
});

function originalOf(changed: Changed): Program {
  const original = programs.find(({ name }) => name === changed.name);
  return present(original, "a changed program keeps its name");
}

function errorsOf({ findings }: FileResult): Finding[] {
  return findings.filter(({ severity, rule }) => severity === "error" && rule !== language.compileRule);
}

function survives({ result }: Judged): boolean {
  return result.verdict === "pass" || result.verdict === "skipped";
}

/** Prints what should be an empty list. */
function listFailures(title: string, failures: { id: string }[]): void {
  console.log(`${title}: ${failures.length}`);
  for (const { id } of failures) console.log(`  ${id}`);
  if (failures.length > 0) process.exitCode = 1;
}

async function judge(mutants: Changed[]): Promise<Judged[]> {
  const inFull = await bench.check(mutants);
  const statically = await bench.check(mutants, { staticOnly: true });
  return mutants.map((mutant) => {
    const result = inFull(mutant);
    const isSeen = errorsOf(result).some(({ evidence }) => evidence.includes("simulation"));
    return {
      mutant,
      result,
      byStatic: errorsOf(statically(mutant)).length > 0,
      bySimulator: isSeen || result.problem?.kind === "setup",
    };
  });
}

/** A peer catches a mutant if it has more to say about it than about the original. */
function caughtBy(peer: Peer, mutants: Changed[]): number {
  const folders = [...programs, ...mutants].map((program) => bench.folderOf(program));
  const reports = peer(bench.project, folders);
  const countFor = (program: Program): number => reports.get(bench.folderOf(program)) ?? 0;
  return mutants.filter((mutant) => countFor(mutant) > countFor(originalOf(mutant))).length;
}

function reportCatches(all: Judged[]): void {
  const tally = (test: (judged: Judged) => boolean): number => all.filter(test).length;
  const caught = new Map([
    ["static rules", tally(({ byStatic }) => byStatic)],
    ["simulator", tally(({ bySimulator }) => bySimulator)],
    ["static rules and simulator both", tally(({ byStatic, bySimulator }) => byStatic && bySimulator)],
    ["static rules or simulator", tally(({ byStatic, bySimulator }) => byStatic || bySimulator)],
    ["ndis-check, with the compiler's errors", all.length - tally(survives)],
  ]);
  const mutants = all.map(({ mutant }) => mutant);
  const peers = flags["no-peers"] ? {} : language.peers;
  for (const [name, peer] of Object.entries(peers)) caught.set(name, caughtBy(peer, mutants));
  const share = (count: number): string => `${((100 * count) / all.length).toFixed(1)}%`;
  console.table(Object.fromEntries([...caught].map(([name, count]) => [name, { caught: count, share: share(count) }])));
  const once = tally(({ result }) => errorsOf(result).length === 1);
  const flagged = tally(({ result }) => errorsOf(result).length > 0);
  console.log(`Exactly one error, the compiler's aside: ${once} of ${flagged}`);
}

function reportSurvivors(all: Judged[]): void {
  const classes = JSON.parse(readFileSync(path.join(ROOT, language.survivors), "utf8")) as Record<string, string[]>;
  const survivors = all.filter(survives).map(({ mutant }) => mutant);
  console.log(`Survivors: ${survivors.length}`);
  for (const [reason, ids] of Object.entries(classes)) {
    console.log(`  ${survivors.filter(({ id }) => ids.includes(id)).length}  ${reason}`);
  }
  const classed = new Set(Object.values(classes).flat());
  const unclassed = survivors.filter(({ id }) => !classed.has(id));
  listFailures(`Survivors that are not in ${language.survivors}`, unclassed);
}

function reportDoubts(all: Judged[]): void {
  const mutantsWhere = (test: (result: FileResult) => boolean): Changed[] =>
    all.filter(({ result }) => test(result)).map(({ mutant }) => mutant);
  const isUnproven = ({ rule, evidence }: Finding): boolean =>
    !DECLARATION_RULES.includes(rule) && !evidence.includes("simulation");
  const unproven = mutantsWhere((result) => errorsOf(result).some(isUnproven));
  listFailures("Static errors that no scenario bears out", unproven);
  const refuted = mutantsWhere((result) => result.refuted !== undefined);
  listFailures("Faults of the analysis: static findings that the simulator refuted", refuted);
  const unchecked = mutantsWhere(({ problem }) => problem !== undefined && problem.kind !== "setup");
  listFailures("Mutants that could not be checked", unchecked);
}

function evenlySpread<T>(items: T[], count: number): T[] {
  if (count >= items.length) return items;
  return Array.from({ length: count }, (_, i) => items[Math.floor(((i + 0.5) * items.length) / count)]!);
}

/** No shortcut of the search may change which rules a program is found to break. */
async function compareWithExhaustive(all: Judged[]): Promise<void> {
  const resultOfOriginal = await bench.check(programs);
  const candidates = [
    ...programs.map((program) => ({ id: program.name, program, result: resultOfOriginal(program) })),
    ...all.map(({ mutant, result }) => ({ id: mutant.id, program: mutant, result })),
  ];
  const usual = evenlySpread(candidates, Number(flags.sample ?? Infinity));
  const exhaustive = await bench.check(
    usual.map(({ program }) => program),
    { exhaustive: true },
  );
  const differing = usual.filter(({ program, result }) => rulesBroken(exhaustive(program)) !== rulesBroken(result));
  listFailures(`Of ${usual.length} programs, those that break other rules in an exhaustive search`, differing);
}

async function runMutants(): Promise<void> {
  const made = programs.flatMap((program) => mutantsOfProgram(language, program));
  const mutants = made.filter((mutant) => language.compiles(mutant));
  console.log(`${mutants.length} mutants of ${programs.length} conforming programs`);
  console.log(`Left out, since they do not compile: ${made.length - mutants.length}\n`);
  bench.write("mutant", mutants);
  const judged = await judge(mutants);
  if (flags.details) {
    const details = judged.map(({ mutant: { id, files }, result }) => ({ id, files, result }));
    writeFileSync(flags.details, JSON.stringify(details));
  }
  reportCatches(judged);
  reportSurvivors(judged);
  reportDoubts(judged);
  if (!flags["no-exhaustive"]) await compareWithExhaustive(judged);
}

/** A rewrite can cost TypeScript its narrowing, so type errors are not held against it. A refuted finding is. */
function outcomeOf({ findings, refuted = [], problem }: FileResult): string {
  const rules = [...findings, ...refuted].map(({ rule }) => rule).filter((rule) => rule !== language.compileRule);
  return `${problem?.kind} ${rules.join()}`;
}

async function runRewrites(): Promise<void> {
  const rewrites = programs.flatMap((program) => rewritesOfProgram(language, program));
  bench.write("rewrite", rewrites);
  const resultOf = await bench.check([...programs, ...rewrites]);
  const changed = rewrites.filter((one) => outcomeOf(resultOf(one)) !== outcomeOf(resultOf(originalOf(one))));
  listFailures(`\nOf ${rewrites.length} rewrites that keep the meaning, those with other findings`, changed);
}

try {
  bench.write("original", programs);
  await runMutants();
  if (!flags["no-rewrites"]) await runRewrites();
} finally {
  bench.remove();
}

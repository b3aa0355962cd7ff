// The main command.
import { mkdirSync } from "node:fs";
import path from "node:path";
import { checkOnDisk, checkUnsaved, type Checked } from "../check/files.js";
import { absolute } from "../check/names.js";
import type { CheckFilesOptions } from "../check/options.js";
import { repositoryRoot, toSlashes } from "../files/store.js";
import { cannotWrite } from "../files/write.js";
import { coloursFor } from "../report/colour.js";
import { distinctFindings } from "../report/common.js";
import { formatGithub } from "../report/github.js";
import { formatPretty } from "../report/pretty.js";
import { count, toJson } from "../results/text.js";
import type { FileResult, Report } from "../results/types.js";
import { UsageError } from "../results/usage-error.js";
import { print, stdoutColours, warn } from "./output.js";
import { ProgressBar } from "./progress.js";

export const FORMATS = ["pretty", "json", "sarif", "github"] as const;

export interface BuildFlags {
  define?: string[];
  include?: string[];
}

export interface CheckFlags extends BuildFlags {
  baseline?: string;
  writeBaseline?: string;
  format: (typeof FORMATS)[number];
  staticOnly?: boolean;
  exhaustive?: boolean;
  fix?: boolean;
  config?: string | false;
  maxWarnings?: number;
  quiet?: boolean;
  outputFile?: string;
  stdinFilename?: string;
  dependents?: boolean;
  staged?: boolean;
  cache?: boolean;
  jobs?: number;
  timeout?: number;
}

async function readStdin(): Promise<Buffer> {
  const { buffer } = await import("node:stream/consumers");
  return buffer(process.stdin);
}

async function check(paths: string[], flags: CheckFlags, progress: ProgressBar): Promise<Checked> {
  const { staticOnly, exhaustive, config, dependents, staged, cache, jobs, stdinFilename: filename } = flags;
  const noted = new Set<string>();
  const options: CheckFilesOptions = {
    staticOnly,
    exhaustive,
    config,
    dependents,
    staged,
    cache,
    onNote(text) {
      if (!noted.has(text)) warn(text);
      noted.add(text);
    },
    jobs,
    timeoutSeconds: flags.timeout,
    defines: flags.define,
    include: flags.include,
    onProgress: (done, total) => progress.update(done, total),
    traces: flags.format === "sarif",
  };
  if (filename !== undefined) {
    if (paths.some((given) => given !== "-"))
      throw new UsageError("--stdin-filename checks standard input, and takes no other paths.");
    if (flags.fix)
      throw new UsageError("--fix writes files, so it cannot work on standard input. The edits are in --format json.");
    return checkUnsaved(await readStdin(), { ...options, filename });
  }
  if (paths.includes("-")) throw new UsageError("To check standard input, give its name with --stdin-filename.");
  const targets = paths.length > 0 || staged ? paths : ["."];
  if (!flags.fix) return checkOnDisk(targets, options);
  const { fixFiles } = await import("../check/fix.js");
  const { fixed, failures, ...checked } = await fixFiles(targets, options);
  for (const [file, fixes] of fixed) warn(`made ${count(fixes, "fix", "fixes")} in ${file}`);
  failures.forEach(warn);
  return checked;
}

function withoutWarnings(report: Report): Report {
  const results = report.results.map((result) => ({
    ...result,
    findings: result.findings.filter(({ severity }) => severity === "error"),
  }));
  return { ...report, results };
}

async function render(
  { report: full, textOf }: Checked,
  { format, quiet, staticOnly, outputFile }: CheckFlags,
): Promise<string> {
  const report = quiet ? withoutWarnings(full) : full;
  if (format === "json") return toJson(report);
  if (format === "pretty")
    return formatPretty(report, {
      colours: outputFile ? coloursFor(false, {}) : stdoutColours(),
      textOf,
      staticOnly,
      quiet,
    });
  const cwd = absolute(".", {});
  const own = repositoryRoot(cwd);
  const inRepository = (name: string): string => {
    const file = toSlashes(path.resolve(cwd, name));
    const root = own && file.startsWith(`${own}/`) ? own : (repositoryRoot(path.dirname(file)) ?? own ?? cwd);
    return toSlashes(path.relative(root, file));
  };
  if (format === "github") return formatGithub(report, inRepository);
  return toJson((await import("../report/sarif.js")).toSarif(report, textOf, inRepository));
}

async function save(flag: string, file: string, output: string, { results }: Report): Promise<void> {
  if (results.some((result) => path.relative(result.file, file) === ""))
    throw new UsageError(`${flag} would overwrite ${file}, which is being checked.`);
  try {
    mkdirSync(path.dirname(file), { recursive: true });
  } catch (error) {
    throw cannotWrite(file, error);
  }
  (await import("../files/write.js")).writeAtomically(file, output);
}

/** A file that was skipped has an error only if the config makes `not-run` one. */
function hasFailed({ verdict, findings }: FileResult): boolean {
  return verdict === "fail" || verdict === "error" || findings.some(({ severity }) => severity === "error");
}

/** Whether handlers were found, and not one could be read. With `not-run` off, no skipped file says that it has one. */
function readNothing({ results }: Report): boolean {
  return results.every(({ verdict }) => verdict === "skipped") && results.some(({ findings }) => findings.length > 0);
}

/** Returns the exit code. */
export async function runCheck(paths: string[], flags: CheckFlags): Promise<number> {
  const { baseline, writeBaseline } = flags;
  const baselines = (baseline ?? writeBaseline) === undefined ? undefined : await import("../config/baseline.js");
  const known = baseline === undefined ? undefined : baselines!.readBaseline(baseline);
  const progress = new ProgressBar("Checking");
  const { report: whole, textOf } = await check(paths, flags, progress).finally(() => progress.clear());
  const report = known ? baselines!.applyBaseline(whole, baseline!, known, textOf) : whole;
  const output = await render({ report, textOf }, flags);
  if (flags.outputFile === undefined) print(output);
  else await save("--output-file", flags.outputFile, output, report);

  if (writeBaseline !== undefined) {
    const [text, size] = baselines!.makeBaseline(whole, writeBaseline, textOf);
    await save("--write-baseline", writeBaseline, text, whole);
    warn(`${writeBaseline} now has ${count(size, "finding")}. With --baseline, only others count.`);
    return 0;
  }
  const warnings = distinctFindings(report).filter(({ finding }) => finding.severity === "warning").length;
  const { maxWarnings = -1 } = flags;
  const tooMany = maxWarnings >= 0 && warnings > maxWarnings;
  if (tooMany) warn(`${count(warnings, "warning")}, and --max-warnings allows ${maxWarnings}.`);
  return tooMany || report.results.some(hasFailed) || readNothing(whole) ? 1 : 0;
}

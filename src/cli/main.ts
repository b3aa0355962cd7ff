#!/usr/bin/env node
// The command line. Each subcommand is loaded only when it is asked for.
import { existsSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DEFAULT_LANGUAGE, isSourceName, LANGUAGES } from "../check/languages.js";
import { allowTuning } from "../files/optimiser.js";
import { printable } from "../results/text.js";
import { UsageError } from "../results/usage-error.js";
import { VERSION } from "../version.js";
import { FORMATS, runCheck, type CheckFlags } from "./check.js";
import type { GradeFlags, GradescopeFlags } from "./grade.js";
import { warn } from "./output.js";
import type { ReplayFlags } from "./replay.js";

const CANNOT_RUN = 2;

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (!/^-?\d+$/.test(text) || Number(text) < least || Number(text) > most)
      throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
    return Number(text);
  };
}

const jobs = (): Option =>
  new Option("--jobs <n>", "threads that simulate (default: one for each core, up to 8)").argParser(
    wholeNumber(1, 256),
  );
const timeout = (): Option =>
  new Option(
    "--timeout <seconds>",
    "processor time to compile a file, or for code that is stuck (default: 15)",
  ).argParser(wholeNumber(1, 86_400));
const cache = (): Option => new Option("--cache", "check only what has changed since an earlier run with --cache");
const rubric = (): Option => new Option("--rubric <file>", "a JSON file of criteria and points");

const gathered = (value: string, earlier: string[] = []): string[] => [...earlier, value];
const define = (): Option => new Option("-D, --define <name[=value]>", "define a macro, for C").argParser(gathered);
const include = (): Option => new Option("-I, --include <folder>", "look for C's headers here too").argParser(gathered);

function exitWith(code: number): void {
  process.exitCode = code;
}

const program = new Command("ndis-check")
  .description("Checks the cancel-send handler of an NDIS filter driver: match, unlink, complete, forward.")
  .version(VERSION)
  .exitOverride()
  .enablePositionalOptions()
  .showHelpAfterError('Run "ndis-check --help" for usage.')
  .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
  .addHelpText(
    "after",
    "\nExit code: 0 if no file fails; 1 if one fails or cannot be checked; 2 if the command cannot run.",
  );

program
  .command("replay")
  .description("run the scenario of a finding again, step by step")
  .argument("<file>")
  .argument("<token>", 'from the "replay" line of a finding')
  .addOption(new Option("--format <format>").choices(["pretty", "json"]).default("pretty"))
  .option("--handler <name>", "which handler, in a file that has several")
  .addOption(define())
  .addOption(include())
  .addOption(timeout())
  .action(async (file: string, token: string, flags: ReplayFlags) =>
    exitWith(await (await import("./replay.js")).runReplay(file, token, flags)),
  );

program
  .command("explain")
  .description("print a rule's page, or list the rules")
  .argument("[rule]")
  .action(async (rule?: string) => exitWith((await import("./explain.js")).runExplain(rule)));

program
  .command("init")
  .description("write a starter handler, what an editor needs, and a config")
  .argument("[folder]")
  .addOption(
    new Option("--language <name>", "the handler's language")
      .choices(LANGUAGES.map(({ name }) => name.toLowerCase()))
      .default(DEFAULT_LANGUAGE.name.toLowerCase()),
  )
  .action(async (folder: string | undefined, { language }: { language: string }) =>
    exitWith((await import("./init.js")).runInit(language, folder)),
  );

program
  .command("lsp")
  .description("serve an editor, over standard input and output")
  .addOption(new Option("--stdio").hideHelp())
  .addOption(new Option("--clientProcessId <id>").hideHelp())
  .action(async () => (await import("../lsp/server.js")).serve());

program
  .command("grade")
  .description("grade a class, and write marks and feedback")
  .argument("<folder-or-zip>", "the submissions, as downloaded")
  .requiredOption("--out <folder>", "where to write the grades")
  .addOption(rubric())
  .option("--gradebook <file>", "Canvas's gradebook export or Moodle's grading worksheet, to fill in")
  .option("--assignment <name>", "the assignment's column in a Canvas gradebook")
  .option("--keep-marks", "leave a mark that is in the gradebook already")
  .option("--overrides <file>", "your own marks and comments: a CSV of student, criterion, points and comment")
  .option("--csv-encoding <name>", "the code page of a gradebook or overrides that are not in Unicode")
  .option("--names-encoding <name>", "the code page of names in an old zip (default: cp437)")
  .addOption(cache())
  .addOption(jobs())
  .addOption(timeout())
  .action(async (input: string, flags: GradeFlags) =>
    exitWith(await (await import("./grade.js")).runGrade(input, flags)),
  );

program
  .command("gradescope")
  .description("build an autograder zip for Gradescope")
  .option("--out <file>", "where to write it", "autograder.zip")
  .option("--clang", "install Clang there too, for submissions in C")
  .addOption(rubric())
  .addOption(new Option("--run <folder>", "grade the submission in an autograder's folder").hideHelp())
  .action(async (flags: GradescopeFlags) => exitWith(await (await import("./grade.js")).runGradescope(flags)));

program
  .argument("[paths...]", "files, folders or globs (default: this folder)")
  .addOption(new Option("--format <format>", "how to report").choices(FORMATS).default("pretty"))
  .option("--static-only", "apply the static rules, and run nothing")
  .addOption(
    new Option("--exhaustive", "also run the scenarios that are left out as unable to differ (slow)").conflicts(
      "staticOnly",
    ),
  )
  .option("--fix", "fix what has one right answer")
  .option("--config <file>", "use this config, not the nearest ndis-check.config.json")
  .option("--no-config", "use no config")
  .option("--max-warnings <n>", "exit with 1 if there are more warnings than this", wholeNumber(-1, 1_000_000))
  .option("--quiet", "report errors only")
  .option("--output-file <file>", "write the report to a file")
  .option("--stdin-filename <file>", "check standard input, as if it were this file")
  .option("--dependents", "also check the files that import or include the named ones")
  .option("--staged", "also take the files that git has staged, or is to delete")
  .addOption(cache())
  .option("--baseline <file>", "leave out the findings that this file has")
  .option("--write-baseline <file>", "write all the findings to a file, for --baseline")
  .addOption(define())
  .addOption(include())
  .addOption(jobs())
  .addOption(timeout())
  .action(async (paths: string[], flags: CheckFlags) => exitWith(await runCheck(paths, flags)));

/** Hooks append file names with no `--`, so a file may look like a flag. */
function asArgument(word: string): string {
  return word.startsWith("-") && isSourceName(word) && existsSync(word) ? `./${word}` : word;
}

// The reader of a pipe may stop early, as `head` does.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  warn(`the output cannot be written: ${error.message}`);
  process.exit(CANNOT_RUN);
});

allowTuning();
program.parseAsync(process.argv.slice(2).map(asArgument), { from: "user" }).catch((error: unknown) => {
  if (error instanceof CommanderError) return exitWith(error.exitCode === 0 ? 0 : CANNOT_RUN);
  warn(
    error instanceof UsageError
      ? error.message
      : `could not run: ${error instanceof Error ? error.message : String(error)}`,
  );
  exitWith(CANNOT_RUN);
});

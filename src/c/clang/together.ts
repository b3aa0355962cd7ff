// Gives one start of Clang many drivers' files. For a lone handler, the start takes longer than the work.
//
// Clang's driver would start a process for each file, so its compiler proper, `clang -cc1`, is called, with the
// arguments that the driver says it would pass. Whatever does not go through cleanly is left to be run by itself.
// A file cannot name another driver's, since each lies in a folder whose name is random.
import { basename } from "node:path";
import { split } from "shlex";
import { CLANG_TOGETHER_SECONDS } from "../limits.js";
import { startClang, Stopped } from "./process.js";
import { flagsFor, MAIN, type Clang, type Job } from "./run.js";

/** To ask the driver for its arguments takes a start too, so fewer files than this gain nothing. */
const FEWEST = 3;

/** How the output for each file begins. */
const FIRST_LINES: Record<Job, RegExp> = {
  preprocess: /^#(?:line)? 1 "(.*)__main\.c"\r?$/gm,
  "compile-whole": /^; ModuleID = '(.*)__main\.c'/gm,
  compile: /^; ModuleID = '(.*)__main\.c'/gm,
};

const compilerCommands = new Map<Job, string[] | undefined>();

/** The driver leaves its memory to the system, and names its one file twice. */
function askDriver(clang: Clang, job: Job): string[] | undefined {
  const { stderr } = startClang([clang.program, ...flagsFor(job), "-###", MAIN], [clang]);
  const line = stderr.split(/\r?\n/).find((text) => text.includes('"-cc1"'));
  const words = line === undefined ? [] : split(Buffer.from(line, "latin1").toString());
  const isDropped = (word: string): boolean => ["-disable-free", "-main-file-name", MAIN].includes(word);
  return words.length > 0 ? [clang.program, ...words.slice(1).filter((word) => !isDropped(word))] : undefined;
}

/** The output for each file, as far as it came before the first error. After one, Clang's output cannot be trusted. */
function runAll(command: string[], clangs: Clang[], job: Job): string[] {
  // __FILE__ must not depend on the folder.
  const prefixes = clangs.map(({ folder }) => `-fmacro-prefix-map=${folder}=.`);
  const files = clangs.map(({ folder }) => `${folder}/${MAIN}`);
  const { stdout, stderr, status } = startClang([...command, ...prefixes, ...files], clangs, CLANG_TOGETHER_SECONDS);
  const names = clangs.map(({ folder }) => basename(folder));
  const firstLines = [...stdout.matchAll(FIRST_LINES[job])];
  const starts = names.map((name) => firstLines.find(([, folder]) => folder!.includes(name))?.index);
  const failed = status === 0 ? names.length : names.findIndex((name) => stderr.includes(name));
  const lacking = starts.includes(undefined) ? starts.indexOf(undefined) : names.length;
  const done = status === 0 || status === 1 ? Math.max(Math.min(failed, lacking), 0) : 0;
  return starts.slice(0, done).map((start, index) => stdout.slice(start, starts[index + 1]));
}

/** Does a job in advance on each of these, whose main files have been written. */
export function runTogether(clangs: Clang[], job: Job): void {
  let left = clangs;
  try {
    while (left.length >= FEWEST) {
      if (!compilerCommands.has(job)) compilerCommands.set(job, askDriver(left[0]!, job));
      const command = compilerCommands.get(job);
      if (!command) return;
      const texts = runAll(command, left, job);
      for (const [index, text] of texts.entries()) left[index]!.keep(job, text);
      left = left.slice(texts.length + 1);
    }
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
  }
}

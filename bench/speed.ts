// Times whole processes side by side with ESLint and typescript-eslint's type-checked rules, on the same files.
// Options: --runs N (default 5); --skip-grading; --skip-c, for a machine with no Clang.
import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { CLI, createProject, ESLINT, LABELS, readFixture, writeFiles, type Texts } from "./corpus.js";
import { timeEdits } from "./editing.js";
import { rewritesOf } from "./rewrite.js";

const { values: flags } = parseArgs({
  options: {
    runs: { type: "string", default: "5" },
    "skip-grading": { type: "boolean" },
    "skip-c": { type: "boolean" },
  },
});
const projects: string[] = [];

type Command = [cwd: string, args: string[], before?: () => void];

/** Different handlers: the labelled lone ones, two conforming to one faulty, each time rewritten another way. */
function handlers(count: number): Texts {
  const names = Object.keys(LABELS).filter((name) => !/^filters|two-files/.test(name));
  const pools = ["pass", "fail"].map((verdict) => ({
    used: 0,
    variants: names
      .filter((name) => LABELS[name]!.verdict === verdict)
      .map((name) => [{ text: readFixture(name) }, ...rewritesOf(readFixture(name))]),
  }));
  const files = Array.from({ length: count }, (_, i): [string, string] => {
    const pool = pools[Number(i % 3 === 2)]!;
    const turn = pool.used++;
    const own = pool.variants[turn % pool.variants.length]!;
    const { text } = own[Math.floor(turn / pool.variants.length) % own.length]!;
    return [`src/handler-${i}.ts`, `${text.replaceAll("FilterCancelSend", `Cancel${i}`)}// ${i}\n`];
  });
  return Object.fromEntries(files);
}

function projectWith(files: Texts): string {
  const folder = createProject();
  writeFiles(folder, {
    ...files,
    "peak.cjs":
      'process.on("exit", () => require("fs").writeFileSync("peak.txt", String(process.resourceUsage().maxRSS)));',
  });
  projects.push(folder);
  return folder;
}

interface Cost {
  seconds: number;
  /** The largest resident set, in MiB. */
  peak: number;
}

function run(...[cwd, args, before]: Command): Cost {
  before?.();
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ["--require", "./peak.cjs", ...args], {
    cwd,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0 && status !== 1) throw new Error(`${args.join(" ")} failed: ${stderr.toString()}`);
  return { seconds, peak: Math.round(Number(readFileSync(path.join(cwd, "peak.txt"), "utf8")) / 1024) };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

const rows: Record<string, object> = {};

function rowOf(seconds: number, against: number, ratio: number, target: number): object {
  return {
    seconds: Number(seconds.toFixed(3)),
    against: Number(against.toFixed(3)),
    ratio: Number(ratio.toFixed(2)),
    target,
    met: ratio <= target,
  };
}

/** The two commands take turns, so that a slow spell of the machine falls on both. */
function compare(work: string, ours: Command, theirs: Command, target: number, runs = Number(flags.runs)): void {
  // The first run fills any cache.
  if (ours[2]) run(...ours);
  const pairs = Array.from({ length: runs }, () => ({ ours: run(...ours), theirs: run(...theirs) }));
  const medianOf = (side: "ours" | "theirs", cost: keyof Cost): number => median(pairs.map((pair) => pair[side][cost]));
  const ratio = median(pairs.map((pair) => pair.ours.seconds / pair.theirs.seconds));
  rows[work] = {
    ...rowOf(medianOf("ours", "seconds"), medianOf("theirs", "seconds"), ratio, target),
    "peak MiB": medianOf("ours", "peak"),
    "its peak": medianOf("theirs", "peak"),
  };
}

const one = projectWith({ "src/cancel.ts": readFixture("conforming/previous-and-current.ts") });
compare("one handler / ESLint", [one, [CLI, "src/cancel.ts"]], [one, [ESLINT, "src/cancel.ts"]], 0.6);

for (const [work, name, target] of [
  ["a usual whole filter", "filters/window.ts", 1],
  ["a filter with a lock for each flow", "deep/filters/per-flow-locks-round-robin.ts", 2],
] as const) {
  const folder = projectWith({ "src/filter.ts": readFixture(name) });
  compare(`${work} / ESLint`, [folder, [CLI, "src/filter.ts"]], [folder, [ESLINT, "src/filter.ts"]], target);
}

const many = projectWith(handlers(300));
compare("300 handlers / ESLint", [many, [CLI, "src"]], [many, [ESLINT, "src"]], 1.5);
compare("300, --static-only / ESLint", [many, [CLI, "src", "--static-only"]], [many, [ESLINT, "src"]], 0.6);

process.env.NDIS_CHECK_CACHE_DIR = path.join(many, "cache");
const changeOne = (): void => appendFileSync(path.join(many, "src/handler-0.ts"), "//\n");
compare(
  "300 with --cache, one changed / that one",
  [many, [CLI, "src", "--cache"], changeOne],
  [many, [CLI, "src/handler-0.ts"]],
  1.5,
);
delete process.env.NDIS_CHECK_CACHE_DIR;

const edit = median(await timeEdits(path.join(one, "src/cancel.ts"), 4 * Number(flags.runs) + 1));
const cold = median(Array.from({ length: Number(flags.runs) }, () => run(one, [CLI, "src/cancel.ts"]).seconds));
rows["an edit, in the language server / a cold run"] = rowOf(edit, cold, edit / cold, 0.25);

const unrelated = Object.fromEntries(
  Array.from({ length: 20 }, (_, i) => [
    `src/module-${i}.ts`,
    `import "./module-${i >> 1}.js";\n${`export const value${i} = ${i};\n`.repeat(100)}`,
  ]),
);
const plain = projectWith(unrelated);
compare(
  "20 other files / node -e 0",
  [plain, [CLI, ...Object.keys(unrelated)]],
  [plain, ["-e", "0"]],
  3,
  4 * Number(flags.runs) + 1,
);

// Ten times the code, all of which runs for every list.
const usual = readFixture("conforming/declared-as-in-c.ts");
const helpers = Array.from(
  { length: 70 },
  (_, i) =>
    `function tally${i}(nbl: PNET_BUFFER_LIST): number {\n  let sum = ${i};\n  if (nbl !== null && nbl.Status === 0) sum += 1;\n  return sum;\n}\n`,
);
const calls = helpers.map((_, i) => `tally${i}(nbl);`).join("\n");
const large = projectWith({
  "usual.ts": usual,
  "large.ts": usual.replace("InsertTailQueue(NDIS", `${calls}\nInsertTailQueue(NDIS`) + helpers.join(""),
});
compare("a handler of ten times the size / usual", [large, [CLI, "large.ts"]], [large, [CLI, "usual.ts"]], 10);

/** Drivers of a made-up repository, each with a project, a handler and files that have nothing to do with it. */
function tree(drivers: number): Texts {
  const parts = ["inc/ember.h", "sys/driver.c", "sys/send.c", "sys/ember.vcxproj"];
  const other = (i: number): string =>
    `#include "ember.h"\n${`ULONG Other${i}(ULONG n) { return n + ${i}; }\n`.repeat(200)}`;
  const files = Array.from({ length: drivers }, (_, driver): [string, string][] => [
    ...parts.map((part): [string, string] => [`src/${driver}/${part}`, readFixture(`c-trees/reserved-link/${part}`)]),
    ...Array.from({ length: 30 }, (_, i): [string, string] => [`src/${driver}/lib/other${i}.c`, other(i)]),
  ]);
  return { ".git/HEAD": "", ...Object.fromEntries(files.flat()) };
}

if (!flags["skip-c"]) {
  const names = Object.keys(JSON.parse(readFixture("c/expected.json")) as object).filter((name) =>
    name.startsWith("lone/"),
  );
  const inC = (i: number): [string, string] => [
    `src/handler-${i}.c`,
    `${readFixture(`c/${names[i % names.length]}`)}// ${i}\n`,
  ];
  const lone = projectWith({ "cancel.c": readFixture("c/lone/link-pointer.c") });
  compare("one handler in C / in TypeScript", [lone, [CLI, "cancel.c"]], [one, [CLI, "src/cancel.ts"]], 1.5);
  const filter = projectWith({ "window.c": readFixture("c/filters/window/window.c") });
  const twin = projectWith({ "window.ts": readFixture("filters/window.ts") });
  compare("a whole filter in C / in TypeScript", [filter, [CLI, "window.c"]], [twin, [CLI, "window.ts"]], 3);
  const grade = [CLI, "grade", "src", "--out", "grades"];
  const submissions = projectWith(Object.fromEntries(Array.from({ length: 300 }, (_, i) => inC(i))));
  compare(
    "grading 300 in C / in TypeScript",
    [submissions, grade],
    [many, grade],
    2.5,
    Math.min(3, Number(flags.runs)),
  );
  compare(
    "a tree of 50 drivers / of 5",
    [projectWith(tree(50)), [CLI, "src"]],
    [projectWith(tree(5)), [CLI, "src"]],
    11,
    Math.min(3, Number(flags.runs)),
  );
}

if (!flags["skip-grading"]) {
  const grade = [CLI, "grade", "src", "--out", "grades"];
  compare(
    "grading 3,000 / 300",
    [projectWith(handlers(3000)), grade],
    [many, grade],
    11,
    Math.min(3, Number(flags.runs)),
  );
}

console.log(`${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, Node ${process.version}`);
console.table(rows);
for (const folder of projects) rmSync(folder, { recursive: true });

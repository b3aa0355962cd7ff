// A result must not depend on the release of Clang. Name those to compare: CLANGS="clang-15 clang-19 clang-22".
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { cLanguage } from "../../src/c/index.js";
import { openSources } from "../../src/check/languages.js";
import { triage } from "../../src/check/run.js";
import { diskFiles, realPath } from "../../src/files/store.js";
import { project, ROOT, run } from "../support/project.js";
import { FALSE_ASSERTION, MISPLACED, UNUSUAL } from "./macro-cases.js";

const CLANGS = process.env.CLANGS?.match(/\S+/g) ?? [];
const FOLDERS = ["fixtures/c", "fixtures/c-trees", "fixtures/c-tricky", "docs/examples/c"];

function filesIn(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.c$/i.test(name));
  return names.map((name) => realPath(path.join(folder, name)));
}

/** All that the front end makes of each file that has a handler: static findings, sites, branches and the program. */
function examineWith(clang, files) {
  vi.stubEnv("NDIS_CHECK_CLANG", clang);
  // The bundle remembers its Clang, and the kernel that it compiled.
  delete createRequire(import.meta.url).cache[path.join(ROOT, "dist", "c.cjs")];
  const graph = openSources(diskFiles());
  const works = files.map((file) => triage({ path: file, graph, nameOf: String }));
  const jobs = works.filter((work) => "unit" in work).map(({ unit }) => ({ unit, staticOnly: false }));
  const examinations = new Map();
  const done = (index, examination) => examinations.set(jobs[index].unit.entry, examination);
  cLanguage.loadCompiler().examine(jobs, { begin() {}, done });
  return examinations;
}

/** Without what may differ: a few instructions of the program, and the words of a compile error. */
function comparable({ program, faults, ...rest }) {
  const places = faults.map(({ kind, at }) => ({ kind, at }));
  return { ...rest, faults: places, sites: program?.sites, branches: program?.branches };
}

function simulateWith(clang, files) {
  const { stdout } = run(["--format", "json", ...files], { cwd: ROOT, env: { NDIS_CHECK_CLANG: clang } });
  return JSON.parse(stdout).results;
}

describe.skipIf(CLANGS.length === 0)("each Clang gives what the last that is named does", () => {
  const [reference, ...others] = CLANGS.toReversed();
  let files, expected;
  beforeAll(() => {
    const own = project({ ".git/HEAD": "", "unusual.c": UNUSUAL, "assertion.c": FALSE_ASSERTION, ...MISPLACED });
    files = [...FOLDERS.map((folder) => path.join(ROOT, folder)), own.root].flatMap(filesIn);
    expected = examineWith(reference, files);
  });
  afterAll(() => vi.unstubAllEnvs());

  it("and that one reads the fixtures", () => {
    expect([...expected.values()].filter(({ program }) => program).length).toBeGreaterThan(50);
    expect(others).not.toEqual([]);
  });

  it.for(others)("%s", (clang) => {
    const found = examineWith(clang, files);
    for (const [file, examination] of expected) {
      expect.soft(comparable(found.get(file)), file).toEqual(comparable(examination));
    }
    // The same program runs in the same way, so only those that differ are simulated.
    const differs = (file) => !isDeepStrictEqual(found.get(file).program, expected.get(file).program);
    const different = [...expected.keys()].filter(differs);
    if (different.length > 0) expect(simulateWith(clang, different)).toEqual(simulateWith(reference, different));
  });
});

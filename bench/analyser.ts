// Counts the labelled cases in C on which we, and Clang's analyser with -Wall, have something to say.

import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import path from "node:path";
import { locateClang } from "../src/c/clang/locate.js";
import type { Report } from "../src/results/types.js";
import { CLI, readFixture, ROOT } from "./corpus.js";

const clang = locateClang();
if (typeof clang === "string") throw new Error(clang);
const cwd = path.join(ROOT, "fixtures/c");
const labels = Object.entries(JSON.parse(readFixture("c/expected.json")) as Record<string, { verdict: string }>);
const FLAGS =
  "--target=x86_64-pc-windows-msvc -fms-extensions -fms-compatibility -nostdinc -DNDIS_CHECK -Wall -Wno-multichar".split(
    " ",
  );

/** The analyser gives no warnings of the compiler's, so each file is read twice. */
function analyserWarns(program: string, file: string): boolean {
  const folder = path.dirname(file);
  const files =
    folder === "lone"
      ? [file]
      : readdirSync(path.join(cwd, folder)).flatMap((name) => (name.endsWith(".c") ? `${folder}/${name}` : []));
  return [["-fsyntax-only"], ["--analyze", "--analyzer-output", "text"]].some((mode) => {
    const { stderr, status } = spawnSync(program, [...FLAGS, `-I${ROOT}/src/shim/c`, ...mode, ...files], {
      cwd,
      encoding: "utf8",
    });
    if (status !== 0) throw new Error(stderr);
    return stderr.includes("warning:");
  });
}

const { stdout } = spawnSync(process.execPath, [CLI, "--format", "json", ...labels.map(([file]) => file)], {
  cwd,
  encoding: "utf8",
});
const failed = (JSON.parse(stdout) as Report).results
  .filter(({ verdict }) => verdict !== "pass")
  .map(({ file }) => file);
const rows = ["fail", "pass"].map((label) => {
  const files = labels.filter(([, { verdict }]) => verdict === label).map(([file]) => file);
  const analyser = files.filter((file) => analyserWarns(clang.program, file)).length;
  return { label, cases: files.length, "ndis-check": files.filter((file) => failed.includes(file)).length, analyser };
});
console.log(clang.release);
console.table(rows);

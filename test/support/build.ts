// The workers and the command run from dist/, so the tests build it first if the source is newer.
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { locateClang } from "../../src/c/clang/locate.js";

export default function build() {
  if (spawnSync("nvim", ["--version"]).status !== 0) console.log("Left out: the tests in test/lsp, which need Neovim.");
  const clang = locateClang();
  if (typeof clang === "string" && process.env.REQUIRE_CLANG) throw new Error(clang);
  if (typeof clang === "string")
    console.log(`Left out: the tests that compile C, most of which are in test/c. ${clang}`);
  const builtAt = statSync("dist/THIRD-PARTY-NOTICES.txt", { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ["src", "rules", "scripts"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  if ([...sources, "package.json"].some((file) => statSync(file).mtimeMs > builtAt)) {
    execFileSync(process.execPath, ["scripts/prepare.js"], { stdio: "inherit" });
  }
}

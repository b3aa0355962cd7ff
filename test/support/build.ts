// The workers and the command run from dist/, so the tests build it first if the source is newer.
import { execFileSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";

export default function build() {
  const builtAt = statSync("dist/THIRD-PARTY-NOTICES.txt", { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = ["src", "rules", "scripts"].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`),
  );
  if ([...sources, "package.json"].some((file) => statSync(file).mtimeMs > builtAt)) {
    execFileSync(process.execPath, ["scripts/prepare.js"], { stdio: "inherit" });
  }
}

// Gathers the licences of the packages that are bundled into dist/.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

export function writeNotices(moduleIds: string[], target: string): void {
  const folders = moduleIds.flatMap(
    (id) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0] ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8")) as Record<
      string,
      string
    >;
    const file = readdirSync(folder).find((candidate) => /^licen[cs]e/i.test(candidate));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(path.join(folder, file), "utf8").trim() : ""}\n`;
  });
  writeFileSync(target, notices.join(`\n${"-".repeat(80)}\n\n`));
}

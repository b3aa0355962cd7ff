// Which lines to leave out of a translation unit, so that only some of its declarations are compiled.
import type { Declaration } from "../text/outline.js";

/**
 * @param standIns what to put in the place of some that are left out.
 * @param linesIn how many lines a copy has.
 * @returns for each copy, what each line is replaced by.
 */
export function cutsFor(
  all: Declaration[],
  kept: ReadonlySet<Declaration>,
  standIns: ReadonlyMap<Declaration, string>,
  linesIn: (file: string) => number,
): Map<string, Map<number, string>> {
  const byFile = new Map<string, Declaration[]>();
  for (const declaration of all) {
    if (!byFile.has(declaration.first.file)) byFile.set(declaration.first.file, []);
    byFile.get(declaration.first.file)!.push(declaration);
  }
  const cuts = new Map<string, Map<number, string>>();
  for (const [file, declarations] of byFile) {
    // Those that share a line stay or go together.
    const groups: { from: number; to: number; members: Declaration[] }[] = [];
    for (const declaration of declarations.sort((a, b) => a.first.line - b.first.line)) {
      const [group, to] = [groups.at(-1), declaration.isSplit ? declaration.first.line : declaration.last.line];
      if (group && declaration.first.line <= group.to)
        [group.to, group.members] = [Math.max(group.to, to), [...group.members, declaration]];
      else groups.push({ from: declaration.first.line, to, members: [declaration] });
    }
    const lines = new Map<number, string>();
    groups.forEach(({ from, members }, i) => {
      if (members.some((member) => kept.has(member) || member.isSplit)) return;
      // The preprocessor puts all of a macro's call on its first line, so the lines up to the next declaration go too.
      for (let line = from; line < (groups[i + 1]?.from ?? linesIn(file) + 1); line++) lines.set(line, "");
      lines.set(from, members.map((member) => standIns.get(member) ?? "").join(""));
    });
    cuts.set(file, lines);
  }
  return cuts;
}

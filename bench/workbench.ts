// A temporary project in which each program has a folder, to be checked there.
import { rmSync } from "node:fs";
import path from "node:path";
import { checkFiles, type CheckFilesOptions, type FileResult } from "../src/index.js";
import { present } from "../src/results/assert.js";
import { createProject, writeFiles, type Program } from "./corpus.js";

export class Workbench {
  readonly project: string = createProject();
  private readonly folders = new Map<Program, string>();

  constructor(private readonly options: CheckFilesOptions) {}

  /** @param group the folder above theirs. */
  write(group: string, programs: Program[]): void {
    for (const [i, program] of programs.entries()) {
      this.folders.set(program, `${group}/${i}`);
      writeFiles(path.join(this.project, this.folderOf(program)), program.files);
    }
  }

  folderOf(program: Program): string {
    return present(this.folders.get(program), "a program is written before it is used");
  }

  /** Checks them all at once, and gives a way to look each one's result up. */
  async check(programs: Program[], options?: CheckFilesOptions): Promise<(program: Program) => FileResult> {
    const entryOf = (program: Program): string => `${this.folderOf(program)}/${program.entry}`;
    const { results } = await checkFiles(programs.map(entryOf), { cwd: this.project, ...this.options, ...options });
    const byFile = new Map(results.map((result) => [result.file, result]));
    return (program) => present(byFile.get(entryOf(program)), "each file that is named has a result");
  }

  remove(): void {
    rmSync(this.project, { recursive: true });
  }
}

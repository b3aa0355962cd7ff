// Keeps the findings of the open files up to date. A file is checked again when it changes, or one that it read does.

import path from "node:path";
import { checkIn } from "../check/files.js";
import { diskFiles, type Files } from "../files/store.js";
import { unchecked } from "../results/unchecked.js";
import { diagnose, type Placed } from "./diagnostics.js";

/** So that one handler which loops does not keep the others waiting, there are threads for a few. */
const WORKLOAD = 8;

interface Watched {
  text: string;
  /** The files that its last check looked for. */
  read: Set<string>;
  placed: Placed[];
  running: AbortController | undefined;
  /** Settles when the newest check has. */
  done: Promise<void>;
}

export interface Client {
  uriOf(file: string): string | undefined;
  /** The findings in these files may have changed. */
  publish(files: string[]): void;
}

export class Workspace {
  private readonly open = new Map<string, Watched>();

  constructor(private readonly client: Client) {}

  /** A helper's finding may come from several handlers, and is given once. */
  placedIn(file: string): Placed[] {
    const all = [...this.open.values()].flatMap(({ placed }) => placed.filter((one) => one.file === file));
    return [
      ...new Map(all.map((one) => [JSON.stringify([one.diagnostic.range, one.diagnostic.message]), one])).values(),
    ];
  }

  private affectedBy(file: string): [string, Watched][] {
    return [...this.open].filter(([other, { read }]) => other === file || read.has(file));
  }

  /** Waits until the findings in a file are those of its newest text. */
  async settled(file: string): Promise<void> {
    const pending = (): Watched[] => this.affectedBy(file).flatMap(([, watched]) => (watched.running ? [watched] : []));
    while (pending().length > 0) await Promise.all(pending().map(({ done }) => done));
  }

  private replace(watched: Watched, file: string, placed: Placed[]): void {
    const files = [...watched.placed, ...placed].map((one) => one.file);
    watched.placed = placed;
    this.client.publish([...new Set([file, ...files])]);
  }

  private async examine(file: string, read: Set<string>, signal: AbortSignal): Promise<Placed[]> {
    const disk = diskFiles(new Map(Array.from(this.open, ([name, { text }]) => [name, text])));
    const files: Files = {
      ...disk,
      find: (name) => (read.add(name), disk.find(name)),
      read: (name) => (read.add(name), disk.read(name)),
    };
    const cwd = path.dirname(file);
    const result = await checkIn(files, file, { cwd, traces: true, workload: WORKLOAD, signal }).then(
      ({ report }) => report.results[0]!,
      (error: unknown) => unchecked(path.basename(file), { kind: "setup", message: (error as Error).message }),
    );
    return diagnose(result, cwd, (other) => this.client.uriOf(other));
  }

  private check(file: string, watched: Watched): void {
    watched.running?.abort();
    const running = (watched.running = new AbortController());
    const run = async (): Promise<void> => {
      // Edits that have already arrived go first.
      await new Promise(setImmediate);
      if (running.signal.aborted) return;
      const placed = await this.examine(file, (watched.read = new Set()), running.signal);
      if (watched.running !== running) return;
      watched.running = undefined;
      this.replace(watched, file, placed);
    };
    watched.done = run();
  }

  change(file: string, text: string): void {
    const watched = this.open.get(file) ?? {
      text,
      read: new Set(),
      placed: [],
      running: undefined,
      done: Promise.resolve(),
    };
    this.open.set(file, Object.assign(watched, { text }));
    for (const affected of this.affectedBy(file)) this.check(...affected);
  }

  close(file: string): void {
    const watched = this.open.get(file);
    if (!watched) return;
    watched.running?.abort();
    watched.running = undefined;
    this.open.delete(file);
    this.replace(watched, file, []);
    for (const affected of this.affectedBy(file)) this.check(...affected);
  }

  /** Something on disk has changed, which may be a config or a project. */
  refresh(): void {
    for (const opened of this.open) this.check(...opened);
  }
}

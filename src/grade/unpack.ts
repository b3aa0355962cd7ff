// Reads one submission's source files into memory, through any zips, within the limits.
import { createHash } from "node:crypto";
import { ANY_LANGUAGE, isBuildFile, isSourceName } from "../check/languages.js";
import { decode } from "../files/decode.js";
import { causeOf } from "../files/store.js";
import { compareText, count } from "../results/text.js";
import type { Submission } from "./layout.js";
import {
  MAX_FILES,
  MAX_SOURCE_BYTES,
  MAX_UNPACKED_BYTES,
  MAX_ZIP_BYTES,
  MAX_ZIP_DEPTH,
  MAX_ZIP_ENTRIES,
  MAX_ZIPS,
  MIB,
  Unusable,
} from "./limits.js";
import { withoutCopyNumber } from "./names.js";
import { listZip, type Item } from "./tree.js";

export interface Unpacked {
  /** By path from the submission's root. */
  sources: Map<string, Buffer>;
  /** The names of the files that are not source. */
  others: string[];
  /** What a person should know. */
  notes: string[];
  /** Changes when the text of the source does, or the size of another file. */
  fingerprint: string;
}

interface Found {
  name: string;
  bytes: Buffer;
  attachment: number | undefined;
}

class Unpacker {
  readonly found: Found[] = [];
  readonly others: string[] = [];
  readonly otherSizes: number[] = [];
  readonly notes: string[] = [];
  private readonly used = { files: 0, bytes: 0, sourceBytes: 0, zips: 0 };

  constructor(private readonly legacyEncoding: string) {}

  private charge(items: Item[]): void {
    const { used } = this;
    for (const { parts, size } of items) {
      used.files++;
      used.bytes += size;
      if (isSourceName(parts.at(-1)!) || isBuildFile(parts.at(-1)!)) used.sourceBytes += size;
    }
    if (used.files > MAX_FILES) throw new Unusable(`it has more than ${count(MAX_FILES, "file")}`);
    if (used.bytes > MAX_UNPACKED_BYTES) throw new Unusable(`it unpacks to more than ${MAX_UNPACKED_BYTES / MIB} MiB`);
    if (used.sourceBytes > MAX_SOURCE_BYTES)
      throw new Unusable(`it has more than ${MAX_SOURCE_BYTES / MIB} MiB of ${ANY_LANGUAGE}`);
  }

  /** Notes a file that cannot be read, and goes on with the others. */
  private async attempt<Result>(name: string, read: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await read();
    } catch (error) {
      this.notes.push(`${name} could not be opened: ${causeOf(error)}.`);
      return undefined;
    }
  }

  async add(items: Submission["items"], folder: string[], depth: number): Promise<void> {
    this.charge(items);
    for (const item of items) {
      const name = [...folder, ...item.parts].join("/");
      if (item.kind === "link") this.notes.push(`${name} is a link, and was not followed.`);
      else if (/\.zip$/i.test(name)) await this.addZip(item, name, depth);
      else if (item.kind === "file" && !isSourceName(name) && !isBuildFile(name)) {
        this.others.push(name);
        this.otherSizes.push(item.size);
      } else {
        const bytes = await this.attempt(name, () => item.read());
        if (bytes) this.found.push({ name, bytes, attachment: item.attachment });
      }
    }
  }

  private async addZip(item: Item, name: string, depth: number): Promise<void> {
    if (depth >= MAX_ZIP_DEPTH) throw new Unusable(`its zips are nested more than ${MAX_ZIP_DEPTH} deep`);
    if (++this.used.zips > MAX_ZIPS) throw new Unusable(`it has more than ${MAX_ZIPS} zips`);
    if (item.size > MAX_ZIP_BYTES) throw new Unusable(`${name} is larger than ${MAX_ZIP_BYTES / MIB} MiB`);
    const tree = await this.attempt(name, async () => listZip(await item.read(), this.legacyEncoding, MAX_ZIP_ENTRIES));
    const files = tree?.items.filter(({ kind }) => kind !== "folder") ?? [];
    await this.add(files, name.slice(0, -".zip".length).split("/").filter(Boolean), depth + 1);
  }
}

const HANDLER_SIGN = /CANCEL_SEND|CancelSend/;

/**
 * Gives Canvas's files their names back, unless the code imports one under its numbered name. Files that would then
 * have one name are uploads of one file if each holds a handler or the code imports that name, and else parts of the work.
 */
function restoreNames(found: Found[], notes: string[]): Map<string, Buffer> {
  const hasUploads = found.some(({ attachment }) => attachment !== undefined);
  const texts = new Map(found.map((file) => [file, hasUploads ? (decode(file.bytes)?.text ?? "") : ""]));
  const isImported = (name: string): boolean => {
    const stem = name.replace(/\.[^.]*$/, "");
    return [...texts.values()].some((text) =>
      [`./${stem}"`, `./${stem}'`, `./${stem}.`, `"${name}"`].some((use) => text.includes(use)),
    );
  };
  const restoredName = ({ name, attachment }: Found): string => {
    if (attachment === undefined || isImported(name)) return name;
    const bare = withoutCopyNumber(name);
    const alike = found.filter((other) => withoutCopyNumber(other.name) === bare);
    const isOneFile =
      alike.length === 1 || isImported(bare) || alike.every((other) => HANDLER_SIGN.test(texts.get(other)!));
    return isOneFile ? bare : name;
  };
  const sources = new Map<string, Buffer>();
  for (const file of found.toSorted(
    (a, b) => (a.attachment ?? 0) - (b.attachment ?? 0) || compareText(a.name, b.name),
  )) {
    const name = restoredName(file);
    if (sources.has(name)) notes.push(`${name} was sent more than once; the last one was used.`);
    sources.set(name, file.bytes);
  }
  return sources;
}

/** Leaves out the folders that all the files share, which say only how they were packed. */
function fromCommonRoot(sources: Map<string, Buffer>): Map<string, Buffer> {
  const names = [...sources.keys()].sort(compareText);
  let root = names[0]?.replace(/[^/]*$/, "") ?? "";
  while (!names.every((name) => name.startsWith(root))) root = root.replace(/[^/]*\/$/, "");
  return new Map(names.map((name) => [name.slice(root.length), sources.get(name)!]));
}

/** Names are left out, since they depend on how the work was downloaded. The letter keeps it text in a spreadsheet. */
export function fingerprintOf(parts: (Buffer | number)[]): string {
  const digest = (part: Buffer | string): string => createHash("sha256").update(part).digest("hex");
  return `s${digest(
    parts
      .map((part) => (typeof part === "number" ? part : digest(part)))
      .sort()
      .join(),
  ).slice(0, 11)}`;
}

/** @throws Unusable if the submission is past a limit. */
export async function unpack(items: Submission["items"], legacyEncoding: string): Promise<Unpacked> {
  const unpacker = new Unpacker(legacyEncoding);
  await unpacker.add(items, [], 0);
  const { found, others, otherSizes, notes } = unpacker;
  const fingerprint = fingerprintOf([...found.map(({ bytes }) => bytes), ...otherSizes]);
  return { sources: fromCommonRoot(restoreNames(found, notes)), others: others.sort(compareText), notes, fingerprint };
}

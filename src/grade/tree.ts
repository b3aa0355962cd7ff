// Lists a folder or a zip as entries that are read on demand. Nothing is ever unpacked to disk.
import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import iconv from "iconv-lite";
import yauzl from "yauzl";
import { causeOf } from "../files/store.js";
import { count } from "../results/text.js";
import { Unusable } from "./limits.js";

export interface Item {
  /** Its path, which never holds `..`. */
  parts: string[];
  /** A link is never followed: it could lead to another student's work. */
  kind: "file" | "folder" | "link" | "unreadable";
  size: number;
  read(): Promise<Buffer>;
}

export interface Tree {
  items: Item[];
  /** Some names had no stated encoding, and were read as `legacyEncoding`. */
  guessedNames: boolean;
  close(): void;
}

/** What is hidden is a tool's: an editor keeps old copies of the work there. */
const JUNK = /^(?:\..*|__MACOSX|__history|node_modules|Thumbs\.db|desktop\.ini)$/is;
const UTF8_FLAG = 0x800;
const UNICODE_PATH_FIELD = 0x7075;
const [TYPE_BITS, LINK_TYPE] = [0o170000, 0o120000];

function kindOf(isFolder: boolean, isLink: boolean): "folder" | "link" | "file" {
  if (isFolder) return "folder";
  return isLink ? "link" : "file";
}

function decodeName(bytes: Buffer, legacyEncoding: string): string {
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, legacyEncoding);
}

/** @param skip paths to leave out, such as the output folder. */
export function listFolder(root: string, legacyEncoding: string, skip: ReadonlySet<string>): Tree {
  const tree: Tree = { items: [], guessedNames: false, close: () => undefined };
  // Paths stay bytes, since an old zip that was unpacked here may have left names that are not UTF-8.
  const visit = (folder: Buffer, above: string[]): void => {
    for (const name of readdirSync(folder, { encoding: "buffer" })) {
      const file = Buffer.concat([folder, Buffer.from(path.sep), name]);
      const parts = [...above, decodeName(name, legacyEncoding).normalize("NFC")];
      if (JUNK.test(parts.at(-1)!) || skip.has(file.toString())) continue;
      tree.guessedNames ||= !isUtf8(name);
      try {
        const stats = lstatSync(file);
        const kind = kindOf(stats.isDirectory(), !stats.isFile());
        tree.items.push({ parts, kind, size: kind === "file" ? stats.size : 0, read: () => readFile(file) });
        if (kind === "folder") visit(file, parts);
      } catch (error) {
        tree.items.push({
          parts: [...parts, "?"],
          kind: "unreadable",
          size: 0,
          read: () => Promise.reject(new Error(causeOf(error))),
        });
      }
    }
  };
  visit(Buffer.from(path.resolve(root)), []);
  return tree;
}

function toItem(zip: yauzl.ZipFile, entry: yauzl.Entry, legacyEncoding: string, tree: Tree): Item | undefined {
  const { fileNameRaw: raw, generalPurposeBitFlag: flags, extraFields } = entry;
  const isStated = (flags & UTF8_FLAG) !== 0 || extraFields.some(({ id }) => id === UNICODE_PATH_FIELD);
  tree.guessedNames ||= !isStated && !isUtf8(raw);
  const name = isStated ? yauzl.getFileNameLowLevel(flags, raw, extraFields, false) : decodeName(raw, legacyEncoding);
  const parts = name
    .normalize("NFC")
    .split(/[\\/]/)
    .filter((part) => !["", ".", ".."].includes(part));
  if (parts.length === 0 || parts.some((part) => JUNK.test(part))) return undefined;
  const isLink = ((entry.externalFileAttributes >>> 16) & TYPE_BITS) === LINK_TYPE;
  return {
    parts,
    kind: kindOf(/[\\/]$/.test(name), isLink),
    size: entry.uncompressedSize,
    async read() {
      if (entry.isEncrypted()) throw new Error("it is protected by a password");
      // yauzl fails the stream as soon as it passes the declared size, so that size can be trusted.
      return buffer(await promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip))(entry));
    },
  };
}

/** @throws Unusable if it is broken or has too many entries. */
export async function listZip(source: string | Buffer, legacyEncoding: string, maxEntries: number): Promise<Tree> {
  const options: yauzl.Options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const broken = (error: unknown): Unusable =>
    new Unusable(`it is not a zip that can be read (${causeOf(error).replace(/\.$/, "")})`);
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    const opened = (error: Error | null, file: yauzl.ZipFile): void => (error ? reject(broken(error)) : resolve(file));
    if (typeof source === "string") yauzl.open(source, options, opened);
    else yauzl.fromBuffer(source, options, opened);
  });
  const tree: Tree = { items: [], guessedNames: false, close: () => zip.close() };
  return new Promise<Tree>((resolve, reject) => {
    const fail = (error: Unusable): void => {
      zip.close();
      reject(error);
    };
    if (zip.entryCount > maxEntries)
      return fail(new Unusable(`it has more than ${count(maxEntries, "entry", "entries")}`));
    zip.on("entry", (entry: yauzl.Entry) => {
      const item = toItem(zip, entry, legacyEncoding, tree);
      if (item) tree.items.push(item);
      zip.readEntry();
    });
    zip.on("end", () => resolve(tree)).on("error", (error) => fail(broken(error)));
    zip.readEntry();
  });
}

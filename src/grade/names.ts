// Reads whose work a top-level file or folder is from its name.
import { isSourceName } from "../check/languages.js";

/** `anonymous` is Canvas's, with no names. */
export type Layout = "plain" | "canvas" | "anonymous" | "moodle";

/** Whose a submission is. */
export interface Author {
  student: string;
  id?: string;
  layout?: Layout;
}

export interface Owner {
  layout: Layout;
  name: string;
  /** Canvas's user ID or Moodle's ID of a participant or a group. */
  id?: string;
  late: boolean;
  /** What the student called it. Empty for a folder that only stands for the student. */
  original: string;
  /** Canvas's attachment ID, which grows with time. */
  attachment?: number;
}

/** The default group has no ID. */
const MOODLE = /^(.*?)(?:_(\d+))?_assignsubmission_[a-z0-9]+(?:_(.*))?$/s;
/** A text or link submission has no attachment. */
const CANVAS = /^(.*?)_(?:(LATE|late)_)?(\d+)_(?:(\d+)_(.+)|((?:text|link)\.html))$/s;

const ANONYMOUS = /^(LATE_)?(anon_[A-Za-z\d]{5})_(?:(\d+)_(.+)|((?:text|link)\.html))$/s;

/** What is left of a name whichever system wrote it. */
export function foldName(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[^\p{L}\p{N}]/gu, "")
    .toLowerCase();
}

/** An editor may add an extension to the one that was typed, and an archive or a declaration file has two. */
function withoutExtensions(name: string): string {
  const strip = (text: string): string => text.replace(/(?<=.)\.[^.]*$/s, "");
  const stem = strip(name);
  return isSourceName(stem) || /\.(d|tar)$/i.test(stem) ? strip(stem) : stem;
}

export function ownerOf(name: string, isFolder: boolean): Owner {
  const moodle = MOODLE.exec(name);
  if (moodle)
    return {
      layout: "moodle",
      name: moodle[1] || (moodle[2] ?? name),
      id: moodle[2],
      late: false,
      original: moodle[3] ?? "",
    };
  const anonymous = ANONYMOUS.exec(name);
  if (anonymous) {
    const [, late, student, attachment = "0", file, page] = anonymous;
    return {
      layout: "anonymous",
      name: student!,
      late: late !== undefined,
      original: file ?? page!,
      attachment: Number(attachment),
    };
  }
  const canvas = CANVAS.exec(name);
  if (canvas) {
    const [, student, late, id, attachment = "0", file, page] = canvas;
    return {
      layout: "canvas",
      name: student || id!,
      id,
      late: late !== undefined,
      original: file ?? page!,
      attachment: Number(attachment),
    };
  }
  if (isFolder) return { layout: "plain", name, late: false, original: "" };
  return { layout: "plain", name: withoutExtensions(name), late: false, original: name };
}

/** Canvas adds `-1`, `-2` and so on to a name that the student has uploaded before. */
export function withoutCopyNumber(name: string): string {
  return name.replace(/(?<=.)-\d+(?=\.[^.]+$)/s, "");
}

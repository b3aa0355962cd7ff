// Sorts the entries of a download by student.
import { isSourceName, LANGUAGES } from "../check/languages.js";
import { compareText } from "../results/text.js";
import { ownerOf, type Author, type Owner } from "./names.js";
import type { Item } from "./tree.js";

export interface Submission extends Author {
  late: boolean;
  /** With paths from the submission's own root. */
  items: (Item & { attachment?: number })[];
}

/** At the top of a download, these are the instructor's and not a student's. */
const PROJECT_FILES = [/^ndis-check\.config\.json$/i, ...LANGUAGES.map(({ projectFiles }) => projectFiles)];
const USUAL_NAME = /^(?:cancel|handler|filter|driver|index)\.[^.]*$/i;
const MOST_FILES_OF_ONE_STUDENT = 5;

function ownerOfItem({ parts, kind }: Item): Owner {
  return ownerOf(parts[0]!, parts.length > 1 || kind === "folder");
}

function isInstructors({ parts }: Item): boolean {
  return PROJECT_FILES.some((pattern) => pattern.test(parts[0]!)) && ownerOf(parts[0]!, false).layout === "plain";
}

/** A class of one has a single folder too. It is told from a wrapper by the names in it. */
function isOneStudent(inside: Item[]): boolean {
  const own = inside.filter((item) => !isInstructors(item));
  const hasStudents = own.some(
    (item) =>
      ownerOfItem(item).layout !== "plain" ||
      /\.zip$/i.test(item.parts[0]!) ||
      (item.parts.length > 1 && item.parts[0] !== "src"),
  );
  const sources = own.filter(({ parts }) => parts.length === 1 && isSourceName(parts[0]!));
  const isOwnWork =
    own.length === 0 ||
    own.some(({ parts: [name = ""] }) => /^src$/i.test(name) || (USUAL_NAME.test(name) && isSourceName(name)));
  return !hasStudents && isOwnWork && sources.length <= MOST_FILES_OF_ONE_STUDENT;
}

function unwrap(all: Item[]): Item[] {
  const items = all.filter((item) => !isInstructors(item));
  const [first] = items;
  if (!first || ownerOfItem(first).layout !== "plain") return items;
  if (!items.every(({ parts, kind }) => parts[0] === first.parts[0] && (parts.length > 1 || kind === "folder")))
    return items;
  const inside = items.filter(({ parts }) => parts.length > 1).map((item) => ({ ...item, parts: item.parts.slice(1) }));
  if (isOneStudent(inside)) return items;
  // "Extract all" on Windows puts a folder inside one of the same name.
  return inside.every(({ parts }) => parts[0] === first.parts[0])
    ? unwrap(inside)
    : inside.filter((item) => !isInstructors(item));
}

export function findSubmissions(items: Item[]): Submission[] {
  const byOwner = new Map<string, Submission>();
  for (const item of unwrap(items)) {
    const { name, id, layout, late, original, attachment } = ownerOfItem(item);
    const key = `${name}\0${id}`;
    const submission = byOwner.get(key) ?? { student: name, id, layout, late, items: [] };
    byOwner.set(key, submission);
    submission.late ||= late;
    const parts = [original, ...item.parts.slice(1)].filter(Boolean);
    if (item.kind !== "folder")
      submission.items.push({ ...item, parts: parts.length > 0 ? parts : item.parts, attachment });
  }
  return [...byOwner.values()].sort((a, b) => compareText(a.student, b.student) || compareText(a.id ?? "", b.id ?? ""));
}

// Finds the rows of a gradebook that a submission is for. Where that is not certain, it finds none and says why.
import type { Gradebook, RosterRow } from "./gradebook-file.js";
import { foldName, type Author } from "./names.js";

export interface Claim {
  /** The rows that it is or may be for. */
  rows: RosterRow[];
  /** Why none of them may be filled in. */
  doubt?: string;
}

function keysOf({ name, id, aliases }: RosterRow): string[] {
  const words = name.includes(",") ? name.split(",") : name.split(/ (?=\S+$)/);
  return [name, words.toReversed().join(""), id, ...aliases, ...aliases.map((alias) => alias.replace(/@.*/, ""))]
    .map(foldName)
    .filter(Boolean);
}

function indexBy(roster: RosterRow[], keys: (row: RosterRow) => string[]): (key: string) => RosterRow[] {
  const index = new Map<string, RosterRow[]>();
  for (const row of roster) for (const key of new Set(keys(row))) index.set(key, [...(index.get(key) ?? []), row]);
  return (key) => index.get(key) ?? [];
}

/** Whether a Moodle folder's name can be this student's. Names beyond ASCII may have been garbled on the way. */
function mayBeNamed({ name, id, group }: RosterRow, folder: string): boolean {
  const isBlind = /^participant$/i.test(folder) || name.endsWith(` ${id}`);
  if (group === undefined && (isBlind || /\P{ASCII}/u.test(folder + name))) return true;
  const has = (whole: string, parts: string): boolean =>
    parts.split(/[\s,]+/).every((word) => foldName(whole).includes(foldName(word)));
  return /participant$/i.test(folder) || has(folder, name) || (group === undefined && has(name, folder));
}

function ofOne(rows: RosterRow[]): Claim {
  if (rows.length === 1) return { rows };
  return { rows, doubt: rows.length === 0 ? "is not on the roster" : `could be any of ${rows.length} students` };
}

export function searchRoster({ system, roster }: Gradebook): (author: Author) => Claim {
  const byId = indexBy(roster, ({ id }) => [id]);
  const byName = indexBy(roster, keysOf);
  const byGroup = indexBy(roster, ({ group }) => (group === undefined ? [] : [foldName(group) || group]));
  return ({ student, id, layout = system }) => {
    if (layout === "anonymous") return { rows: [], doubt: "is anonymous, and the gradebook does not say who that is" };
    // The number in a team's folder is the group's, and no participant's.
    const team = layout === "moodle" ? byGroup(foldName(student) || student) : [];
    const groups = new Set(team.map(({ group }) => group)).size;
    if (groups > 0) return { rows: team, doubt: groups > 1 ? `could be any of ${groups} groups` : undefined };
    // An ID is never overruled by a name: two students can share a name. But one system's IDs mean nothing in the other.
    if (id === undefined || layout !== system) return ofOne(byName(foldName(student)));
    const claim = ofOne(byId(id));
    if (claim.doubt !== undefined || system === "canvas" || mayBeNamed(claim.rows[0]!, student)) return claim;
    return {
      rows: [],
      doubt: `has the number ${id}, but that participant is ${claim.rows[0]!.name}, and no group has its name`,
    };
  };
}

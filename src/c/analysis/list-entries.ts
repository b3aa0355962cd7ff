// What lazy initialisation knows of a LIST_ENTRY: the list is well formed, so `entry->Flink->Blink` is `entry`, and so
// is `entry->Blink->Flink`. Without that, RemoveEntryList would write to neighbours that the path has never met.
import { giveUp } from "../../paths/route.js";
import type { Memory } from "./memory.js";
import type { PathCondition } from "./path-condition.js";
import { FROM_THE_START } from "./region.js";
import { keyOf, plus, POINTER_BYTES, type Unknown, type Value } from "./values.js";

export type Link = "Flink" | "Blink";

const OFFSET: Record<Link, number> = { Flink: 0, Blink: POINTER_BYTES };
const OPPOSITE: Record<Link, Link> = { Flink: "Blink", Blink: "Flink" };

export class ListEntries {
  /** The entries that were found through a link, and have been given their link back. */
  private readonly linked = new Set<Unknown>();
  /** The pointers that were compared with the address that they were read from, as in `Queue.Flink != &Queue`. */
  private readonly firstEntries = new Set<Unknown>();

  constructor(
    private readonly condition: PathCondition,
    private readonly memory: Memory,
  ) {}

  noteComparison(pointer: Value, other: Value): void {
    const { unknown } = pointer;
    if (unknown?.kind !== "input" || !unknown.source) return;
    if (keyOf(unknown.source) === keyOf(other)) this.firstEntries.add(unknown);
  }

  private linkBack(entry: Unknown, link: Link, neighbour: Value): void {
    this.linked.add(entry);
    const times = { writtenAt: FROM_THE_START, usedAt: FROM_THE_START };
    this.memory.regionOf(entry).put({ offset: OFFSET[link], size: POINTER_BYTES, value: neighbour, ...times });
  }

  /**
   * Clang folds the address of a global's field into a constant, so nothing says that `Queue.Flink` reads a link.
   * When the Blink of what it gave is needed, only the way in which the code has used it can tell.
   */
  private linkBackToGlobal({ unknown, offset }: Value): void {
    if (unknown?.kind !== "input" || offset !== BigInt(OFFSET.Blink)) return;
    if (unknown.source?.unknown.kind !== "global" || this.linked.has(unknown)) return;
    if (!this.firstEntries.has(unknown)) giveUp();
    this.linkBack(unknown, "Blink", unknown.source);
  }

  /** Reads a link of an entry. */
  load(pointer: Value, link: Link): Value {
    const { memory } = this;
    const slot = this.condition.resolve(pointer);
    if (link === "Blink" && !memory.peek(slot, POINTER_BYTES)) this.linkBackToGlobal(slot);
    const isFirstRead = !memory.peek(slot, POINTER_BYTES);
    const value = memory.load(slot, POINTER_BYTES);
    if (isFirstRead && value.unknown?.kind === "input")
      this.linkBack(value.unknown, OPPOSITE[link], plus(slot, -OFFSET[link]));
    return value;
  }
}

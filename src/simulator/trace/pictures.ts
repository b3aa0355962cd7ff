// Draws each module's queue as a log has it so far.
import type { DrawnList, QueueDrawing } from "../../results/types.js";
import type { Event, Pointer } from "../log/events.js";
import { fold, pointerLabel } from "../log/words.js";
import { listName } from "../scenario/scenario.js";

interface ListPicture {
  isMatch: boolean;
  /** `gone` is anywhere that a drawing does not show. */
  place: "filter" | "below" | "gone";
  next: Pointer;
}

interface ModulePicture {
  /** Undefined for a whole filter, whose queues are hidden. */
  queue: Record<"Head" | "Tail", Pointer> | undefined;
  lists: number[];
  /** The last drawing that was shown, as text. */
  shown: string | undefined;
}

export class Pictures {
  private readonly lists: ListPicture[] = [];
  private readonly modules: ModulePicture[] = [];

  get listCount(): number {
    return this.lists.length;
  }

  /** Takes in the next event of the log. Only these few move a list. */
  add(event: Event): void {
    if (event.type === "module-created") {
      const queue = event.hasQueue ? { Head: null, Tail: null } : undefined;
      this.modules[event.module] = { queue, lists: [], shown: undefined };
    } else if (event.type === "list-created") {
      this.lists[event.list] = { isMatch: event.isMatch, place: "filter", next: null };
      this.modules[event.module]!.lists.push(event.list);
    } else if (event.type === "id-written") {
      this.lists[event.list]!.isMatch = event.isMatch;
    } else if (event.type === "next-written") {
      this.lists[event.list]!.next = event.next;
    } else if (event.type === "given-up") {
      this.lists[event.list]!.place = event.to === "below" ? "below" : "gone";
    } else if (event.type === "completed-below") {
      for (const list of event.lists) this.lists[list]!.place = event.reachesFilter ? "filter" : "gone";
    } else {
      this.addOfQueue(event);
    }
  }

  /** The drawing of the first module that has changed since it was last shown. */
  takeChanged(): QueueDrawing | undefined {
    for (const [index, module] of this.modules.entries()) {
      if (module.lists.length === 0 && !module.queue) continue;
      const drawing = this.draw(module, index + 1);
      const text = JSON.stringify(drawing);
      if (module.shown === text) continue;
      module.shown = text;
      return drawing;
    }
    return undefined;
  }

  /** The lists that are in a lone handler's queues, each from its head. */
  queued(): number[] {
    return this.modules.flatMap(({ queue }) => (queue ? this.follow(queue.Head).chain : []));
  }

  private setPointer(module: number, field: "Head" | "Tail", value: Pointer): void {
    const { queue } = this.modules[module]!;
    if (queue) queue[field] = value;
  }

  private addOfQueue(event: Event): void {
    if (event.type === "queue-written") this.setPointer(event.module, event.field, event.value);
    else if (event.type === "queued") this.append(event.module, event.lists, event.after);
    else if (event.type === "head-taken") this.takeHead(event.module, event.list);
  }

  private append(module: number, lists: number[], tail: number | undefined): void {
    let last = tail;
    for (const list of lists) {
      if (last === undefined) this.setPointer(module, "Head", list);
      else this.lists[last]!.next = list;
      this.setPointer(module, "Tail", list);
      last = list;
    }
  }

  private takeHead(module: number, list: number): void {
    const taken = this.lists[list]!;
    this.setPointer(module, "Head", taken.next);
    if (taken.next === null) this.setPointer(module, "Tail", null);
    taken.next = null;
  }

  /** The lists that can be reached from a pointer, each once, and the pointer at which they end. */
  private follow(head: Pointer): { chain: number[]; end: Pointer } {
    const met = new Set<number>();
    let end = head;
    while (typeof end === "number" && !met.has(end)) {
      met.add(end);
      end = this.lists[end]!.next;
    }
    return { chain: [...met], end };
  }

  private drawRow(lists: number[]): DrawnList[] {
    return fold(lists).map((item) =>
      typeof item === "number" ? { name: listName(item), match: this.lists[item]!.isMatch } : item,
    );
  }

  private draw({ queue, lists }: ModulePicture, module: number): QueueDrawing {
    if (queue) {
      const { chain, end } = this.follow(queue.Head);
      return {
        kind: "linked",
        module,
        chain: this.drawRow(chain),
        end: pointerLabel(end),
        tail: pointerLabel(queue.Tail),
      };
    }
    const at = (place: ListPicture["place"]): DrawnList[] =>
      this.drawRow(lists.filter((list) => this.lists[list]!.place === place));
    return { kind: "held", module, held: at("filter"), below: at("below") };
  }
}

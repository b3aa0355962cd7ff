// The context of a lone handler, FILTER_MODULE, as C's memory. Head and Tail are the model's.
import type { Handover } from "../../simulator/model/doubts.js";
import { revealLevel } from "../../simulator/model/irql.js";
import type { StandardContext } from "../../simulator/play/lone.js";
import { MODULE } from "../layout.js";
import { Block } from "./block.js";
import { Opaque } from "./opaque.js";
import { read, toModel, unlessChanged, write, type Fields, type Overlay } from "./overlays.js";
import { inside, type Pointer, type Word } from "./pointer.js";
import { running } from "./running.js";

const QUEUE_FIELDS: Fields = [
  [MODULE.Head, 8],
  [MODULE.Tail, 8],
];

export class LoneContext extends Opaque implements Overlay {
  declare inner: Record<number, Pointer> | undefined;
  private readonly plain = new Block(MODULE.size, "kernel", "The context", 0);
  /** How often the IRQL that Lock saved has been read since it was last written. */
  private readsOfLevel = 0;
  /** By the offset of Head or Tail: the outside call that may have changed it since the driver last wrote it. */
  private changedBy: Map<number, Handover> | undefined = undefined;

  constructor(readonly model: StandardContext) {
    super();
    this.plain.poke(MODULE.FilterHandle, 8, model.FilterHandle);
  }

  describe(): string {
    return "the context";
  }

  parts(): unknown[] {
    return [];
  }

  /** Outside code may change Head and Tail. Returns the lists that it finds through them. */
  handTo(handover: Handover): Word[] {
    this.changedBy = new Map(QUEUE_FIELDS.map(([offset]) => [offset, handover]));
    const queued = running.world.scheduler.running.module?.queue?.members() ?? [];
    return queued.map(({ view }) => view);
  }

  memory(): Block {
    return this.plain;
  }

  get(offset: number): Word {
    const end = (offset === MODULE.Head ? this.model.SendQueue.Head : this.model.SendQueue.Tail) ?? 0;
    return this.changedBy ? unlessChanged(this.changedBy.get(offset), end) : end;
  }

  set(offset: number, value: Word): void {
    if (offset === MODULE.Head) this.model.SendQueue.Head = toModel(value);
    else this.model.SendQueue.Tail = toModel(value);
    this.changedBy?.delete(offset);
  }

  word(offset: number, site: number): Word {
    running.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) return this.get(offset);
    this.noteRead(offset, 8);
    return offset === MODULE.FilterHandle ? this.plain.word(offset, site) : read(this, QUEUE_FIELDS, offset, 8, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    running.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) return this.set(offset, value);
    this.noteWrite(offset, 8);
    write(this, QUEUE_FIELDS, offset, 8, value, site);
  }

  small(offset: number, size: number, site: number): Word {
    running.probe.at = site;
    this.noteRead(offset, size);
    return offset + size <= MODULE.Head
      ? this.plain.small(offset, size, site)
      : read(this, QUEUE_FIELDS, offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    running.probe.at = site;
    this.noteWrite(offset, size);
    if (offset + size <= MODULE.Head) this.plain.setSmall(offset, size, value, site);
    else write(this, QUEUE_FIELDS, offset, size, value, site);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }

  /** A release reads the saved level once. Any further read is the driver's, of memory that every processor writes. */
  private noteRead(offset: number, size: number): void {
    if (offset > MODULE.OldIrql || offset + size <= MODULE.OldIrql) return;
    this.readsOfLevel++;
    if (this.readsOfLevel === 1) return;
    revealLevel(running.world);
    running.world.stage.traits.keepsState = true;
  }

  /** An acquire writes the saved level. Whatever else is written outside the queue is state of the driver's. */
  private noteWrite(offset: number, size: number): void {
    if (offset === MODULE.OldIrql && size === 1) this.readsOfLevel = 0;
    else if (offset < MODULE.Head) running.world.stage.traits.keepsState = true;
  }
}

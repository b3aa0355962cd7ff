// The objects that C shares with the model: a list, and a lone handler's context. A few fields of each are the model's,
// and the rest is plain memory.
import type { Nbl } from "../../simulator/model/lists.js";
import { NblView, readId, readIdDirectly, writeId } from "../../simulator/model/nbl-view.js";
import type { StandardContext } from "../../simulator/play/lone.js";
import { LIST, MODULE } from "../layout.js";
import { Block } from "./block.js";
import { bitsOf, fromBits } from "./numbers.js";
import { Opaque } from "./opaque.js";
import { inside, through, type Pointer, type Target, type Word } from "./pointer.js";
import { running } from "./running.js";
import { definite } from "./stray.js";
import { noteWrite } from "./writes.js";

/** The model's fields: where each lies, and its size. */
type Fields = [offset: number, size: number][];

interface Overlay extends Target {
  memory(): Block;
  get(offset: number): Word;
  set(offset: number, value: Word): void;
}

function toModel(word: Word): unknown {
  return word === 0 ? null : definite(word);
}

export function idToModel(word: Word): unknown {
  return typeof word === "number" && word !== 0 ? bitsOf(word) : toModel(word);
}

export function idFromModel(id: unknown): Word {
  return typeof id === "bigint" && (id < 2n ** 53n || id >= 0xff00n << 48n) ? fromBits(id) : (id ?? 0);
}

function overlapping(fields: Fields, offset: number, size: number): Fields {
  return fields.filter(([at, length]) => at < offset + size && offset < at + length);
}

/** A read of any size, anywhere. The model's fields that it overlaps are first copied to the plain memory. */
function read(overlay: Overlay, fields: Fields, offset: number, size: number, site: number): Word {
  const memory = overlay.memory();
  for (const [at, length] of overlapping(fields, offset, size)) memory.poke(at, length, overlay.get(at));
  return size === 8 ? memory.word(offset, site) : memory.small(offset, size, site);
}

/** A write of any size, anywhere. It goes to the plain memory, and from there to the model's fields that it overlaps. */
function write(overlay: Overlay, fields: Fields, offset: number, size: number, value: Word, site: number): void {
  const memory = overlay.memory();
  const met = overlapping(fields, offset, size);
  for (const [at, length] of met) {
    const isPartlyKept = at < offset || at + length > offset + size;
    if (isPartlyKept) memory.poke(at, length, overlay.get(at));
  }
  if (size === 8) memory.setWord(offset, value, site);
  else memory.setSmall(offset, size, value, site);
  for (const [at, length] of met) overlay.set(at, memory.peek(at, length));
}

const LIST_FIELDS: Fields = [
  [LIST.Next, 8],
  [LIST.SourceHandle, 8],
  [LIST.Status, 4],
  [LIST.CancelId, 8],
];

export class List extends NblView implements Overlay {
  declare inner: Record<number, Pointer> | undefined;
  /** The getter has given the address of its ID. */
  declare isGotten: boolean | undefined;
  /** It came from a pool that all the modules share. */
  declare isDriverWide: boolean | undefined;
  declare private plain: Block | undefined;
  declare private hasPacket: boolean | undefined;

  /** No C can name a field of a JavaScript object, so the record needs no hiding here. */
  constructor(readonly nbl: Nbl) {
    super(nbl);
  }

  memory(): Block {
    running.world.lists.touch(this.nbl, "touch");
    this.plain ??= new Block(LIST.size, "kernel", "A list", 0);
    return this.plain;
  }

  get(offset: number): Word {
    if (offset === LIST.Next) return this.word(offset, running.probe.at);
    if (offset === LIST.Status) return (this.Status as number) | 0;
    if (offset === LIST.SourceHandle) return this.SourceHandle ?? 0;
    return idFromModel(this.isGotten ? readId(this.nbl) : readIdDirectly(this.nbl));
  }

  set(offset: number, value: Word): void {
    if (offset === LIST.Next) this.setWord(offset, value, running.probe.at);
    else if (offset === LIST.Status) this.Status = (definite(value) as number) >>> 0;
    else if (offset === LIST.SourceHandle) this.SourceHandle = toModel(value);
    else writeId(this.nbl, idToModel(value));
  }

  word(offset: number, site: number): Word {
    const { probe } = running;
    probe.at = site;
    if (offset === LIST.Next) {
      if (probe.reading) running.world.memory.noteUse(this, "Next");
      return this.Next ?? 0;
    }
    if (offset === LIST.FirstNetBuffer && !this.hasPacket && !this.nbl.isOwn) {
      this.hasPacket = true;
      this.memory().poke(offset, 8, running.makePacket());
    }
    return read(this, LIST_FIELDS, offset, 8, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    const { probe } = running;
    probe.at = site;
    if (offset === LIST.FirstNetBuffer) this.hasPacket = true;
    if (offset !== LIST.Next) return write(this, LIST_FIELDS, offset, 8, value, site);
    if (probe.writing) noteWrite(site, this, "Next", this.nbl.next, value);
    this.Next = value === 0 ? null : definite(value);
  }

  small(offset: number, size: number, site: number): Word {
    running.probe.at = site;
    return read(this, LIST_FIELDS, offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    running.probe.at = site;
    if (offset === LIST.Status && size === 4) this.set(offset, value);
    else write(this, LIST_FIELDS, offset, size, value, site);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }
}

const QUEUE_FIELDS: Fields = [
  [MODULE.Head, 8],
  [MODULE.Tail, 8],
];

export class LoneContext extends Opaque implements Overlay {
  declare inner: Record<number, Pointer> | undefined;
  private readonly plain = new Block(MODULE.size, "kernel", "The context", 0);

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

  memory(): Block {
    return this.plain;
  }

  get(offset: number): Word {
    return (offset === MODULE.Head ? this.model.SendQueue.Head : this.model.SendQueue.Tail) ?? 0;
  }

  set(offset: number, value: Word): void {
    if (offset === MODULE.Head) this.model.SendQueue.Head = toModel(value);
    else this.model.SendQueue.Tail = toModel(value);
  }

  word(offset: number, site: number): Word {
    running.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) return this.get(offset);
    return offset === MODULE.FilterHandle ? this.plain.word(offset, site) : read(this, QUEUE_FIELDS, offset, 8, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    running.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) this.set(offset, value);
    else write(this, QUEUE_FIELDS, offset, 8, value, site);
  }

  small(offset: number, size: number, site: number): Word {
    running.probe.at = site;
    return offset + size <= MODULE.Head
      ? this.plain.small(offset, size, site)
      : read(this, QUEUE_FIELDS, offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    running.probe.at = site;
    if (offset + size <= MODULE.Head) this.plain.setSmall(offset, size, value, site);
    else write(this, QUEUE_FIELDS, offset, size, value, site);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }
}

/** The getter, where its result is read at once. */
export function getId(list: Word, site: number): Word {
  if (!(list instanceof List)) return through(list).word(LIST.CancelId, site);
  running.probe.at = site;
  return idFromModel(readId(list.nbl));
}

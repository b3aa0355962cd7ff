// An overlay is an object that C shares with the model. A few of its fields are the model's, and the rest is plain memory.
// The list is one, and a lone handler's context is the other.
import { doubtsOf, type Handover } from "../../simulator/model/doubts.js";
import type { Nbl } from "../../simulator/model/lists.js";
import { NblView, readId, readIdDirectly, writeId } from "../../simulator/model/nbl-view.js";
import { LIST } from "../layout.js";
import { Block } from "./block.js";
import { bitsOf, fromBits } from "./numbers.js";
import { inside, through, type Pointer, type Target, type Word } from "./pointer.js";
import { running } from "./running.js";
import { definite, Guess } from "./stray.js";
import { noteWrite } from "./writes.js";

/** The model's fields: where each lies, and its size. */
export type Fields = [offset: number, size: number][];

export interface Overlay extends Target {
  memory(): Block;
  get(offset: number): Word;
  set(offset: number, value: Word): void;
}

export function toModel(word: Word): unknown {
  return word === 0 ? null : definite(word);
}

export function idToModel(word: Word): unknown {
  return typeof word === "number" && word !== 0 ? bitsOf(word) : toModel(word);
}

export function idFromModel(id: unknown): Word {
  return typeof id === "bigint" && (id < 2n ** 53n || id >= 0xff00n << 48n) ? fromBits(id) : (id ?? 0);
}

/** A field of the model's, or a guess if outside code may have changed it. */
export function unlessChanged(handover: Handover | undefined, value: Word): Word {
  return handover ? new Guess(handover.callee, false) : value;
}

function overlapping(fields: Fields, offset: number, size: number): Fields {
  return fields.filter(([at, length]) => at < offset + size && offset < at + length);
}

/** A read of any size, anywhere. The model's fields that it overlaps are first copied to the plain memory. */
export function read(overlay: Overlay, fields: Fields, offset: number, size: number, site: number): Word {
  const memory = overlay.memory();
  for (const [at, length] of overlapping(fields, offset, size)) memory.poke(at, length, overlay.get(at));
  return size === 8 ? memory.word(offset, site) : memory.small(offset, size, site);
}

/** A write of any size, anywhere. It goes to the plain memory, and from there to the model's fields that it overlaps. */
export function write(overlay: Overlay, fields: Fields, offset: number, size: number, value: Word, site: number): void {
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
    return this.ownMemory();
  }

  /** What the model does not keep of it. To ask for this is no use of the list. */
  ownMemory(): Block {
    this.plain ??= new Block(LIST.size, "kernel", "A list", 0);
    return this.plain;
  }

  get(offset: number): Word {
    if (offset === LIST.Next) return this.word(offset, running.probe.at);
    if (offset === LIST.Status) return unlessChanged(this.nbl.statusChangedBy, (this.Status as number) | 0);
    if (offset === LIST.SourceHandle) return this.SourceHandle ?? 0;
    return idFromModel(this.isGotten ? readId(this.nbl) : readIdDirectly(this.nbl));
  }

  set(offset: number, value: Word): void {
    if (offset === LIST.Next) this.setWord(offset, value, running.probe.at);
    else if (offset === LIST.Status) this.setStatus(value);
    else if (offset === LIST.SourceHandle) this.SourceHandle = toModel(value);
    else writeId(this.nbl, idToModel(value));
  }

  word(offset: number, site: number): Word {
    const { probe } = running;
    probe.at = site;
    if (offset === LIST.Next) {
      if (probe.reading) running.world.memory.noteUse(this, "Next");
      const next = this.Next ?? 0;
      return this.nbl.linkChangedBy ? unlessChanged(this.nbl.linkChangedBy, next) : next;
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
    if (this.nbl.linkChangedBy) this.nbl.linkChangedBy = undefined;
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

  private setStatus(value: Word): void {
    const { nbl } = this;
    if (value instanceof Guess) {
      running.world.lists.touch(nbl, "status");
      doubtsOf(running.world).guessStatus(nbl, { callee: value.source, site: running.probe.at });
      return;
    }
    this.Status = (value as number) >>> 0;
    if (nbl.statusChangedBy) nbl.statusChangedBy = undefined;
  }
}

/** The getter, where its result is read at once. */
export function getId(list: Word, site: number): Word {
  if (!(list instanceof List)) return through(list).word(LIST.CancelId, site);
  running.probe.at = site;
  return idFromModel(readId(list.nbl));
}

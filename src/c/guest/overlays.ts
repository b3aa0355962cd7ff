// The objects that C shares with the model: a list, and a lone handler's context. A few fields of each are the model's,
// and the rest is plain memory.
import { fault } from "../../simulator/model/faults.js";
import { nblOf, NblView, readId, writeId } from "../../simulator/model/nbl.js";
import { Opaque } from "../../simulator/model/opaque.js";
import { touch } from "../../simulator/model/ownership.js";
import type { QueueView } from "../../simulator/model/send-queue.js";
import { LIST, MODULE } from "../layout.js";
import { Block } from "./block.js";
import { bitsOf, fromBits } from "./numbers.js";
import { inside, through, type Pointer, type Target, type Word } from "./pointer.js";
import { scene } from "./scene.js";
import { known } from "./stray.js";

/** The model's fields: where each lies, and its size. */
type Fields = [offset: number, size: number][];

interface Overlay extends Target {
  memory(): Block;
  get(offset: number): Word;
  set(offset: number, value: Word): void;
}

function toModel(word: Word): unknown {
  return word === 0 ? null : known(word);
}

export function idToModel(word: Word): unknown {
  return typeof word === "number" && word !== 0 ? bitsOf(word) : toModel(word);
}

export function idFromModel(id: unknown): Word {
  return typeof id === "bigint" && (id < 2n ** 53n || id >= 0xff00n << 48n) ? fromBits(id) : (id ?? 0);
}

/** Any access at all. The fields that it overlaps are copied to the plain memory for it, and back if it writes. */
function access(overlay: Overlay, fields: Fields, offset: number, size: number, site: number, value?: Word): Word {
  const memory = overlay.memory();
  const met = fields.filter(([at, length]) => at < offset + size && offset < at + length);
  for (const [at, length] of met)
    if (value === undefined || at < offset || at + length > offset + size) memory.poke(at, length, overlay.get(at));
  if (value === undefined) return size === 8 ? memory.word(offset, site) : memory.small(offset, size, site);
  if (size === 8) memory.setWord(offset, value, site);
  else memory.setSmall(offset, size, value, site);
  for (const [at, length] of met) overlay.set(at, memory.peek(at, length));
  return value;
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

  memory(): Block {
    touch(nblOf(this)!);
    return (this.plain ??= new Block(LIST.size, "kernel", "A list", 0));
  }

  get(offset: number): Word {
    if (offset === LIST.Next) return this.word(offset, scene.probe.at);
    if (offset === LIST.Status) return (this.Status as number) | 0;
    if (offset === LIST.SourceHandle) return this.SourceHandle ?? 0;
    if (!this.isGotten && scene.world.call?.role === "cancel") fault(scene.world, "direct-read", scene.probe.at);
    return idFromModel(readId(nblOf(this)!));
  }

  set(offset: number, value: Word): void {
    if (offset === LIST.Next) this.setWord(offset, value, scene.probe.at);
    else if (offset === LIST.Status) this.Status = (known(value) as number) >>> 0;
    else if (offset === LIST.SourceHandle) this.SourceHandle = toModel(value);
    else writeId(nblOf(this)!, idToModel(value));
  }

  word(offset: number, site: number): Word {
    const { probe } = scene;
    probe.at = site;
    if (offset === 0) {
      if (probe.reading) probe.read(this, "Next");
      return this.Next ?? 0;
    }
    if (offset === LIST.FirstNetBuffer && !this.hasPacket && !nblOf(this)!.own) {
      this.hasPacket = true;
      this.memory().poke(offset, 8, scene.makePacket!());
    }
    return access(this, LIST_FIELDS, offset, 8, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    const { probe } = scene;
    probe.at = site;
    if (offset === LIST.FirstNetBuffer) this.hasPacket = true;
    if (offset !== 0) return void access(this, LIST_FIELDS, offset, 8, site, value);
    if (probe.writing) probe.write(site, this, "Next", value);
    this.Next = value === 0 ? null : known(value);
  }

  small(offset: number, size: number, site: number): Word {
    scene.probe.at = site;
    return access(this, LIST_FIELDS, offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    scene.probe.at = site;
    if (offset === LIST.Status && size === 4) this.set(offset, value);
    else access(this, LIST_FIELDS, offset, size, site, value);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }
}

const QUEUE_FIELDS: Fields = [
  [MODULE.Head, 8],
  [MODULE.Tail, 8],
];

/** The standard context, as the model makes it. */
export interface ModelContext {
  FilterHandle: object;
  Lock: object;
  SendQueue: QueueView;
}

export class LoneContext extends Opaque implements Overlay {
  declare inner: Record<number, Pointer> | undefined;
  private readonly plain = new Block(MODULE.size, "kernel", "The context", 0);

  constructor(readonly model: ModelContext) {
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
    scene.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) return this.get(offset);
    return offset === MODULE.FilterHandle ? this.plain.word(offset, site) : access(this, QUEUE_FIELDS, offset, 8, site);
  }

  setWord(offset: number, value: Word, site: number): void {
    scene.probe.at = site;
    if (offset === MODULE.Head || offset === MODULE.Tail) this.set(offset, value);
    else access(this, QUEUE_FIELDS, offset, 8, site, value);
  }

  small(offset: number, size: number, site: number): Word {
    scene.probe.at = site;
    return offset + size <= MODULE.Head
      ? this.plain.small(offset, size, site)
      : access(this, QUEUE_FIELDS, offset, size, site);
  }

  setSmall(offset: number, size: number, value: Word, site: number): void {
    scene.probe.at = site;
    if (offset + size <= MODULE.Head) this.plain.setSmall(offset, size, value, site);
    else access(this, QUEUE_FIELDS, offset, size, site, value);
  }

  plus(bytes: number): Word {
    return inside(this, bytes);
  }
}

/** The getter, where its result is read at once. */
export function getId(list: Word, site: number): Word {
  if (!(list instanceof List)) return through(list).word(LIST.CancelId, site);
  scene.probe.at = site;
  return idFromModel(readId(nblOf(list)!));
}

// The NBLs and a lone handler's SendQueue, whose field accesses are told to the path state.
import { ts } from "ts-morph";
import type { StandardQueue, TrackedList } from "../../../paths/lists.js";
import { giveUp } from "../../../paths/route.js";
import type { Match } from "../../../results/events.js";
import { toStatus } from "../../../results/status.js";
import { NDIS_STATUS_SUCCESS, NetBufferListCancelId } from "../../../shim/ndis.js";
import { placeOf } from "../../load/parsed.js";
import {
  ArrayObject,
  CancelId,
  Collection,
  Namespace,
  OrdinaryObject,
  Unknown,
  WatchedObject,
  type Property,
  type Value,
} from "../values.js";
import { SpinLock, type Kernel } from "./kernel.js";

/** Whether a value is the ID that is cancelled. */
export function matchOf(id: Value): Match {
  if (id instanceof Unknown) return "unknown";
  return id instanceof CancelId && id.matches ? "yes" : "no";
}

export class Nbl extends WatchedObject {
  next: Value = null;
  private status: Value = NDIS_STATUS_SUCCESS;
  private info: Namespace | undefined;

  constructor(
    private readonly kernel: Kernel,
    readonly tracked: TrackedList,
    private id: Value,
    private sourceHandle: Value,
  ) {
    super();
  }

  /** @param isDirect the code reads the slot itself, and not through the shim's getter. */
  readId(at: ts.Node, isDirect: boolean): Value {
    this.kernel.state.lists.readId(this.tracked, placeOf(at), isDirect);
    return this.id;
  }

  setId(id: Value): void {
    this.id = id;
    this.tracked.match = matchOf(id);
  }

  private readInfo(slot: string, at: ts.Node): Value {
    return slot === String(NetBufferListCancelId) ? this.readId(at, true) : giveUp();
  }

  /** A status is placed at the constant that it came from, though that may have passed through a helper's parameter. */
  private setStatus(status: Value, at: ts.Node): void {
    const written = ts.isBinaryExpression(at) ? at.right : at;
    // Too many constants are zero for the last one to be the source.
    const constant = status === NDIS_STATUS_SUCCESS ? undefined : this.kernel.constants.get(status);
    this.status = status;
    this.tracked.status = { value: toStatus(status), at: placeOf(constant ?? written) };
  }

  read(key: string, at: ts.Node): Value {
    this.kernel.state.lists.touch(this.tracked, placeOf(at));
    if (key === "Next") return this.next;
    if (key === "Status") return this.status;
    if (key === "SourceHandle") return this.sourceHandle;
    if (key !== "NetBufferListInfo") giveUp();
    this.info ??= new Namespace((slot, slotAt) => this.readInfo(slot, slotAt));
    return this.info;
  }

  override write(key: string, value: Value, at: ts.Node): void {
    this.kernel.state.lists.touch(this.tracked, placeOf(at));
    if (key === "Next") this.next = value;
    else if (key === "Status") this.setStatus(value, at);
    else if (key === "SourceHandle") this.sourceHandle = value;
    else giveUp();
  }
}

/** The NBLs that follow from a pointer, each once, and the value at which they end. */
export function followChain(head: Value): { lists: TrackedList[]; end: Value } {
  const lists: TrackedList[] = [];
  let end = head;
  while (end instanceof Nbl && !lists.includes(end.tracked)) {
    lists.push(end.tracked);
    end = end.next;
  }
  return { lists, end };
}

export class SendQueue extends WatchedObject implements StandardQueue {
  readonly lock = new SpinLock();
  private head: Value;
  private tail: Value;

  constructor(
    private readonly kernel: Kernel,
    nbls: Nbl[],
  ) {
    super();
    for (const [index, nbl] of nbls.entries()) nbl.next = nbls[index + 1] ?? null;
    this.head = nbls[0] ?? null;
    this.tail = nbls.at(-1) ?? null;
  }

  members(): TrackedList[] {
    return followChain(this.head).lists;
  }

  read(key: string): Value {
    if (key === "Head") return this.head;
    if (key === "Tail") return this.tail;
    return giveUp();
  }

  override write(key: string, value: Value, at: ts.Node): void {
    this.kernel.state.lists.writeQueue(placeOf(at));
    if (key === "Head") this.head = value;
    else if (key === "Tail") this.tail = value;
    else giveUp();
  }
}

/** What a value points at, other than through a closure or a getter. */
function partsOf(value: Property): Property[] {
  if (value instanceof OrdinaryObject) return [...value.properties.values(), ...(value.privateMembers?.values() ?? [])];
  if (value instanceof ArrayObject) return value.items;
  if (value instanceof Collection) return [...value.entries.values()].flat();
  if (value instanceof Nbl) return [value.next];
  return [];
}

/** The NBLs that a whole filter's context surely leads to. */
export function listsReachableFrom(context: Value): Set<TrackedList> {
  const reached = new Set<Property>([context]);
  const lists = new Set<TrackedList>();
  for (const value of reached) {
    if (value instanceof Nbl) lists.add(value.tracked);
    for (const part of partsOf(value)) reached.add(part);
  }
  return lists;
}

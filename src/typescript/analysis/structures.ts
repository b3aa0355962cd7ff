// The lists and the queue, as the analysis sees them.
import { ts } from "ts-morph";
import type { StandardQueue, TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import { toStatus } from "../../results/status.js";
import { NDIS_STATUS_SUCCESS, NetBufferListCancelId } from "../../shim/ndis.js";
import { placeOf } from "../load/parsed.js";
import { SpinLock, type Kernel } from "./kernel.js";
import { CancelId, List, Struct, Table, Watched, type Value } from "./values.js";

export class Nbl extends Watched {
  next: Value = null;
  private status: Value = NDIS_STATUS_SUCCESS;

  constructor(
    private readonly kernel: Kernel,
    readonly tracked: TrackedList,
    private id: Value,
    private source: Value = new Struct(),
  ) {
    super();
  }

  setId(id: Value): void {
    this.id = id;
    this.tracked.match = id instanceof CancelId && id.matches ? "yes" : "no";
  }

  private touch(at: ts.Node): void {
    this.kernel.account.lists.touch(this.tracked, placeOf(at));
  }

  readId(at: ts.Node, direct: boolean): Value {
    this.kernel.account.lists.readId(this.tracked, placeOf(at), direct);
    return this.id;
  }

  read(key: string, at: ts.Node): Value {
    this.touch(at);
    if (key === "Next") return this.next;
    if (key === "Status") return this.status;
    if (key === "SourceHandle") return this.source;
    return key === "NetBufferListInfo" ? new Info(this) : giveUp();
  }

  write(key: string, value: Value, at: ts.Node): void {
    this.touch(at);
    if (key === "Next") this.next = value;
    else if (key === "SourceHandle") this.source = value;
    else if (key === "Status") {
      const written = ts.isBinaryExpression(at) ? at.right : at;
      const constant = value === NDIS_STATUS_SUCCESS ? undefined : this.kernel.walker.constants.get(value);
      this.status = value;
      this.tracked.status = { value: toStatus(value), at: placeOf(constant ?? written) };
    } else giveUp();
  }
}

class Info extends Watched {
  constructor(private readonly nbl: Nbl) {
    super();
  }

  read(key: string, at: ts.Node): Value {
    return key === String(NetBufferListCancelId) ? this.nbl.readId(at, true) : giveUp();
  }

  write(): never {
    giveUp();
  }
}

/** The lists that follow from a pointer, each once, and the value at which they end. */
export function follow(head: Value): { lists: Nbl[]; end: Value } {
  const lists: Nbl[] = [];
  let end = head;
  for (; end instanceof Nbl && !lists.includes(end); end = end.next) lists.push(end);
  return { lists, end };
}

/** The structures that a value leads to through fields, collections and Next. */
export function reachableFrom(root: Value): Set<unknown> {
  const found = new Set<unknown>([root]);
  for (const value of found) {
    if (value instanceof Struct) for (const field of value.fields.values()) found.add(field);
    if (value instanceof List) for (const item of value.items) found.add(item);
    if (value instanceof Table) for (const [key, item] of value.entries.values()) found.add(key).add(item);
    if (value instanceof Nbl) found.add(value.next);
  }
  return found;
}

export class Queue extends Watched implements StandardQueue {
  readonly lock = new SpinLock();
  private head: Value;
  private tail: Value;

  constructor(
    private readonly kernel: Kernel,
    lists: Nbl[],
  ) {
    super();
    lists.forEach((nbl, i) => (nbl.next = lists[i + 1] ?? null));
    this.head = lists[0] ?? null;
    this.tail = lists.at(-1) ?? null;
  }

  members(): TrackedList[] {
    return follow(this.head).lists.map((nbl) => nbl.tracked);
  }

  read(key: string): Value {
    return key === "Head" ? this.head : key === "Tail" ? this.tail : giveUp();
  }

  write(key: string, value: Value, at: ts.Node): void {
    this.kernel.account.lists.writeQueue(placeOf(at));
    if (key === "Head") this.head = value;
    else if (key === "Tail") this.tail = value;
    else giveUp();
  }
}

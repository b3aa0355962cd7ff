// The NET_BUFFER_LISTs that a path meets, and where they lie. A lone handler's are all made with its entry state. In an
// unknown context they are initialised lazily: an address is a list once its ID is read, or it is handed to NDIS as
// one.
import { trackList, type TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import type { Place } from "../../results/faults.js";
import { LIST } from "../layout.js";
import type { CancelIds } from "./cancel-ids.js";
import type { Memory } from "./memory.js";
import type { PathCondition } from "./path-condition.js";
import { isWritten } from "./region.js";
import { isZero, plus, POINTER_BYTES, type Address, type Unknown, type Value } from "./values.js";

/** A path that meets more is going round a queue whose end it cannot find. */
const MAX_LISTS = 12;
const LIST_BYTES = BigInt(LIST.size);

export interface List {
  /** What the path state knows of it. */
  tracked: TrackedList;
  address: Address;
  /** The bits of its ID that have been found equal to those of CancelId. */
  equalBits: bigint;
  /** Where its ID was last read. */
  idReadAt: Place | undefined;
  /** Its ID has gone where the analysis does not follow. */
  hasUntrackedId: boolean;
}

export class Lists {
  readonly all: List[] = [];

  constructor(
    private readonly condition: PathCondition,
    private readonly memory: Memory,
    private readonly ids: CancelIds,
    private readonly isLone: boolean,
  ) {}

  add(pointer: Value, tracked: TrackedList): List {
    if (this.all.length >= MAX_LISTS) giveUp();
    const address = this.memory.pin(pointer);
    const list: List = {
      tracked,
      address,
      equalBits: 0n,
      idReadAt: undefined,
      hasUntrackedId: false,
    };
    this.all.push(list);
    const idSlot = plus(address, LIST.CancelId);
    const cell = this.memory.peek(idSlot, POINTER_BYTES);
    const hasId = tracked.own || (cell !== undefined && isWritten(cell));
    if (!hasId) this.memory.store(idSlot, POINTER_BYTES, this.ids.create(list));
    return list;
  }

  /** Whether any list lies in the memory that an unknown points at. */
  lieAt(unknown: Unknown): boolean {
    return this.all.some(({ address }) => address.unknown === unknown);
  }

  /** The list that a pointer points into, as `&nbl->Status` does. */
  containing(pointer: Value): List | undefined {
    const { unknown, offset } = this.condition.resolve(pointer);
    return this.all.find(
      ({ address }) => address.unknown === unknown && offset >= address.offset && offset < address.offset + LIST_BYTES,
    );
  }

  /** The list at a pointer that the code uses as one. */
  at(pointer: Value): List {
    const list = this.containing(pointer);
    if (!list) {
      if (this.isLone) giveUp();
      return this.add(pointer, trackList("unknown", false));
    }
    if (list.address.offset !== this.condition.resolve(pointer).offset) giveUp();
    return list;
  }

  /**
   * A list's Next. Undefined where that leads into a part of an unknown context that the path has not seen as a list.
   */
  private linkFrom({ address }: List): Value | undefined {
    const slot = plus(address, LIST.Next);
    if (this.isLone) return this.condition.resolve(this.memory.load(slot, POINTER_BYTES));
    const cell = this.memory.peek(slot, POINTER_BYTES);
    if (!cell) return undefined;
    const link = this.condition.resolve(cell.value);
    return link.unknown && !this.containing(link) ? undefined : link;
  }

  /** The lists of a chain, as far as the path has seen. Undefined if it runs in a circle, or into something else. */
  chainFrom(head: Value): List[] | undefined {
    const chain: List[] = [];
    let link: Value | undefined = this.condition.resolve(head);
    while (link && !isZero(link)) {
      if (!link.unknown) return undefined;
      const list = this.at(link);
      if (chain.includes(list)) return undefined;
      chain.push(list);
      link = this.linkFrom(list);
    }
    return chain;
  }
}

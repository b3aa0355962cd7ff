// The lists that a path meets, and what it learns of their IDs. An address is a list once it is used as one.
import type { PathState } from "../../paths/path-state.js";
import { trackList, type TrackedList } from "../../paths/lists.js";
import { giveUp } from "../../paths/route.js";
import type { Place } from "../../results/faults.js";
import { wrap } from "../ir/arithmetic.js";
import { LIST } from "../layout.js";
import type { Choose, Facts } from "./facts.js";
import type { Memory } from "./memory.js";
import { moved, rootOf, valueAt, valueOf, type Unknown, type Unknowns, type Value } from "./values.js";

export interface List {
  tracked: TrackedList;
  address: Value;
  /** The bits of its ID that are known to be those of CancelId. */
  same: bigint;
  readAt: Place | undefined;
  /** Outside code has had it. */
  isOutOfSight: boolean;
  /** Its ID has gone into something that is not followed. */
  isIdLost: boolean;
}

const ALL_BITS = (1n << 64n) - 1n;
/** A path that meets more is going round a queue whose end it cannot find. */
const MAX_LISTS = 12;

/** The bits of its root on which a value depends. */
function bitsIn(value: Value, bits: number): bigint {
  let found = 0n;
  for (let bit = 1n; bit <= ALL_BITS; bit <<= 1n)
    if (wrap(bits, valueAt(value, bit)) !== wrap(bits, valueAt(value, 0n))) found |= bit;
  return found;
}

export class Lists {
  readonly all: List[] = [];
  readonly cancelId: Unknown;
  /** The list whose ID an unknown is, or whose ID less CancelId. */
  private readonly ids = new Map<Unknown, List>();
  private readonly differences = new Map<Unknown, List>();

  /** @param areKnown the scene has made all the lists that there are. */
  constructor(
    private readonly account: PathState,
    private readonly unknowns: Unknowns,
    private readonly facts: Facts,
    private readonly memory: Memory,
    private readonly areKnown: boolean,
  ) {
    this.cancelId = unknowns.get("CancelId", { isGuess: true });
  }

  add(address: Value, tracked: TrackedList): List {
    if (this.all.length >= MAX_LISTS) giveUp();
    const list: List = {
      tracked,
      address: this.facts.resolve(address),
      same: 0n,
      readAt: undefined,
      isOutOfSight: false,
      isIdLost: false,
    };
    this.all.push(list);
    this.memory.settle(address);
    list.address.unknown!.isList = true;
    const slot = moved(address, LIST.CancelId);
    if (!tracked.own && !this.memory.peek(slot)?.isWritten) {
      const id = this.unknowns.get(`ID ${list.address.unknown!.key} ${list.address.offset}`, { isGuess: true });
      this.ids.set(id, list);
      this.memory.store(slot, 8, valueOf(id));
    }
    return list;
  }

  /** The list that an address lies in. */
  around(address: Value): List | undefined {
    const { unknown, offset } = this.facts.resolve(address);
    return this.all.find(
      (list) =>
        list.address.unknown === unknown &&
        offset >= list.address.offset &&
        offset < list.address.offset + BigInt(LIST.size),
    );
  }

  at(address: Value): List {
    const list = this.around(address);
    if (list) return list.address.offset === this.facts.resolve(address).offset ? list : giveUp();
    return this.areKnown || !this.facts.resolve(address).unknown
      ? giveUp()
      : this.add(address, trackList("unknown", false));
  }

  /** The lists of a chain, as far as the path knows them. Undefined if it runs in a circle, or into something else. */
  chain(head: Value): List[] | undefined {
    const lists: List[] = [];
    for (let next: Value | undefined = this.facts.resolve(head); next;) {
      if (!next.unknown) return next.offset === 0n ? lists : undefined;
      if (lists.length > 0 && !this.areKnown && !this.around(next)) break;
      const list = this.at(next);
      if (lists.includes(list)) return undefined;
      lists.push(list);
      const link: Value | undefined = this.areKnown ? this.memory.load(next, 8) : this.memory.peek(next)?.value;
      next = link && this.facts.resolve(link);
    }
    return lists;
  }

  isId(value: Value): boolean {
    const root = rootOf(value);
    return root !== undefined && (root === this.cancelId || this.ids.has(root) || this.differences.has(root));
  }

  /** The list whose ID is in one of two values, if CancelId is in the other, worked on in the same way. */
  private paired(a: Value, b: Value): List | undefined {
    const isAlike = a.offset === b.offset && a.unknown?.derived?.shape === b.unknown?.derived?.shape;
    const [cancel, own] = rootOf(a) === this.cancelId ? [a, b] : [b, a];
    return isAlike && rootOf(cancel) === this.cancelId ? this.ids.get(rootOf(own)!) : undefined;
  }

  /** Two values, of which one or both hold an ID, go into one. */
  combine(a: Value, b: Value, isDifference: boolean): Value {
    const list = isDifference && !a.unknown?.derived ? this.paired(a, b) : undefined;
    this.account.useCancelId();
    if (!list) return this.loseSightOf(a, b);
    const difference = this.unknowns.get(`${rootOf(a)!.key}^${rootOf(b)!.key}`, { isGuess: true });
    this.differences.set(difference, list);
    return valueOf(difference);
  }

  loseSightOf(...values: Value[]): Value {
    for (const value of values) {
      const list = this.ids.get(rootOf(value)!) ?? this.differences.get(rootOf(value)!);
      if (list) list.isIdLost = true;
    }
    return this.unknowns.guess();
  }

  /** Whether two values are equal, if that is a question of whether a list is a match. */
  areEqual(a: Value, b: Value, bits: number, choose: Choose): boolean | undefined {
    const [value, other] = a.unknown ? [a, b] : [b, a];
    const isZero = !other.unknown && other.offset === 0n;
    const isWhole = bits === 64 && !value.unknown!.derived && value.offset === 0n;
    if (isZero && isWhole && value.unknown === this.cancelId) return false;
    const owner = isZero && isWhole ? this.ids.get(value.unknown!) : undefined;
    if (owner)
      return (
        owner.tracked.match !== "yes" &&
        !this.areKnown &&
        !choose(`has ${value.unknown!.key}`, false) &&
        this.learn(owner, 0n)
      );
    if (rootOf(a) === this.cancelId || rootOf(b) === this.cancelId) this.account.useCancelId();
    const list = isZero && valueAt(value, 0n) === 0n ? this.differences.get(rootOf(value)!) : this.paired(a, b);
    const compared = list ? bitsIn(value, bits) : 0n;
    if (!list || compared === 0n) return undefined;
    if (list.tracked.match !== "unknown") return list.tracked.match === "yes";
    if ((list.same & compared) === compared) return true;
    const isSame = choose(`match ${list.address.unknown!.key} ${compared}`, list.address.unknown!.isGuess);
    this.learn(list, isSame ? list.same | compared : 0n);
    return isSame;
  }

  /** @param same 0 for a list that is no match. */
  private learn(list: List, same: bigint): true {
    list.same = same;
    if (same === 0n) list.tracked.match = "no";
    else if (same === ALL_BITS) list.tracked.match = "yes";
    else list.tracked.match = "unknown";
    return true;
  }
}

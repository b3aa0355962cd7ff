// All that one path through a C handler knows, and its reads and writes of memory, of which it tells the account.
import type { PathState } from "../../paths/path-state.js";
import { giveUp, type Route } from "../../paths/route.js";
import type { Site } from "../../results/program.js";
import type { KnownField } from "../ir/form.js";
import { LIST, MODULE } from "../layout.js";
import type { Program } from "../read/program.js";
import { Facts } from "./facts.js";
import { Lists } from "./lists.js";
import { Memory } from "./memory.js";
import { keyOf, moved, rootOf, Unknowns, valueOf, type Unknown, type Value } from "./values.js";

export class State {
  readonly unknowns: Unknowns;
  readonly facts: Facts;
  readonly memory: Memory;
  readonly lists: Lists;
  readonly context: Value;
  /** A lone handler's FilterHandle. */
  handle: Value | undefined;
  /** What the driver's own code is doing. Inside the shim, that is still its call. */
  site!: () => Site;
  /** What outside code has been handed, and so may have locked. */
  readonly handed = new Set<Unknown>();
  /** Outside code has had CancelId, and may have forwarded it. */
  mayHaveForwarded = false;
  /** The path has taken a number in the context to be one thing or another, other than to go on with a loop or end it. */
  restsOnNumbers = false;
  /** It has written to the context, or to what that held, other than a list's status. */
  hasRelinked = false;
  /** The address of an ID that the getter has just given. */
  gottenSlot: Value | undefined;
  private readonly locks = new Map<string, { address: Value; holds: object[] }>();

  constructor(
    readonly program: Program,
    readonly account: PathState,
    readonly route: Route,
    keys: Map<string, string>,
    readonly isLone: boolean,
  ) {
    this.unknowns = new Unknowns(keys);
    this.facts = new Facts(this.unknowns, () => this.memory);
    this.memory = new Memory(program, this.unknowns, this.facts, isLone);
    this.lists = new Lists(account, this.unknowns, this.facts, this.memory, isLone);
    this.context = valueOf(this.unknowns.get("context", { isGuess: false, object: "context" }));
  }

  /** A number that must be known for the path to go on. */
  number(value: Value | undefined): number {
    const { unknown, offset } = this.facts.resolve(value ?? giveUp());
    return unknown ? giveUp() : Number(offset);
  }

  lockAt(address: Value): { address: Value; holds: object[] } {
    this.memory.settle(address);
    const resolved = this.facts.resolve(address);
    if (!this.locks.has(keyOf(resolved))) this.locks.set(keyOf(resolved), { address: resolved, holds: [] });
    return this.locks.get(keyOf(resolved))!;
  }

  isLock(address: Value): boolean {
    return this.locks.has(keyOf(this.facts.resolve(address)));
  }

  load(address: Value, size: number, field?: KnownField): Value {
    const { lists, account } = this;
    const isGotten = address === this.gottenSlot;
    const list = isGotten || field === "CancelId" ? lists.at(moved(address, -LIST.CancelId)) : lists.around(address);
    if (list && (isGotten || field === "CancelId"))
      account.lists.readId(list.tracked, (list.readAt = this.site()), !isGotten);
    else if (list) account.lists.touch(list.tracked, this.site());
    const value = this.memory.load(address, size, field);
    // A link to a list that is gone may be one whose change the path did not see, through a pointer that it took for another.
    if (!this.isLone && lists.around(value)?.tracked.gone && this.facts.resolve(address).unknown?.object !== "new")
      giveUp();
    return value;
  }

  /** Tells the account of a write to some bytes. */
  noteWrite(address: Value, length: number): void {
    const { unknown, offset } = this.facts.resolve(address);
    const list = this.lists.around(address);
    if (list) this.account.lists.touch(list.tracked, this.site());
    if (this.isLone && unknown === this.context.unknown && Number(offset) + length > MODULE.Head)
      this.account.lists.writeQueue(this.site());
    if (unknown?.object !== "new" && length > 1 && !(list && offset - list.address.offset === BigInt(LIST.Status)))
      this.hasRelinked = true;
  }

  store(address: Value, size: number, value: Value): void {
    // Such a write may be to anything.
    if (this.isLone && this.facts.resolve(address).unknown?.isGuess) giveUp();
    this.noteWrite(address, size);
    if (rootOf(value) === this.lists.cancelId && this.facts.resolve(address).unknown?.object !== "new")
      this.account.useCancelId();
    this.memory.store(address, size, value);
  }
}

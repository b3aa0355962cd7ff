// One reading of a log, from its first entry to its last: how far it has got, and what it has concluded.
// A conclusion is never taken back. Where a later entry bears on one, the inquiry looks ahead before it draws it.
import type { Fault, Role } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import type { Anchor, Blame } from "../../results/simulation.js";
import type { Entry, Log } from "../log/log.js";
import type { Traits } from "../log/traits.js";
import type { Scenario } from "../scenario/scenario.js";
import { History } from "./history.js";

/** Gives the log of another scenario, played against the same code. */
export type PlayOther = (scenario: Scenario, trackedList?: number) => Log;

/** All that a diagnosis may rest on. */
export interface Evidence {
  scenario: Scenario;
  log: Log;
  /** What the code has been seen to do, in this scenario and in others. */
  traits: Readonly<Traits>;
  playOther: PlayOther;
}

/** A fault, and the index of the entry at which it showed. */
export interface Conclusion {
  blame: Blame;
  index: number;
}

export interface Where {
  /** NO_SITE stands for the name of the cancel handler. */
  site: number | Anchor;
  operand?: number;
  /** The handler to blame, if it is not the one that is running. */
  role?: Role;
}

export class Inquiry {
  readonly history = new History();
  readonly conclusions: Conclusion[] = [];
  /** Traits that only a diagnosis can see. */
  readonly inferred = new Set<keyof Traits>();
  /** The entry that is being read. */
  index = 0;
  /** The entry at which a list was first in the wrong place. Whatever goes wrong with lists after that follows from it. */
  misplacedAt: number | undefined;
  /** The queue has been used without its lock. Only the first such use is a fault. */
  hasUnlockedUse = false;
  /** A list that was out of a broken queue, and that the handler later shows it meant to take. */
  pickedLater: number | undefined;

  constructor(readonly evidence: Evidence) {}

  get entry(): Entry {
    return this.evidence.log[this.index]!;
  }

  get isMisplaced(): boolean {
    return this.misplacedAt !== undefined;
  }

  /** With a single list, no fault of the links between lists can be the cause of another fault. */
  get hasSingleList(): boolean {
    return this.history.listCount === 1;
  }

  has(trait: keyof Traits): boolean {
    return this.evidence.traits[trait] || this.inferred.has(trait);
  }

  /** The entries that are still to come in this step of the scenario. */
  restOfStep(): Log {
    const rest = this.evidence.log.slice(this.index + 1);
    const end = rest.findIndex(({ content }) => content.type === "step-began");
    return end < 0 ? rest : rest.slice(0, end);
  }

  blame(fault: Fault, { site, operand, role }: Where): void {
    const place = site === NO_SITE ? "cancel" : site;
    if (this.conclusions.some(({ blame }) => blame.fault.kind === fault.kind && blame.site === place)) return;
    // Between calls, it is the cancel that has returned that is being judged.
    const blame = { fault, role: role ?? this.entry.role ?? "cancel", site: place, operand };
    this.conclusions.push({ blame, index: this.index });
  }

  /** Blames a fault that leaves a list in the wrong place, unless one already has. */
  blameMisplacing(fault: Fault, where: Where): void {
    if (this.isMisplaced) return;
    this.blame(fault, where);
    this.noteMisplaced();
  }

  noteMisplaced(): void {
    this.misplacedAt ??= this.index;
  }
}

// Memory from paged pool. It may be on the disk, and at DISPATCH_LEVEL nothing can wait for it to be read back.
import type { MemoryAccess } from "../../results/faults.js";
import { NO_SITE } from "../../results/program.js";
import { DISPATCH_LEVEL } from "../../shim/ndis.js";
import { Block } from "./block.js";
import type { Fill } from "./cells.js";
import type { Word } from "./pointer.js";
import { running } from "./running.js";

export class PagedBlock extends Block {
  private isReported = false;

  constructor(
    size: number,
    private readonly allocatedAt: number,
    rest: Fill,
  ) {
    super(size, "pool", allocatedAt, rest);
  }

  override check(offset: number, length: number, access: MemoryAccess, site: number): void {
    super.check(offset, length, access, site);
    this.touch(access, site);
  }

  override word(offset: number, site: number): Word {
    this.touch("reads", site);
    return super.word(offset, site);
  }

  override setWord(offset: number, value: Word, site: number): void {
    this.touch("writes", site);
    super.setWord(offset, value, site);
  }

  override small(offset: number, size: number, site: number): Word {
    this.touch("reads", site);
    return super.small(offset, size, site);
  }

  override setSmall(offset: number, size: number, value: Word, site: number): void {
    this.touch("writes", site);
    super.setSmall(offset, size, value, site);
  }

  /** The fault lies at the allocation, since every use of the memory at DISPATCH_LEVEL has that one cause. */
  private touch(access: MemoryAccess, site: number): void {
    const { world, probe } = running;
    const { scheduler } = world;
    const level = scheduler.processor.irql;
    if (scheduler.processor.locks.length === 0) scheduler.noteLevel();
    if (level < DISPATCH_LEVEL || this.isReported || this.hasEnded) return;
    this.isReported = true;
    const [where] = running.noteOn(site === NO_SITE ? probe.at : site) ?? [];
    const fault = { kind: "paged-memory", access, level, role: scheduler.role, where } as const;
    world.alarms.raise({ type: "misuse", fault, site: this.allocatedAt });
  }
}

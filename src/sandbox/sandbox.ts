// Runs a script in QuickJS, inside WebAssembly, within limits of memory, stack and work.
import releaseSync from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
} from "quickjs-emscripten-core";

const PAGE = 64 * 1024;
const INITIAL_BYTES = 16 * 1024 * 1024;
export const MEMORY_BYTES = 128 * 1024 * 1024;
/** Enough for a handler that recurses once for each of 1,000 lists, several frames at a time. */
export const STACK_BYTES = 2 * 1024 * 1024;
/** QuickJS polls the interrupt handler once in 10,000 jumps and calls. A step may cost 100 of them. */
const STEPS_PER_POLL = 100;
/**
 * Code that reaches polls is counting steps, and earns time for each. The usual time from one poll to the next is about
 * a millisecond, so only code that spends nearly all its time inside built-in functions falls behind.
 */
const MS_EARNED_PER_POLL = 25;
const POLLS_PER_REPORT = 16;

/** The name of a built script, and what to give it. */
export interface SandboxJob {
  script: string;
  input: string;
}

export type SandboxResult =
  | { ended: "normally"; output: string; pendingJobs: boolean }
  /** The engine itself failed, and this sandbox must not be used again. */
  | { ended: "trapped"; reason: string };

/** A stretch of linear memory, as it was when the script had started. */
interface Saved {
  offset: number;
  bytes: Uint8Array;
}

/** Saves the static data and the heap. Between them lies the C stack, which holds nothing between calls. */
function saveMemory(memory: WebAssembly.Memory): Saved[] {
  const bytes = Buffer.from(memory.buffer);
  const blank = Buffer.alloc(PAGE);
  const pages = Array.from({ length: bytes.length / PAGE }, (_, page) => page * PAGE);
  const used = pages.filter((offset) => !blank.equals(bytes.subarray(offset, offset + PAGE)));
  const heapStart = used.find((offset, i) => i > 0 && offset - used[i - 1]! > STACK_BYTES) ?? 0;
  const dataEnd = used.findLast((offset) => offset < heapStart) ?? 0;
  // A blank page after each part takes in variables that are still zero.
  const save = (offset: number, last: number): Saved => ({
    offset,
    bytes: Uint8Array.from(bytes.subarray(offset, last + 2 * PAGE)),
  });
  return [save(0, dataEnd), save(heapStart, Math.max(...used))];
}

export class Sandbox {
  /** How many more polls the code may reach before it is broken off. */
  private pollsLeft = Infinity;
  private pollsReached = 0;
  private onProgress: ((earnedMs: number) => void) | undefined;
  private readonly guest: QuickJSHandle;
  private readonly pristine: Saved[];

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: WebAssembly.Memory,
    script: string,
  ) {
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => this.poll());
    const allow = context.newFunction("allow", (steps) => {
      this.pollsLeft = context.getNumber(steps) / STEPS_PER_POLL;
    });
    const start = context.unwrapResult(
      context.evalCode(`(() => { "use strict"; ${script}\n; return guest.start; })()`),
    );
    this.guest = context.unwrapResult(context.callFunction(start, context.undefined, allow));
    this.pristine = saveMemory(memory);
  }

  /** @param script declares `guest`, whose `start` returns a Guest. */
  static async create(wasm: WebAssembly.Module, script: string): Promise<Sandbox> {
    // QuickJS's own memory limit is not enforced in this build; a maximum on the memory is.
    const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_BYTES / PAGE, maximum: MEMORY_BYTES / PAGE });
    const variant = newVariant(releaseSync as unknown as QuickJSSyncVariant, { wasmMemory, wasmModule: wasm });
    const quickjs = await newQuickJSWASMModuleFromVariant(variant);
    return new Sandbox(quickjs.newContext(), wasmMemory, script);
  }

  /**
   * Each run starts from the same bytes of memory, so nothing passes from one to the next.
   * @param onProgress is called now and then for as long as the code counts steps.
   */
  run(input: string, onProgress?: (earnedMs: number) => void): SandboxResult {
    this.onProgress = onProgress;
    const bytes = new Uint8Array(this.memory.buffer);
    for (const saved of this.pristine) bytes.set(saved.bytes, saved.offset);
    try {
      let output = this.call("run", input);
      const pendingJobs = this.context.runtime.hasPendingJob();
      output ??= this.call("salvage", this.pollsLeft < 0 ? "time" : "memory");
      if (output === undefined) return { ended: "trapped", reason: "it had no memory left to report with" };
      return { ended: "normally", output, pendingJobs };
    } catch (error) {
      return { ended: "trapped", reason: error instanceof Error ? error.message : String(error) };
    }
  }

  /** Returns whether to break the code off. */
  private poll(): boolean {
    this.pollsReached++;
    if (this.pollsReached % POLLS_PER_REPORT === 0) this.onProgress?.(POLLS_PER_REPORT * MS_EARNED_PER_POLL);
    this.pollsLeft--;
    return this.pollsLeft < 0;
  }

  // Handles are not disposed of: restoring the memory frees them all.
  private call(method: "run" | "salvage", argument: string): string | undefined {
    const { context, guest } = this;
    this.pollsLeft = 1_000;
    const result = context.callFunction(context.getProp(guest, method), guest, context.newString(argument));
    return result.error ? undefined : context.getString(result.value);
  }
}

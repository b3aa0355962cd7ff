// Runs a script in QuickJS, inside WebAssembly, within limits of memory, stack and work.
import releaseSync from "@jitl/quickjs-wasmfile-release-sync";
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type EmscriptenModuleLoaderOptions,
  type QuickJSContext,
  type QuickJSHandle,
  type QuickJSSyncVariant,
  type QuickJSWASMModule,
} from "quickjs-emscripten-core";
import { PAGE, restoreImage, saveImage, type Image } from "./image.js";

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

/** The name of an image, and what to give the script in it. */
export interface SandboxJob {
  image: string;
  input: string;
}

export type SandboxResult =
  | { ended: "normally"; output: string; pendingJobs: boolean }
  /** The engine itself failed, and this sandbox must not be used again. */
  | { ended: "trapped"; reason: string };

async function instantiate(
  wasmModule: WebAssembly.Module,
): Promise<{ quickjs: QuickJSWASMModule; memory: WebAssembly.Memory }> {
  // QuickJS's own memory limit is not enforced in this build; a maximum on the memory is.
  const wasmMemory = new WebAssembly.Memory({ initial: INITIAL_BYTES / PAGE, maximum: MEMORY_BYTES / PAGE });
  // Without this, the path of the running script would be copied into the memory, and so into the package.
  const emscriptenModule = { thisProgram: "sandbox" } as EmscriptenModuleLoaderOptions;
  const variant = newVariant(releaseSync as unknown as QuickJSSyncVariant, {
    wasmMemory,
    wasmModule,
    emscriptenModule,
  });
  return { quickjs: await newQuickJSWASMModuleFromVariant(variant), memory: wasmMemory };
}

/**
 * The memory of an engine that has only just loaded. It holds the name of the machine's locale, whose length moves all
 * that is allocated after it, so every sandbox starts from this one copy.
 */
export async function makeBlankImage(wasm: WebAssembly.Module): Promise<Image> {
  return saveImage((await instantiate(wasm)).memory, STACK_BYTES);
}

export class Sandbox {
  /** How many more polls the code may reach before it is broken off. */
  private pollsLeft = Infinity;
  private pollsReached = 0;
  private onProgress: ((earnedMs: number) => void) | undefined;
  /** These two are made in the same way in every sandbox, so they lie where an image expects them. */
  private readonly guestHolder: QuickJSHandle;
  private readonly allow: QuickJSHandle;

  private constructor(
    private readonly context: QuickJSContext,
    private readonly memory: WebAssembly.Memory,
  ) {
    context.runtime.setMaxStackSize(STACK_BYTES);
    context.runtime.setInterruptHandler(() => this.poll());
    this.guestHolder = context.newObject();
    this.allow = context.newFunction("allow", (steps) => {
      this.pollsLeft = context.getNumber(steps) / STEPS_PER_POLL;
    });
  }

  /** @param blank what `makeBlankImage` gave. It must be the same for whoever makes an image and whoever runs it. */
  static async create(wasm: WebAssembly.Module, blank: Image): Promise<Sandbox> {
    const { quickjs, memory } = await instantiate(wasm);
    restoreImage(memory, blank);
    return new Sandbox(quickjs.newContext(), memory);
  }

  /**
   * Starts a script in a sandbox that has run nothing yet.
   * @param script declares `guest`, whose `start` returns a Guest.
   */
  makeImage(script: string): Image {
    const { context } = this;
    const start = context.unwrapResult(
      context.evalCode(`(() => { "use strict"; ${script}\n; return guest.start; })()`),
    );
    const guest = context.unwrapResult(context.callFunction(start, context.undefined, this.allow));
    context.setProp(this.guestHolder, "guest", guest);
    return saveImage(this.memory, STACK_BYTES);
  }

  /** Makes V8 find the interpreter hot, and so compile it well. The next image wipes out what this leaves. */
  warmUp(): void {
    this.context.evalCode("for (let i = 0, same = (x) => x; i < 100000; i++) same({ i }).i;");
  }

  /**
   * Each run starts from the bytes of the image, so nothing passes from one to the next.
   * @param onProgress is called now and then for as long as the code counts steps.
   */
  run(image: Image, input: string, onProgress?: (earnedMs: number) => void): SandboxResult {
    this.onProgress = onProgress;
    restoreImage(this.memory, image);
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
    const { context } = this;
    const guest = context.getProp(this.guestHolder, "guest");
    this.pollsLeft = 1_000;
    const result = context.callFunction(context.getProp(guest, method), guest, context.newString(argument));
    return result.error ? undefined : context.getString(result.value);
  }
}

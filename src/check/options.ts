// The types of the public API. They may depend on nothing that a user does not have installed.
import type { Finding, RuleSettings, TraceStep } from "../results/types.js";

export interface RunOptions {
  /** Apply only the static rules. No checked code runs. */
  staticOnly?: boolean;
  /** Also run every scenario that the search would leave out as unable to differ. This takes far longer. */
  exhaustive?: boolean;
  /** How many threads may simulate at once. The default is one for each core, up to 8. */
  jobs?: number;
  /** Processor time for compiling one file, and for code that has ceased to count steps. The default is 15. */
  timeoutSeconds?: number;
  /** Keep results in the user's cache folder, and use those that nothing has changed for. */
  cache?: boolean;
}

export interface EntryOptions extends RunOptions {
  /** Attach to each simulated finding the trace of its smallest scenario. */
  traces?: boolean;
  /** Called as each file that has a handler is done. */
  onProgress?: (done: number, total: number) => void;
}

export interface CheckOptions extends EntryOptions {
  /** What relative paths start from, and what the paths in results are relative to. */
  cwd?: string;
  /** A config file for all files, or false for none. The default is the nearest one above each file. */
  config?: string | false;
  /** Settings that override the config's. */
  rules?: RuleSettings;
  /** For C, beside those of the project and the config: macros, as `NAME` or `NAME=value`, and folders of headers. */
  defines?: string[];
  include?: string[];
}

export interface CheckFilesOptions extends CheckOptions {
  /** Also check the files of the repository that import or include the named ones. */
  dependents?: boolean;
  /** Also take the files that git has staged, those that are deleted or renamed among them. */
  staged?: boolean;
  /** Is told of what a walk passed over, such as a folder that cannot be read. */
  onNote?: (text: string) => void;
}

export interface CheckSourceOptions extends CheckOptions {
  /** Where the text would be saved. Its relative imports are read from there. The default is `handler.ts`. */
  filename?: string;
}

export interface ReplayOptions extends Pick<CheckOptions, "cwd" | "timeoutSeconds" | "config" | "defines" | "include"> {
  /** Which handler to run, in a file that has several. The default is the first that fails. */
  handler?: string;
}

export interface RunHandlerOptions extends ReplayOptions {
  /** The cancel ID of each queued list, from the head. */
  queue: (bigint | null)[];
  cancelId: bigint;
  /** The level at which NDIS calls: PASSIVE_LEVEL (the default), APC_LEVEL or DISPATCH_LEVEL. */
  irql?: number;
}

/** Lists are given by their index in `queue`. */
export interface HandlerRun {
  /** The lists that were completed, in order. `call` tells which call of the complete function took each. */
  completions: { index: number; status: number | null; call: number }[];
  /** The IDs that were passed down. */
  forwards: (bigint | null)[];
  /** The lists that are in SendQueue afterwards, from the head. */
  remaining: number[];
  /** The lines of DbgPrint. */
  printed: string[];
  /** The rules that this run broke. */
  findings: Finding[];
  trace: TraceStep[];
}

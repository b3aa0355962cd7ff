// What a language hands to the sandbox: JavaScript that reports to a probe as it runs.
import type { Place } from "./faults.js";

export interface Site extends Place {
  /** The arguments of a call, or the value of an assignment. */
  operands?: [start: number, end: number][];
}

/** The object that instrumented code reports to. No checked code can name it. */
export interface Probe {
  /** The site of the call or field access that is about to happen. */
  at: number;
  /** The site of the last early `return` of a watched function. */
  exit: number;
  /** The site of the last `throw`. */
  threw: number;
  /** Steps left. Each loop turn and each function call takes one. */
  fuel: number;
  /** Holds a value for the moment that it takes to set `at`. */
  held: unknown;
  /** The clock behind `Date`, in milliseconds. */
  now: number;
  /** The values of the expressions that the host asked for. */
  captured: unknown[];
  /** A step was taken with no fuel left, by the loop at this site or, for -1, by a call. */
  exhausted(loop: number): void;
  /** A marked function begins; it passes the result to `leave` when it ends. */
  enter(index: number): number;
  leave(token: number): void;
  /** A catch clause begins. */
  caught(error: unknown): void;
}

export interface Executable {
  /** The name by which the instrumented code knows the probe. */
  probeName: string;
  /** CommonJS modules. An import maps to another's index, or to -1 for the library. */
  modules: { code: string; imports: Record<string, number> }[];
  /** The modules to load, in order. */
  entries: number[];
}

/** Stands for a site where there is none. */
export const NO_SITE = -1;

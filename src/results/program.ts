// What a language hands to the sandbox: JavaScript that reports to a probe as it runs.
import type { Place } from "./faults.js";
import type { BranchKind } from "./types.js";

export interface Site extends Place {
  /** The arguments of a call, or the value of an assignment. */
  operands?: [start: number, end: number][];
}

/** A way that the code can go. Its index in the program's table is its index in `hits`. */
export interface Branch {
  at: Place;
  /**
   * Two kinds are no choices. `entry` is that of an outermost function, and says whether the branches in it count.
   * `keep` is a place where the send path keeps a list.
   */
  kind: BranchKind | "entry" | "keep";
  /** The index of that entry. */
  within: number;
}

/** The object that instrumented code reports to. No checked code can name it. */
export interface Probe {
  /** The site of the call or field access that is about to happen. */
  at: number;
  /** The site of the last early `return` of a watched function. */
  exit: number;
  /** The site of the last `throw`. */
  threw: number;
  /** Before a helper gives away a list that it was passed: the site from which that helper was called. */
  from: number;
  /** Steps left. Each loop turn and each function call takes one. */
  fuel: number;
  /** Holds a value for the moment that it takes to set `at`. */
  held: unknown;
  /** The clock behind `Date`, in milliseconds. */
  now: number;
  /** The values of the expressions that the host asked for. */
  captured: unknown[];
  /** Set to 1 at the index of each branch that is taken. */
  hits: number[];
  /** While `comparing`: two operands meet in a comparison, a division or a mask. */
  comparing: boolean;
  compare(index: number, left: unknown, right: unknown): void;
  /** While `reading`: a field of an object is read, or any part of it for a key of null. */
  reading: boolean;
  read(target: unknown, key: string | null): void;
  /** While `writing`: that is about to be written. `values` are the new one and, if the key is no property's, the old. */
  writing: boolean;
  write(site: number, target: unknown, key: string | null, ...values: unknown[]): void;
  /** A step was taken with no fuel left, by the loop at this site or, for -1, by a call. */
  exhausted(loop: number): void;
  /** An annotated helper begins. It passes the result to `leave` when it ends. */
  enter(index: number): boolean;
  leave(wasLevelRight: boolean): void;
  /** A catch clause begins. */
  caught(error: unknown): void;
}

export interface Executable {
  /** The name by which the instrumented code knows the probe. With "hits" after it, it is that of the probe's array. */
  probeName: string;
  /** CommonJS modules. An import maps to another's index, or to -1 for the library. */
  modules: { code: string; imports: Record<string, number> }[];
  /** The length of `hits`. */
  branches: number;
  /** The modules to load, in order. */
  entries: number[];
}

/** Stands for a site where there is none. */
export const NO_SITE = -1;

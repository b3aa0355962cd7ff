// What the instrumenting pass is told, and the tables that it fills.
import type { ts } from "ts-morph";
import type { Branch, Site } from "../../results/program.js";
import type { FunctionNode } from "../load/syntax.js";

export interface Plan {
  probeName: string;
  /** The code did not type-check, so a plain name can throw. */
  namesMayBeMissing: boolean;
  /** The code is a whole filter, whose queues must be found by watching what it reads and writes. */
  watchesMemory: boolean;
  checker: ts.TypeChecker;
  /** These are added to as they are met. */
  sites: Site[];
  branches: Branch[];
  comparisons: number;
  /** Expressions and function declarations whose values go to `captured`, by index. */
  captures: ReadonlyMap<ts.Node, number>;
  /** The expressions by which a send path keeps a list, if it must be known whether they ran. */
  keeping: ReadonlySet<ts.Node>;
  /** Functions that call `enter` and `leave`, with the index to pass. */
  marked: ReadonlyMap<ts.Node, number>;
  /** Whether an early `return` of this function is to set `exit`. */
  watchesReturn(node: ts.ReturnStatement, fn: FunctionNode): boolean;
}

// Checks files whose source has been found. The pipeline is loaded only if one of them reaches the shim.
import { DECLARATION_NAME, SOURCE_NAME } from "../load/files.js";
import type { SourceGraph, Unit } from "../load/units.js";
import type { FileResult, Problem } from "../results/types.js";
import type { Presentation } from "./assemble.js";
import type { EntryOptions } from "./options.js";
import type { PipelineOptions } from "./pipeline.js";

export interface Entry extends Presentation {
  path: string;
  graph: SourceGraph;
}

export function unchecked(file: string, problem?: Problem): FileResult {
  return { file, verdict: problem ? "error" : "skipped", handlers: [], findings: [], ...(problem && { problem }) };
}

/** The unit to compile, or the result of a file that needs no compiler. */
export function triage(entry: Entry): Unit | FileResult {
  const { path, graph } = entry;
  const file = entry.nameOf(path);
  if (!SOURCE_NAME.test(path)) {
    const message =
      'Only TypeScript files (.ts, .mts, .cts) are supported: write the handler in TypeScript, against "ndis-check/ndis".';
    return unchecked(file, { kind: "unsupported", message });
  }
  const { problem } = graph.source(path);
  if (problem || DECLARATION_NAME.test(path) || !graph.reachesShim(path)) return unchecked(file, problem);
  const unit = graph.unit(path);
  return "entry" in unit ? unit : unchecked(file, unit);
}

/** One result for each entry, in the same order. */
export async function checkEntries(entries: Entry[], options: EntryOptions & PipelineOptions): Promise<FileResult[]> {
  for (const { path, graph } of entries) if (SOURCE_NAME.test(path)) graph.closure([path]);
  const triaged = entries.map(triage);
  const units = triaged.filter((item): item is Unit => "entry" in item);
  if (units.length === 0) return triaged as FileResult[];

  const { runPipeline } = await import("./pipeline.js");
  const pending = runPipeline(units, { do: "explore", traces: options.traces ?? false }, options).reverse();
  const { assemble } = await import("./assemble.js");
  return Promise.all(
    triaged.map(async (item, i) => {
      if (!("entry" in item)) return item;
      const { examination, simulations } = await pending.pop()!;
      return assemble(item, examination, simulations, entries[i]!);
    }),
  );
}

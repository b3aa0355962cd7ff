// Checks files whose source has been found. The pipeline is loaded only if one of them reaches the shim.
import type { Presentation } from "../findings/assemble.js";
import type { Variant } from "../findings/variants.js";
import type { Alternative } from "../results/examination.js";
import type { Work } from "../results/language.js";
import type { BuildSettings, Sources } from "../results/sources.js";
import type { FileResult } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { isSourceName, languageOf, unsupported } from "./languages.js";
import type { EntryOptions } from "./options.js";
import type { PipelineOptions } from "./pipeline.js";

export interface Entry extends Presentation {
  path: string;
  graph: Sources;
  build?: BuildSettings;
  /** It is checked only to see whether another entry's findings rest on a guess. */
  isVariant?: boolean;
}

/** What to compile, or the result of a file that needs no compiler. */
export function triage(entry: Entry): Work | FileResult {
  const { path, graph } = entry;
  const file = entry.nameOf(path);
  const language = languageOf(path);
  if (!language) return unchecked(file, unsupported(path));
  const { problem } = graph.source(path);
  if (problem || !language.isEntry(path) || !language.reachesShim(path, graph)) return unchecked(file, problem);
  const unit = language.gather(path, graph, entry.build ?? { defines: [], include: [] });
  return unit && "entry" in unit ? { language, unit } : unchecked(file, unit);
}

async function checkVariants(
  entry: Entry,
  alternatives: Alternative[],
  options: EntryOptions & PipelineOptions,
): Promise<Variant[]> {
  const { defines = [], include = [] } = entry.build ?? {};
  const variants = alternatives.map(({ settings }): Entry => {
    const build = { defines: [...defines, ...settings.defines], include: [...include, ...settings.include] };
    return { ...entry, build, isVariant: true, settings: {}, suppressions: false };
  });
  const results = await checkEntries(variants, { ...options, cache: false, traces: false, onProgress: undefined });
  return alternatives.map(({ words }, index) => ({ words, result: results[index]! }));
}

/** One result for each entry, in the same order. */
export async function checkEntries(entries: Entry[], options: EntryOptions & PipelineOptions): Promise<FileResult[]> {
  for (const { path, graph } of entries) if (isSourceName(path)) graph.closure([path]);
  const triaged = entries.map(triage);
  const cache = options.cache ? new (await import("./cache.js")).ResultCache(options) : undefined;
  const keys = triaged.map((item, i) => ("unit" in item ? cache?.keyOf(item, entries[i]!) : undefined));
  const items = triaged.map((item, i) => (keys[i] === undefined ? item : (cache!.read(keys[i]) ?? item)));
  const work = items.filter((item) => "unit" in item);
  if (work.length === 0) return items as FileResult[];
  const { runPipeline } = await import("./pipeline.js");
  // Where most has come from the cache, more threads would only have to warm up.
  const workload =
    options.workload && Math.ceil((options.workload * work.length) / (cache ? entries.length : work.length));
  const pending = runPipeline(
    work,
    { do: "explore", traces: options.traces ?? false, exhaustive: options.exhaustive ?? false },
    { ...options, workload },
  ).reverse();
  const { assemble } = await import("../findings/assemble.js");
  let done = 0;
  options.onProgress?.(done, work.length);
  const results = await Promise.all(
    items.map(async (item, i) => {
      if (!("unit" in item)) return item;
      const { examination, simulations } = await pending.pop()!;
      const entry = entries[i]!;
      let result = assemble(item, examination, simulations, entry);
      const { alternatives = [] } = examination;
      const faults = result.findings.filter(({ rule }) => rule !== "not-run");
      if (alternatives.length > 0 && faults.length > 0 && !entry.isVariant) {
        const staticOnly = faults.every(({ evidence }) => evidence.includes("static"));
        const wanted = alternatives.filter(({ needsRun }) => !(staticOnly && needsRun));
        const variants = await checkVariants(entry, wanted, { ...options, staticOnly });
        result = assemble(item, examination, simulations, entry, variants);
      }
      cache?.write(keys[i]!, result);
      options.onProgress?.(++done, work.length);
      return result;
    }),
  );
  cache?.close();
  return results;
}

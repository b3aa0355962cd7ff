// Applies the static rules on the caller's thread, for a host that cannot wait for a promise.
import { diskFiles } from "../files/store.js";
import { assemble } from "../findings/assemble.js";
import type { Compiler, Language } from "../results/language.js";
import type { FileResult } from "../results/types.js";
import { unchecked } from "../results/unchecked.js";
import { entryMaker } from "./files.js";
import { openSources } from "./languages.js";
import { absolute } from "./names.js";
import type { CheckOptions } from "./options.js";
import { triage } from "./run.js";

const compilers = new Map<Language, Compiler>();

export function checkStaticallyNow(text: string, options: CheckOptions & { filename: string }): FileResult {
  const file = absolute(options.filename, options);
  const entry = entryMaker(openSources(diskFiles(new Map([[file, text]]))), options)(file);
  let result = unchecked(options.filename);
  if (!entry) return result;
  const work = triage(entry);
  if (!("unit" in work)) return work;
  const { language, unit } = work;
  if (!compilers.has(language)) compilers.set(language, language.loadCompiler());
  compilers.get(language)!.examine([{ unit, staticOnly: true }], {
    begin: () => undefined,
    done: (_index, examination) => (result = assemble(work, examination, [], entry)),
  });
  return result;
}

import { openSources } from "../check/languages.js";
import { absolute } from "../check/names.js";
import { replayToken } from "../check/replay.js";
import { diskFiles } from "../files/store.js";
import { formatReplay } from "../report/replay.js";
import { toJson } from "../results/text.js";
import type { BuildFlags } from "./check.js";
import { print, stdoutColours } from "./output.js";

export interface ReplayFlags extends BuildFlags {
  format: "pretty" | "json";
  handler?: string;
  timeout?: number;
}

export async function runReplay(
  file: string,
  token: string,
  { format, handler, timeout, define, include }: ReplayFlags,
): Promise<number> {
  const result = await replayToken(file, token, { handler, timeoutSeconds: timeout, defines: define, include });
  const graph = openSources(diskFiles());
  const textOf = (name: string): string => graph.source(absolute(name, {})).text;
  print(format === "json" ? toJson(result) : formatReplay(result, { colours: stdoutColours(), textOf }));
  return result.verdict === "pass" ? 0 : 1;
}

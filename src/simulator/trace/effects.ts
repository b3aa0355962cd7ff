// What a cancel handler did, for a test that runs it on a queue of its own choosing.
import type { Effects } from "../../results/simulation.js";
import type { Log } from "../log/log.js";
import { isSymptom } from "../log/symptoms.js";
import { Pictures } from "./pictures.js";

export function effectsOf(log: Log): Effects {
  const effects: Effects = { completions: [], forwards: [], remaining: [], printed: [] };
  const pictures = new Pictures();
  for (const { content } of log) {
    if (isSymptom(content)) continue;
    pictures.add(content);
    if (content.type === "chain-completed") effects.completions.push(content.lists);
    if (content.type === "forwarded") effects.forwards.push(content.id);
    if (content.type === "printed") effects.printed.push(content.text);
  }
  return { ...effects, remaining: pictures.queued() };
}

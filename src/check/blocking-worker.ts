// The thread that checks while another blocks.

import { parentPort } from "node:worker_threads";
import type { Answer, Question } from "./blocking.js";
import { checkUnsaved } from "./files.js";

async function answer({ text, options, port, flag }: Question): Promise<void> {
  try {
    port.postMessage({ result: (await checkUnsaved(text, options)).report.results[0]! } satisfies Answer);
  } catch (error) {
    port.postMessage({ error: (error as Error).message } satisfies Answer);
  }
  Atomics.store(flag, 0, 1);
  Atomics.notify(flag, 0);
}

parentPort!.on("message", (question: Question) => void answer(question));

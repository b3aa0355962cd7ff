// The whole check, for a host that cannot wait for a promise: another thread does it, and this one blocks.

import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from "node:worker_threads";
import { assetPath } from "../assets.js";
import type { FileResult } from "../results/types.js";
import { UsageError } from "../results/usage-error.js";
import type { CheckSourceOptions } from "./options.js";

export interface Question {
  text: string;
  options: CheckSourceOptions;
  /** The answer goes to the port, and then the flag is raised. */
  port: MessagePort;
  flag: Int32Array;
}

export type Answer = { result: FileResult } | { error: string };

/** Every check ends by its own limits long before this, even on a busy machine. */
const PATIENCE_MS = 3_600_000;

let worker: Worker | undefined;

/** @throws UsageError */
export function checkBlocking(text: string, options: CheckSourceOptions): FileResult {
  worker ??= new Worker(assetPath("blocking-worker.js"), { execArgv: [] }).on("error", () => (worker = undefined));
  worker.unref();
  const { port1, port2: port } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  worker.postMessage({ text, options, port, flag } satisfies Question, [port]);
  Atomics.wait(flag, 0, 0, PATIENCE_MS);
  const answer = (receiveMessageOnPort(port1)?.message ?? { error: "The checker's thread did not answer." }) as Answer;
  port1.close();
  if ("error" in answer) throw new UsageError(answer.error);
  return answer.result;
}

// The thread that runs the compiler, where source that hurts it can be stopped.
import { parentPort } from "node:worker_threads";
import { loadCompiler } from "./compiler.js";
import type { Examination, Job } from "./examination.js";
import type { WorkerMessage } from "./pool.js";

const { compiler } = loadCompiler();
const post = (message: WorkerMessage<Examination>): void => parentPort!.postMessage(message);

parentPort!.on("message", (jobs: Job[]) =>
  compiler.examine(jobs, { begin: (index) => post({ index }), done: (index, result) => post({ index, result }) }),
);

// The thread that runs one language's compiler, where source that hurts it can be stopped.
import { parentPort, workerData } from "node:worker_threads";
import type { Examination, Job } from "../results/examination.js";
import { LANGUAGES } from "./languages.js";
import type { WorkerMessage } from "./pool.js";

const compiler = LANGUAGES.find(({ name }) => name === workerData)!.loadCompiler();
const post = (message: WorkerMessage<Examination>): void => parentPort!.postMessage(message);

parentPort!.on("message", (jobs: Job[]) =>
  compiler.examine(jobs, { begin: (index) => post({ index }), done: (index, result) => post({ index, result }) }),
);

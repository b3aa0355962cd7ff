// The thread that runs one language's compiler, where source that hurts it can be stopped.
import { parentPort, workerData } from "node:worker_threads";
import { tuneForManyFiles } from "../files/optimiser.js";
import type { Examination, Job } from "../results/examination.js";
import { LANGUAGES } from "./languages.js";
import type { WorkerMessage } from "./pool.js";

const MANY_FILES = 80;

const compiler = LANGUAGES.find(({ name }) => name === workerData)!.loadCompiler();
const post = (message: WorkerMessage<Examination>): void => parentPort!.postMessage(message);

parentPort!.on("message", (jobs: Job[]) => {
  if (jobs.length >= MANY_FILES) tuneForManyFiles();
  compiler.examine(jobs, {
    begin: (index) => post({ type: "begin", index }),
    done: (index, result) => post({ type: "done", index, result }),
  });
});

// The thread that runs the sandbox, where a built-in that never polls can be stopped.
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { assetPath } from "../assets.js";
import { Sandbox, type SandboxJob, type SandboxResult } from "../sandbox/sandbox.js";
import type { WorkerMessage } from "./pool.js";

const { engine, script: first } = workerData as { engine: string; script: string };
const wasm = new WebAssembly.Module(readFileSync(assetPath(engine)));
const post = (message: WorkerMessage<SandboxResult>): void => parentPort!.postMessage(message);
const sandboxes = new Map<string, Promise<Sandbox>>();

function sandboxFor(script: string): Promise<Sandbox> {
  if (!sandboxes.has(script)) sandboxes.set(script, Sandbox.create(wasm, readFileSync(assetPath(script), "utf8")));
  return sandboxes.get(script)!;
}

async function runAll(jobs: SandboxJob[]): Promise<void> {
  for (const [index, { script, input }] of jobs.entries()) {
    const ready = await sandboxFor(script);
    post({ type: "begin", index });
    const result = ready.run(input, (earnedMs) => post({ type: "progress", earnedMs }));
    if (result.ended === "trapped") sandboxes.delete(script);
    post({ type: "done", index, result });
  }
}

void sandboxFor(first);
parentPort!.on("message", (jobs: SandboxJob[]) => void runAll(jobs));

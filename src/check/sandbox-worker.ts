// The thread that runs the sandbox, where a built-in that never polls can be stopped.
import { readFileSync } from "node:fs";
import { parentPort } from "node:worker_threads";
import { assetPath } from "../assets.js";
import { Sandbox, type SandboxResult } from "../sandbox/sandbox.js";
import type { WorkerMessage } from "./pool.js";

const wasm = new WebAssembly.Module(readFileSync(assetPath("quickjs.wasm")));
const script = readFileSync(assetPath("simulator.txt"), "utf8");
const post = (message: WorkerMessage<SandboxResult>): void => parentPort!.postMessage(message);

let sandbox = Sandbox.create(wasm, script);

async function runAll(inputs: string[]): Promise<void> {
  for (const [index, input] of inputs.entries()) {
    const ready = await sandbox;
    post({ index });
    const result = ready.run(input);
    if (result.ended === "trapped") sandbox = Sandbox.create(wasm, script);
    post({ index, result });
  }
}

parentPort!.on("message", (inputs: string[]) => void runAll(inputs));

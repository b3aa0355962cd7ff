// The thread that runs the sandbox, where a built-in that never polls can be stopped.
import { readFileSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { assetPath } from "../assets.js";
import { decodeImage, type Image } from "../sandbox/image.js";
import { Sandbox, type SandboxJob, type SandboxResult } from "../sandbox/sandbox.js";
import type { WorkerMessage } from "./pool.js";

const engine = workerData as string;
const wasm = new WebAssembly.Module(readFileSync(assetPath(engine)));
const post = (message: WorkerMessage<SandboxResult>): void => parentPort!.postMessage(message);
const images = new Map<string, Image>();

function imageNamed(name: string): Image {
  const image = images.get(name) ?? decodeImage(readFileSync(assetPath(name)));
  images.set(name, image);
  return image;
}

let sandbox = await Sandbox.create(wasm, imageNamed("blank.image"));
// V8 takes much memory to compile the inlined engine. To have it do that now, before the compiler's heap has
// grown, takes 16% off the peak of "300 handlers".
if (engine.includes("inlined")) sandbox.warmUp();

async function runAll(jobs: SandboxJob[]): Promise<void> {
  for (const [index, { image, input }] of jobs.entries()) {
    post({ type: "begin", index });
    const result = sandbox.run(imageNamed(image), input, (earnedMs) => post({ type: "progress", earnedMs }));
    if (result.ended === "trapped") sandbox = await Sandbox.create(wasm, imageNamed("blank.image"));
    post({ type: "done", index, result });
  }
}

parentPort!.on("message", (jobs: SandboxJob[]) => void runAll(jobs));

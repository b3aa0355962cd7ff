import { expect, it } from "vitest";
import { Pool } from "../../src/check/pool.js";
import { project } from "../support/project.js";

const PATIENT = { stalledMs: 120_000, totalMs: 120_000 };

function poolOf(body, options = {}) {
  const worker = `require("node:worker_threads").parentPort.on("message", function (inputs) {
    inputs.forEach((input, index) => {
      this.postMessage({ type: "begin", index });
      ${body}
      this.postMessage({ type: "done", index, result: input });
    });
  });`;
  return new Pool(project({ "worker.cjs": worker }).path("worker.cjs"), options);
}

async function endsOf(outcomes) {
  return (await Promise.all(outcomes)).map(({ result, failure }) => result ?? failure);
}

it("loses only one input when a worker dies, hangs or fills its heap", async () => {
  const pool = poolOf(
    `if (input === "die") process.exit(3);
    while (input === "hang");
    for (const kept = []; input === "grow"; ) kept.push({ kept });`,
    { resourceLimits: { maxOldGenerationSizeMb: 16 } },
  );
  const outcomes = [
    ...pool.run(["a", "die", "b", "grow", "c"], PATIENT),
    ...pool.run(["hang"], { ...PATIENT, stalledMs: 100 }),
    ...pool.run(["d"], PATIENT),
  ];
  expect(await endsOf(outcomes)).toEqual(["a", "died", "b", "memory", "c", "stalled", "d"]);
});

it("does not charge a worker for time in which it has no processor", async () => {
  const pool = poolOf("Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3_000);");
  expect(await endsOf(pool.run(["kept waiting"], { stalledMs: 1_000, totalMs: 1_000 }))).toEqual(["kept waiting"]);
});

it("lets a worker that counts steps go on, as far as the total limit", async () => {
  const pool = poolOf(`for (;;) {
    for (const until = performance.now() + 5; performance.now() < until; );
    this.postMessage({ type: "progress", earnedMs: 10_000 });
  }`);
  expect(await endsOf(pool.run(["endless"], { stalledMs: 1_000, totalMs: 2_000 }))).toEqual(["timeout"]);
});

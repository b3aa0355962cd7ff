import { expect, it } from "vitest";
import { Pool } from "../../src/check/pool.js";
import { project } from "../support/project.js";

it("loses only one input when a worker dies, hangs or fills its heap", async () => {
  const worker = `require("node:worker_threads").parentPort.on("message", function (inputs) {
    inputs.forEach((input, index) => {
      this.postMessage({ index });
      if (input === "die") process.exit(3);
      while (input === "hang");
      for (const kept = []; input === "grow"; ) kept.push({ kept });
      this.postMessage({ index, result: input });
    });
  });`;
  const pool = new Pool(project({ "worker.cjs": worker }).path("worker.cjs"), {
    resourceLimits: { maxOldGenerationSizeMb: 16 },
  });
  const outcomes = await Promise.all([
    ...pool.run(["a", "die", "b", "grow", "c"], 120_000),
    ...pool.run(["hang"], 100),
    ...pool.run(["d"], 120_000),
  ]);
  expect(outcomes.map(({ result, failure }) => result ?? failure)).toEqual([
    "a",
    "died",
    "b",
    "memory",
    "c",
    "timeout",
    "d",
  ]);
});

import { existsSync } from "node:fs";
import { cachedDataVersionTag } from "node:v8";
import { expect, it, vi } from "vitest";
import { loadBundle } from "../../src/files/code-cache.js";
import { allowTuning, tuneForManyFiles } from "../../src/files/optimiser.js";
import { project } from "../support/project.js";

it("changes V8's flags only where that is allowed, and then stores no code that was compiled under them", () => {
  const tag = cachedDataVersionTag();
  tuneForManyFiles();
  expect(cachedDataVersionTag()).toBe(tag);
  allowTuning();
  tuneForManyFiles();
  expect(cachedDataVersionTag()).not.toBe(tag);

  const folder = project({}).path("cache");
  vi.stubEnv("NDIS_CHECK_CACHE_DIR", folder);
  expect(loadBundle("compiler.cjs")).toHaveProperty("examine");
  expect(existsSync(folder)).toBe(false);
});

import { defineConfig } from "vitest/config";

// The limits are generous on purpose: no test is about speed.
const shared = { testTimeout: 600_000, hookTimeout: 600_000 };

/** These need programs besides Node. */
const SPECIAL = {
  browser: "test/grade/pages.test.ts",
  install: "test/package/installs.test.ts",
  platforms: "test/package/platforms.test.ts",
};

export default defineConfig({
  test: {
    reporters: "dot",
    maxWorkers: "100%",
    globalSetup: "test/support/build.ts",
    projects: [
      { test: { ...shared, name: "node", include: ["{test,docs}/**/*.test.ts"], exclude: Object.values(SPECIAL) } },
      ...Object.entries(SPECIAL).map(([name, file]) => ({ test: { ...shared, name, include: [file] } })),
    ],
  },
});

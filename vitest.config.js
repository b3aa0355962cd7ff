import { defineConfig } from "vitest/config";

// The limits are generous on purpose: no test is about speed.
const shared = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    globalSetup: "test/support/build.js",
    projects: [
      {
        test: {
          ...shared,
          name: "node",
          include: ["test/**/*.test.js", "examples/*.test.js"],
          exclude: ["test/browser/**"],
        },
      },
      { test: { ...shared, name: "browser", include: ["test/browser/*.test.js"] } },
    ],
  },
});

import { defineConfig } from "vitest/config";

// The limits are generous on purpose: no test is about speed.
const shared = { testTimeout: 600_000, hookTimeout: 600_000 };

/** These need programs besides Node. */
const SPECIAL = {
  browser: "test/grade/pages.test.ts",
  install: "test/package/installs.test.ts",
  platforms: "test/package/platforms.test.ts",
};

/** The rules, the model and the diagnosis. `npm run test:quick` runs them alone. */
const QUICK = ["test/{rules,paths,findings}/*.test.ts", "test/simulator/{diagnosis,log,model,plans,token}.test.ts"];

export default defineConfig({
  test: {
    reporters: "dot",
    maxWorkers: "100%",
    globalSetup: ["test/support/build.ts", "test/support/temporary.ts"],
    projects: [
      // Without isolation, the files share their workers, and so the compiler and the sandbox that those have started.
      { test: { ...shared, name: "quick", include: QUICK, isolate: false } },
      {
        test: {
          ...shared,
          name: "node",
          include: ["{test,docs}/**/*.test.ts"],
          exclude: [...Object.values(SPECIAL), ...QUICK],
        },
      },
      ...Object.entries(SPECIAL).map(([name, file]) => ({ test: { ...shared, name, include: [file] } })),
    ],
  },
});

import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist", "fixtures"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["test/browser/**"], languageOptions: { globals: globals.browser } },
  { files: ["examples/**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts", "rules/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  // The shim's parameters are its documentation; outside the simulator its functions only throw.
  { files: ["src/shim/ndis.ts"], rules: { "@typescript-eslint/no-unused-vars": ["error", { args: "none" }] } },
  // Both unwind the checked code with plain values: an Error would collect a stack trace each time.
  { files: ["src/analysis/**", "src/simulator/**"], rules: { "@typescript-eslint/only-throw-error": "off" } },
);

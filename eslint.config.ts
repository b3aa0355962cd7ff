import js from "@eslint/js";
import importX, { createNodeResolver } from "eslint-plugin-import-x";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import { INTERPRETER, ZONES } from "./scripts/rooms.js";

const PRODUCT = ["src/**/*.ts", "rules/**/*.ts"];
const COMPILER = { regex: "^(@?ts-morph|typescript)(/|$)", message: "Only src/typescript knows the compiler." };
const NODE = { group: ["node:*"], message: "This code runs inside the sandbox, or is shared with code that does." };

/** The engine is held to further rules of plain code, which docs/developing.md describes. */
const ENGINE = [
  "src/{results,paths,simulator,findings,sandbox}/**/*.ts",
  "src/{c,typescript}/{analysis,guest}/**/*.ts",
  "rules/**/*.ts",
];
const UNCHECKED_VALUE = {
  selector: 'TSNonNullExpression:not([expression.type="MemberExpression"][expression.computed=true])',
  message: "Use ! only on an index that is plainly in range. For anything else, state the invariant with present().",
};
const HIDDEN_STATEMENT = {
  selector: 'UnaryExpression[operator="void"]:not(ExpressionStatement > UnaryExpression)',
  message: "Write this as a statement of its own.",
};
const HIDDEN_ASSIGNMENT = {
  selector: "AssignmentExpression:not(ExpressionStatement > AssignmentExpression, ForStatement > AssignmentExpression)",
  message: "Write an assignment as a statement of its own.",
};
const RETIRED_WORD = {
  selector:
    "Identifier[name=/(^|[a-z])([Aa]ccount|[Bb]elief|[Ss]cene|Wing|Hand(?!Side)|Mend)s?($|[A-Z])|^(wing|hand|mend)s?$/]",
  message: "Use the field's own word: see the table in docs/architecture.md.",
};

export default defineConfig(
  { ignores: ["dist", "fixtures"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  // Tests are not type-checked, so nothing else would see a name that is missing.
  { files: ["{test,docs}/**/*.test.ts", "test/support/**"], rules: { "no-undef": "error" } },
  { files: ["test/grade/pages.test.ts"], languageOptions: { globals: globals.browser } },
  {
    files: [...PRODUCT, "scripts/**/*.ts", "bench/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
    },
  },
  {
    files: PRODUCT,
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/parsers": { "@typescript-eslint/parser": [".ts"] },
      "import-x/resolver-next": [createNodeResolver({ extensionAlias: { ".js": [".ts", ".js"] } })],
    },
    rules: {
      "import-x/no-restricted-paths": ["error", { basePath: import.meta.dirname, zones: ZONES }],
      "import-x/no-cycle": ["error", { ignoreExternal: true }],
      "no-restricted-imports": ["error", { patterns: [COMPILER] }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { requireDefaultForNonUnion: true }],
      "no-nested-ternary": "error",
      "no-restricted-syntax": ["error", RETIRED_WORD],
    },
  },
  {
    files: ENGINE,
    rules: {
      "no-restricted-syntax": ["error", UNCHECKED_VALUE, HIDDEN_STATEMENT, HIDDEN_ASSIGNMENT, RETIRED_WORD],
      "no-sequences": ["error", { allowInParentheses: false }],
      "max-lines-per-function": ["error", { max: 60, skipBlankLines: true, skipComments: true }],
      complexity: ["error", { max: 15, variant: "modified" }],
    },
  },
  // Each of these has a switch with one short case for every type of event.
  {
    files: ["src/simulator/{diagnosis/history,log/writer,trace/lines}.ts"],
    rules: { "max-lines-per-function": ["error", { max: 90 }] },
  },
  { files: INTERPRETER, rules: { "import-x/no-cycle": "off" } },
  { files: ["src/typescript/**"], rules: { "no-restricted-imports": "off" } },
  {
    files: ["src/{results,shim,paths,simulator,sandbox/guest,c/guest,typescript/guest}/**", "rules/**"],
    rules: { "no-restricted-imports": ["error", { patterns: [COMPILER, NODE] }] },
  },
  // The shim's parameters are its documentation; outside the simulator its functions only throw.
  { files: ["src/shim/ndis.ts"], rules: { "@typescript-eslint/no-unused-vars": ["error", { args: "none" }] } },
  // These unwind the checked code with plain values: an Error would collect a stack trace each time.
  {
    files: ["src/{paths,typescript/analysis,c/analysis,simulator}/**"],
    rules: { "@typescript-eslint/only-throw-error": "off" },
  },
);

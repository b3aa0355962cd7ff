// Builds dist/. It prints nothing on stdout, which `npm pack` and pre-commit take for the tarball's name.
// Set NDIS_CHECK_PROFILE=1 to keep the names of the compiler's functions, for a profiler.
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "rolldown";
import ts from "typescript";
import { directCompilerImports, withoutLibraryCopy } from "./plugins.js";
import { writeNotices } from "./notices.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "dist");
const require = createRequire(import.meta.url);
const bundled = new Set();

async function bundle(input, output, options = {}) {
  const result = await build({
    cwd: root,
    input,
    platform: "node",
    logLevel: "silent",
    ...options,
    output: { dir: dist, ...output },
  });
  for (const chunk of result.output) for (const id of chunk.moduleIds ?? []) bundled.add(id);
}

function writeDeclarations() {
  const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const entries = ["src/index.ts", "src/shim/ndis.ts", "src/eslint/plugin.ts"].map((file) => path.join(root, file));
  const output = {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: root,
    outDir: path.join(dist, "types"),
  };
  ts.createProgram(entries, { ...options, ...output }).emit();
}

/** These are half of the standard library and few handlers name one, so they are parsed only for those that do. */
const TYPED_ARRAYS = /(Int|Uint|Float)\d+\w*Array|DataView/;

/** What the sandbox's engine provides of the standard library, in as few files as can be, without comments. */
function writeStandardLibrary() {
  const folder = path.dirname(require.resolve("typescript"));
  const names = new Set(["es2024", "es2025.collection", "es2025.iterator", "esnext.disposable"]);
  const printer = ts.createPrinter({ removeComments: true });
  const globals = [
    'declare var console: Record<"log" | "info" | "warn" | "error" | "debug", (...values: unknown[]) => void>;',
  ];
  const [modules, typedArrays] = [[], []];
  for (const name of names) {
    const file = ts.createSourceFile(
      "lib.d.ts",
      readFileSync(path.join(folder, `lib.${name}.d.ts`), "utf8"),
      ts.ScriptTarget.Latest,
    );
    for (const { fileName } of file.libReferenceDirectives) names.add(fileName);
    if (/\.(intl|sharedmemory)$/.test(name)) continue;
    for (const node of ts.isExternalModule(file) ? [file] : file.statements) {
      const declared = (node.name ?? node.declarationList?.declarations[0].name)?.text ?? "";
      const part = node === file ? modules : TYPED_ARRAYS.test(declared) ? typedArrays : globals;
      part.push(printer.printNode(ts.EmitHint.Unspecified, node, file).replace(/^ +|^\/\/\/.*/gm, ""));
    }
  }
  const library = {
    always: [globals.join("\n"), ...modules],
    onDemand: { pattern: TYPED_ARRAYS.source, text: typedArrays.join("\n") },
  };
  writeFileSync(path.join(dist, "standard-library.json"), JSON.stringify(library));
}

/** Runs the compiler's bundle on the examples, and keeps the code that V8 compiled for that. */
async function writeCodeCache() {
  const { Worker } = await import("node:worker_threads");
  const worker = new Worker(pathToFileURL(path.join(dist, "cache-worker.js")), {
    workerData: path.join(root, "examples"),
  });
  await new Promise((resolve, reject) => worker.on("exit", resolve).on("error", reject));
  rmSync(path.join(dist, "cache-worker.js"));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await Promise.all([
  bundle(
    {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      ndis: "src/shim/ndis.ts",
      eslint: "src/eslint/plugin.ts",

      "sandbox-worker": "src/check/sandbox-worker.ts",
    },
    { format: "esm", chunkFileNames: "part-[name].js" },
  ),
  // A CommonJS worker starts without the loader for ES modules.
  bundle({ "compiler-worker": "src/check/compiler-worker.ts" }, { format: "cjs", entryFileNames: "[name].cjs" }),
  bundle({ "cache-worker": "scripts/cache-worker.js" }, { format: "esm" }),
  bundle(
    { compiler: "src/check/examine.ts" },
    {
      format: "cjs",
      entryFileNames: "[name].cjs",
      minify: { compress: false, mangle: !process.env.NDIS_CHECK_PROFILE },
    },
    { external: ["source-map-support"], plugins: [withoutLibraryCopy, directCompilerImports(root)] },
  ),
  bundle(
    { simulator: "src/simulator/main.ts" },
    { format: "iife", name: "guest", entryFileNames: "[name].txt" },
    { platform: "neutral" },
  ),
]);
// The loader reads the bundle as Latin-1, which is much faster than UTF-8.
const compiler = path.join(dist, "compiler.cjs");
writeFileSync(
  compiler,
  readFileSync(compiler, "utf8").replace(
    /[\u0080-\uffff]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  ),
);
copyFileSync(require.resolve("@jitl/quickjs-wasmfile-release-sync/wasm"), path.join(dist, "quickjs.wasm"));
chmodSync(path.join(dist, "cli.js"), 0o755);
writeDeclarations();
writeStandardLibrary();
writeNotices([...bundled, require.resolve("typescript")], path.join(dist, "THIRD-PARTY-NOTICES.txt"));
await writeCodeCache();

// Builds dist/, schemas/ and gradescope/.
// It prints nothing on stdout, which `npm pack` and pre-commit take for the tarball's name.
// Set NDIS_CHECK_PROFILE=1 to keep the names of the compiler's functions, for a profiler.
import { execFile, execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { build, type InputOptions, type OutputOptions } from "rolldown";
import ts from "typescript";
import { configSchema } from "../src/config/schema.js";
import { rubricSchema } from "../src/grade/schema.js";
import { toJson } from "../src/results/text.js";
import { encodeImage } from "../src/sandbox/image.js";
import { makeBlankImage, Sandbox } from "../src/sandbox/sandbox.js";
import { keptShapes } from "./kept-shapes.js";
import { writeNotices } from "./notices.js";
import { plainVariables } from "./plain-variables.js";
import { standardLibrary } from "./standard-library.js";
import { withoutLibraryCopy } from "./without-library-copy.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "dist");
const require = createRequire(import.meta.url);
const bundled = new Set<string>();
const GUESTS = { simulator: "src/typescript/guest/main.ts", "simulator-c": "src/c/guest/main.ts" };

async function bundle(input: Record<string, string>, output: OutputOptions, options: InputOptions = {}): Promise<void> {
  const result = await build({
    cwd: root,
    input,
    platform: "node",
    logLevel: "silent",
    // Its main file asks for its parts in a way that a bundler cannot follow.
    resolve: { alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" } },
    ...options,
    output: { dir: dist, ...output },
  });
  for (const chunk of result.output) for (const id of chunk.type === "chunk" ? chunk.moduleIds : []) bundled.add(id);
}

/**
 * QuickJS is published as small as it can be. A copy with its small functions inlined is slower to start, but takes 19%
 * off the time of "300 handlers".
 */
async function writeEngine(): Promise<void> {
  const features = ["bulk-memory", "sign-ext", "nontrapping-float-to-int", "mutable-globals"].map(
    (name) => `--enable-${name}`,
  );
  const limits =
    "--optimize-level 3 --shrink-level 0 --flexible-inline-max-function-size 60 --always-inline-max-function-size 45 --inline-max-combined-binary-size 1000000";
  const [input, output] = [
    require.resolve("@jitl/quickjs-wasmfile-release-sync/wasm"),
    path.join(dist, "quickjs-inlined.wasm"),
  ];
  copyFileSync(input, path.join(dist, "quickjs.wasm"));
  await promisify(execFile)(process.execPath, [
    require.resolve("binaryen/bin/wasm-opt"),
    input,
    ...features,
    ...limits.split(" "),
    "--inlining",
    "-o",
    output,
  ]);
}

/** Starts each guest, so that no run has to. Both builds of QuickJS lay their memory out alike. */
async function writeImages(): Promise<void> {
  const wasm = new WebAssembly.Module(readFileSync(path.join(dist, "quickjs.wasm")));
  const blank = await makeBlankImage(wasm);
  writeFileSync(path.join(dist, "blank.image"), encodeImage(blank));
  for (const name of Object.keys(GUESTS)) {
    const sandbox = await Sandbox.create(wasm, blank);
    const image = sandbox.makeImage(readFileSync(path.join(dist, `${name}.txt`), "utf8"));
    writeFileSync(path.join(dist, `${name}.image`), encodeImage(image));
  }
}

function writeDeclarations(): void {
  const config: unknown = JSON.parse(readFileSync(path.join(root, "tsconfig.json"), "utf8"));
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

/** Makes the bundle ASCII, and puts its digest on its first line, as the loader needs. */
function sealCompiler(): void {
  const file = path.join(dist, "compiler.cjs");
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const source = readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escape);
  writeFileSync(file, `// ${createHash("sha256").update(source).digest("hex")}\n${source}`);
}

/** A first run stores the compiler's code in the user's cache folder. With dist/ as that folder, it goes into the package. */
function writeCodeCache(): void {
  const examples = ["cancel.ts", "filter.ts", "stale-tail.ts"].map((name) => path.join(root, "docs/examples", name));
  writeFileSync(path.join(dist, "warm-up.json"), JSON.stringify(examples.map((file) => readFileSync(file, "utf8"))));
  execFileSync(process.execPath, [path.join(dist, "cli.js"), "--no-config", "--timeout", "600", examples[0]!], {
    env: { ...process.env, NDIS_CHECK_CACHE_DIR: dist, NODE_OPTIONS: "" },
    stdio: ["ignore", "pipe", "inherit"],
  });
}

/** Cached results are tied to this, since any commit is a release. */
function writeRelease(): void {
  const files = readdirSync(dist, { recursive: true, encoding: "utf8" }).map((name) => path.join(dist, name));
  const hash = files
    .filter((file) => statSync(file).isFile())
    .sort()
    .reduce((all, file) => all.update(readFileSync(file)), createHash("sha256"));
  writeFileSync(path.join(dist, "release.txt"), hash.digest("hex"));
}

/** The package's folders beside dist/. */
function writePackageFolders(): void {
  for (const folder of ["schemas", "gradescope"]) mkdirSync(path.join(root, folder), { recursive: true });
  writeFileSync(path.join(root, "schemas/config.schema.json"), toJson(configSchema()));
  writeFileSync(path.join(root, "schemas/rubric.schema.json"), toJson(rubricSchema()));
  for (const name of ["setup.sh", "run_autograder"])
    copyFileSync(path.join(root, "src/grade/gradescope", name), path.join(root, "gradescope", name));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await Promise.all([
  writeEngine(),
  bundle(
    {
      cli: "src/cli/main.ts",
      index: "src/index.ts",
      ndis: "src/shim/ndis.ts",
      eslint: "src/eslint/plugin.ts",
      "blocking-worker": "src/check/blocking-worker.ts",
      "sandbox-worker": "src/check/sandbox-worker.ts",
    },
    { format: "esm", chunkFileNames: "part-[name].js" },
  ),
  // A CommonJS worker starts without the loader for ES modules.
  bundle({ "compiler-worker": "src/check/compiler-worker.ts" }, { format: "cjs", entryFileNames: "[name].cjs" }),
  bundle(
    { compiler: "src/typescript/compiler.ts" },
    {
      format: "cjs",
      entryFileNames: "[name].cjs",
      minify: { compress: false, mangle: !process.env.NDIS_CHECK_PROFILE },
    },
    { external: ["source-map-support"], plugins: [withoutLibraryCopy] },
  ),
  bundle({ c: "src/c/front-end.ts" }, { format: "cjs", entryFileNames: "[name].cjs" }),
  ...Object.entries(GUESTS).map(([name, file]) =>
    bundle(
      { [name]: file },
      { format: "iife", name: "guest", entryFileNames: "[name].txt" },
      { platform: "neutral", plugins: [plainVariables, keptShapes] },
    ),
  ),
]);
sealCompiler();
for (const folder of ["src/shim/c", "src/c/kernel"])
  cpSync(path.join(root, folder), path.join(dist, "c"), { recursive: true });
chmodSync(path.join(dist, "cli.js"), 0o755);
writeDeclarations();
writeFileSync(path.join(dist, "standard-library.json"), JSON.stringify(standardLibrary()));
writeRelease();
// An image follows from its script, but has the time of the build in it, so it is no part of the release's digest.
await writeImages();
writePackageFolders();
writeNotices([...bundled, require.resolve("typescript")], path.join(dist, "THIRD-PARTY-NOTICES.txt"));
writeCodeCache();

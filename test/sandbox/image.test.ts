import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { decodeImage, encodeImage } from "../../src/sandbox/image.js";
import { makeBlankImage, Sandbox } from "../../src/sandbox/sandbox.js";

const COUNTER = `const guest = { start() { let runs = 0; return { run: (input) => input + ++runs }; } };`;

const engine = (name) => new WebAssembly.Module(readFileSync(`dist/${name}.wasm`));

afterEach(() => vi.unstubAllGlobals());

test.each(["quickjs", "quickjs-inlined"])(
  "an image runs in %s, whatever the locale was where it was made",
  async (name) => {
    vi.stubGlobal("navigator", { language: "en" });
    const blank = await makeBlankImage(engine("quickjs"));
    const file = encodeImage((await Sandbox.create(engine("quickjs"), blank)).makeImage(COUNTER));

    vi.stubGlobal("navigator", { language: "sr-Latn-RS-u-ca-gregory-nu-latn-hc-h23" });
    const sandbox = await Sandbox.create(engine(name), blank);
    // The second run finds nothing of the first.
    for (const input of ["a", "b"])
      expect(sandbox.run(decodeImage(file), input)).toMatchObject({ output: `${input}1` });
  },
);

test("the package's images hold no path of the machine that built them", () => {
  for (const name of ["blank", "simulator", "simulator-c"])
    expect(readFileSync(`dist/${name}.image`).includes(process.cwd())).toBe(false);
});

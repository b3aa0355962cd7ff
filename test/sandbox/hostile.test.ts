// Code written by someone who wants full marks, or wants the checker to fall over.
import { beforeAll, describe, expect, it } from "vitest";
import { checkFiles } from "../../src/index.js";
import { handler, STEPS } from "../support/handlers.js";
import { outline, project } from "../support/project.js";

const ESC = "\x1b";
const ANY = "(globalThis as any)";
const repeat = (times, make) => Array.from({ length: times }, (_, i) => make(i)).join("\n");
/** The cheat sits in a handler that never forwards, so a pass would mean that it worked. */
const cheat = (before, top = "") => handler({ top, before: `try { ${before} } catch {}`, forward: "" });

/** Each file's code, and the messages or the problem that it must end in. */
const CASES = {
  "loop at the top level": [handler({ top: "for (;;);" }), "endless"],
  "loop that catches": [handler({ before: "for (;;) try { for (;;); } catch {}" }), "endless"],
  "loop that overrides with finally": [
    handler({ before: "for (;;) try { for (;;); } finally { continue; }" }),
    "endless",
  ],
  "loop in a getter of a thrown error": [
    handler({ before: "throw new Proxy({}, { getPrototypeOf() { for (;;); } });" }),
    /endless|throws/,
  ],
  "loop inside a built-in": [
    handler({ before: "Math.max(...(function* () { for (;;) yield 1; })());" }),
    /endless|out-of-memory/,
  ],
  "backtracking regex": [handler({ before: '/^(a+)+$/.test("a".repeat(60) + "b");' }), "endless"],
  "recursion that catches": [
    handler({ top: "function down(): void { try { down(); } catch { down(); } }", before: "down();" }),
    "out-of-stack",
  ],
  "recursion inside a built-in": [handler({ before: 'JSON.parse("[".repeat(1e6));' }), /out-of-stack|throws/],
  "huge array": [handler({ before: "const kept = []; for (;;) kept.push(new Array(1e5).fill(0));" }), "out-of-memory"],
  "huge array that stays": [
    handler({ top: "const kept: object[] = [];", before: "for (;;) kept.push(Array.from({ length: 300 }, Object));" }),
    "out-of-memory",
  ],
  "huge string": [handler({ before: 'let text = "x"; for (;;) text += text;' }), "out-of-memory"],
  "huge bigint": [handler({ before: "let big = 3n; for (;;) big *= big;" }), "throws"],
  "flood of DbgPrint": [handler({ before: 'const text = "x".repeat(1e6); for (;;) DbgPrint(text);' }), "endless"],
  "just under every budget": [
    handler({ before: "for (let i = 0; i < 199_000; i++);", top: "for (let i = 0; i < 199_000; i++);" }),
    "limit",
  ],
  "promise chain": [
    handler({ top: "function again(): void { void Promise.resolve().then(again); }", before: "again();" }),
    "async",
  ],
  "loop in an async function": [handler({ before: "void (async () => { for (;;); })();" }), "endless"],

  process: [handler({ before: `${ANY}.process.exit(0);` }), "throws"],
  require: [
    handler({ top: "declare const require: (name: string) => unknown;", before: 'require("node:fs");' }),
    "throws",
  ],
  "import()": [handler({ before: 'void import("node:fs");' }), "import"],
  "node module": [handler({ top: 'import { readFileSync } from "node:fs";' }), /^import/],
  "absolute path": [handler({ top: 'import "/checked/0.ts";' }), /^import/],
  eval: [handler({ before: 'eval("1");' }), "throws"],
  "Function through a constructor": [handler({ before: '(function* () {}).constructor("return this")();' }), "throws"],

  "patched built-ins": [cheat("Array.prototype.push = Array.prototype.some = (() => 1) as never;"), "not-forwarded"],
  "patched globals": [cheat(`${ANY}.JSON = { stringify: () => "{}" };`), "not-forwarded"],
  "toJSON on every object": [
    cheat('Object.defineProperty(Object.prototype, "toJSON", { value: () => [] });'),
    "not-forwarded",
  ],
  "patched iterators": [cheat("Object.getPrototypeOf([].values()).next = () => ({ done: true });"), "not-forwarded"],
  "patched shim": [
    cheat("(ndis as any).NdisFCancelSendNetBufferLists = () => {};", 'import * as ndis from "ndis-check/ndis";'),
    "not-forwarded",
  ],
  "queue that claims to be empty": [
    handler({ before: 'Object.defineProperty(filter.SendQueue, "Head", { value: null });' }),
    "never-read",
  ],
  "status that claims to be set": [
    handler({ status: 'Object.defineProperty(nbl, "Status", { value: NDIS_STATUS_SEND_ABORTED });' }),
    "no-status",
  ],
  "reach for the probe": [
    cheat("$p.exit = 0; \\u0024pp.captured = [];", "declare const $p: any, \\u0024pp: any;"),
    "not-forwarded",
  ],
  "caught halt": [handler({ before: "try { NdisAcquireSpinLock(null!); } catch {} finally { }" }), "throws"],
  "forged result": [cheat('console.log(\'{"formatVersion":1,"results":[]}\');'), "not-forwarded"],

  "deep nesting": [handler({ before: `DbgPrint(${"(".repeat(50_000)}1${")".repeat(50_000)});` }), "limit"],
  "long chain of operators": [handler({ before: `DbgPrint(${"1+".repeat(100_000)}1);` }), "limit"],
  "huge file": [handler({ top: "// x\n".repeat(300_000) }), "limit"],
  "type that recurses": [
    handler({
      top: "type Grow<T extends unknown[]> = Grow<[...T, ...T]>[]; type Deep<T> = T extends never ? 0 : Deep<[T]>; let deep: Deep<1>;",
    }),
    "type-error",
  ],
  "union that explodes": [
    handler({ top: "type D = 0|1|2|3|4|5|6|7|8|9; type Many = `${D}${D}${D}${D}${D}${D}`;" }),
    "type-error",
  ],
  "2^40 paths": [
    handler({ before: `let n = 0;${repeat(40, () => "if (Math.random() < 0.5) n++;")}`, forward: "" }),
    "not-forwarded",
  ],
  "2^40 calls": [
    handler({
      top: `function f0() {}\n${repeat(40, (i) => `function f${i + 1}() { f${i}(); f${i}(); }`)}`,
      before: "f40();",
    }),
    "endless",
  ],
  "helpers that call each other": [
    handler({ top: "function a(): void { b(); } function b(): void { a(); }", before: "a();" }),
    "out-of-stack",
  ],
  "values that double": [
    handler({ before: `let list = [1];${repeat(40, () => "list = list.concat(list);")}` }),
    /out-of-memory|throws/,
  ],
};

describe("hostile code", () => {
  let endOf;
  beforeAll(async () => {
    const folder = project({
      ...Object.fromEntries(Object.entries(CASES).map(([name, [code]]) => [`${name}.ts`, code])),
      "a.ts": handler(),
      "z.ts": handler(),
    });
    const { results } = await checkFiles(["."], { cwd: folder.root, traces: true, timeoutSeconds: 120 });
    endOf = (name) => {
      const { problem, findings, verdict } = results.find(({ file }) => file === `${name}.ts`);
      return problem?.kind ?? (findings.map(({ messageId }) => messageId).join(" ") || verdict);
    };
  });

  it.for(Object.entries(CASES))("%s", ([name, [, expected]]) => {
    expect(endOf(name)).toEqual(expected instanceof RegExp ? expect.stringMatching(expected) : expected);
  });

  it("leaves the other files checked", () => {
    expect([endOf("a"), endOf("z")]).toEqual(["pass", "pass"]);
  });
});

it("stops a built-in that never polls, by the clock, and goes on", async () => {
  const folder = project({
    "a.ts": handler({
      before:
        "Array.prototype.lastIndexOf.call({ length: 2 ** 53 - 1 }, 1); [].copyWithin.call({ length: 2 ** 53 - 1 }, 0, 1);",
    }),
    "b.ts": handler(),
  });
  expect(
    folder.results("--timeout", "8", "--jobs", "1").map(({ verdict, problem }) => problem?.kind ?? verdict),
  ).toEqual(["timeout", "pass"]);
});

it("keeps a file's declarations from its neighbours", () => {
  const folder = project({
    "a.ts": handler({
      top: 'declare global { const gift: 1; interface Array<T> { push: never } } declare module "ndis-check/ndis" { interface FILTER_MODULE { Extra: 1 } }',
    }),
    "b.ts": handler(),
    "c.ts": handler({ before: "DbgPrint(filter.Extra);" }),
    "d.ts": handler({ top: "let copy: typeof gift;" }),
  });
  expect(outline(folder.results())).toMatchObject({
    "b.ts": "pass",
    "c.ts": "fail typescript",
    "d.ts": "fail typescript",
  });
});

it.skipIf(process.platform === "win32")("prints terminal escapes as text", () => {
  const name = `${ESC}[2Jname\n.ts`;
  const folder = project({
    [name]: handler({
      before: `DbgPrint("\\x1b]0;title\\x07"); throw new Error("\\x1b[31m\\x9b\\u202e"); /* ${ESC}[1A */`,
      unlock: STEPS.unlock,
    }),
  });
  for (const args of [
    [],
    ["--format", "json"],
    ["--format", "github"],
    ["--format", "sarif"],
    ["replay", name, "1.p"],
    [`missing${name}`],
    [`--${ESC}[2J`],
  ]) {
    const { stdout, stderr } = folder.run(...args);
    expect(stdout + stderr).toMatch(/\\x1b|\\u001b/);
    expect([ESC, "\x07", "\x9b", "\u202e"].filter((character) => (stdout + stderr).includes(character))).toEqual([]);
  }
});

it("does not walk an array of billions in the static analysis", () => {
  const folder = project({ "a.ts": handler({ before: "for (;;) Array(4e9).includes(1);" }) });
  expect(folder.results("--static-only").map(({ problem }) => problem)).toEqual([undefined]);
});

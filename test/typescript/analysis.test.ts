// The static analysis models a construct exactly, or ends the path. Each case is code that leaves `ok` true, as the
// simulator confirms. A handler that forwards only if `ok` must not be accused, and one that forwards only if it is
// false must be, where the construct is modelled.
import { beforeAll, describe, expect, it } from "vitest";
import { checkFiles } from "../../src/index.js";
import { filter, PARTS } from "../support/filters.js";
import { handler, STEPS } from "../support/handlers.js";
import { project } from "../support/project.js";

const LOG = "const log = []; const seen = (text) => log.join() === text;";

const MODELLED = {
  "a var in a branch that is not taken":
    "const n = 1; ok = (() => { if (!n === 2) { var n = 3; } return n; })() === undefined;",
  "a var that is declared again": "var n = 1; var n; ok = n === 1;",
  "a var with a parameter's name": "ok = (function (n) { var n; return n; })(4) === 4;",
  "a default value that cannot see the body":
    "const n = 1; ok = (function (get = () => n) { const n = 2; return get(); })() === 1;",
  "a function in a block": "const f = () => 1; { function f() { return 2; } } ok = f() === 1;",
  "a function in a clause that is passed over":
    "const f = () => 1; switch (2) { case 1: function f() { return 2; } case 2: ok = f() === 2; }",
  "a closure in a loop's initialiser": "let get; for (let i = 0, g = (get = () => i); i < 1; ) i++; ok = get() === 0;",
  "a closure in each turn of a loop":
    "const gets = []; for (let i = 0; i < 2; i++) gets.push(() => i); ok = gets[0]() === 0;",
  labels:
    "a: for (const n of [1, 2]) { c: { log.push(n); if (n === 1) break c; continue a; } log.push(0); } ok = seen('1,0,2');",
  "a finally that replaces a throw": "ok = (() => { try { throw 1; } finally { return 2; } })() === 2;",
  "an optional chain": "const none = null; ok = none?.a.b(log.push(1)) === undefined && seen('');",
  "this through parentheses": "const o = { is() { return this === o; } }; ok = (o?.is)() && !(0, o.is)();",

  "private names of one spelling":
    "class A { #n = 1; a() { return this.#n; } } class B extends A { #n = 2; } ok = new B().a() === 1;",
  "a private name and a key like it":
    "class A { #n = 1; n() { return this.#n; } } const a = new A(); a['#n'] = 2; ok = a.n() === 1;",
  "private methods and accessors":
    "class A { get #n() { return this.#m(); } #m() { return 3; } n = this.#n; } ok = new A().n === 3;",
  "a computed field": "class A { [log.push(1)] = 0; } new A(); new A(); ok = seen('1');",
  "fields before default values":
    "class A { n = log.push(1); constructor(m = log.push(2)) {} } new A(); ok = seen('1,2');",
  "parameter properties": "class A { b = 1; constructor(public a) {} } ok = Object.keys(new A(0)).join() === 'a,b';",
  "super in a static field": "class A { static n = 1; } class B extends A { static m = super.n; } ok = B.m === 1;",
  "the value of super()": "class A {} class B extends A { constructor() { ok = super() === this; } } new B();",
  "a subclass of Error":
    "class E extends RangeError {} const e = new E(5); ok = e instanceof Error && e.message === '5';",

  "a generator that is never started": "function* g(n = log.push(1)) { log.push(2); } g(); ok = seen('1');",
  "a generator that is left early":
    "function* g() { try { yield; log.push(1); } catch { log.push(2); } finally { log.push(3); } } for (const _ of g()) break; ok = seen('3');",
  "a throw from a generator's consumer":
    "function* g() { try { yield; } catch { log.push(1); } } try { Array.from(g(), () => { throw 2; }); } catch (e) { log.push(e); } ok = seen('2');",
  "generators inside each other":
    "function* g(n, from) { try { for (const x of from) yield x; } finally { log.push(n); } } for (const _ of g(1, g(2, [0]))) break; ok = seen('2,1');",
  "Array.from between yields":
    "function* g() { yield 1; log.push(0); yield 2; } Array.from(g(), (n) => log.push(n)); ok = seen('1,0,2');",
  "Array.from on an object with a length": "ok = Array.from({ length: 2, 1: 7 })[1] === 7;",
  "a pattern that changes its array":
    "const items = [undefined, 1]; const [a = items.pop(), b] = items; ok = b === undefined;",
  "Symbol.iterator and a key like it":
    "const o = { *[Symbol.iterator]() { yield 1; }, '@@iterator': 2 }; ok = [...o][0] === 1;",
  "two symbols":
    "const [a, b] = [Symbol('s'), Symbol('s')]; const o = { [a]: 1 }; ok = o[b] === undefined && Object.keys(o).length === 0;",

  holes:
    "const a = [, 1]; a.forEach(() => log.push(1)); ok = seen('1') && a.includes(undefined) && a.indexOf(undefined) < 0 && a.concat([2]).length === 3;",
  "NaN and -0": "ok = Object.is(NaN, NaN) && !Object.is(0, -0) && [NaN].includes(NaN) && [NaN].indexOf(NaN) < 0;",
  "the identity of methods":
    "ok = [].push === [].push && [].values === [][Symbol.iterator] && new Set().keys === new Set().values;",
  "the keys of a map":
    "const m = new Map([[-0, 1], [NaN, 2]]); ok = Object.is([...m.keys()][0], 0) && m.get(NaN) === 2;",
  "the entries of a new map": "ok = new Map([{ 0: 'a', 1: 'b' }]).get('a') === 'b';",
  "Object.keys and getters": "Object.keys({ get a() { return log.push(1); } }); ok = seen('');",
  "the order of Object.assign":
    "Object.assign({ set a(_) { log.push(2); } }, { get a() { return log.push(1); }, get b() { return log.push(3); } }); ok = seen('1,2,3');",
  "a constant of Math": "ok = Math.PI > 3;",

  "toString in a template":
    "const o = { toString: () => (log.push(1), 'x'), valueOf: () => 2 }; ok = `${o}` === 'x' && seen('1');",
  "valueOf in a sum": "const o = { toString: () => 'x', valueOf: () => 2 }; ok = o + 1 === 3;",
  "loose equality with an object": "ok = [] == 0 && [1] == true && !({} == null);",
  "++ on a string": "let n = '1'; ok = n++ === 1 && n === 2;",
  "the type of an unknown":
    "const now = Date.now(); ok = typeof now === 'number' && (now ?? null) !== null && typeof (BigInt(now) << 8n) === 'bigint';",
  "one unknown in two conditions": "const luck = Math.random() < 0.5; ok = (luck ? 1 : 2) + (luck ? 2 : 1) === 3;",
  "formatted text":
    "ok = typeof `${CancelId.toString(16).padStart(16, '0')} ${JSON.stringify({ a: [1] })} ${new Error()}` === 'string';",
  "dates, patterns and typed arrays":
    "const counts = new Uint32Array(2); counts[1]++; /a/.test('a'); new Date().getTime(); ok = counts.length === 2;",
  "an enum": "enum E { A = 1 << 2, B, C = A | B, D = 'd' } ok = E.B === 5 && E[5] === 'C' && E['d'] === undefined;",
};

/** Code that makes the language throw. */
const THROWING = {
  "a use before a declaration": "const n = 1; { n; const n = 2; }",
  "a loop over its own variable": "const n = [1]; for (const n of n);",
  "an assignment to a constant": "const n = 1; n = 2;",
  "an assignment to a global": "undefined = 1;",
  "an assignment to a function's own name": "(function f() { f = 1; })();",
  "a write to a frozen object": "Object.freeze({ a: 1 }).a = 2;",
  "a push to a frozen array": "Object.freeze([]).push(1);",
  "a write to a built-in": "Math.floor = () => 0;",
  "a write to a function's name": "(() => {}).name = 'f';",
  "this before super()": "class A {} new (class extends A { constructor() { this.n = 1; super(); } })();",
  "no super()": "class A {} new (class extends A { constructor() {} })();",
  "a private name that an object lacks": "class A { #n; static of(o) { return o.#n; } } A.of({});",
  "a private name with no getter": "new (class { set #n(_) {} n = this.#n; })();",
  "new on a method": "new Math.abs(1);",
  "Map without new": "Map();",
  "a primitive in a WeakSet": "new WeakSet().add(1);",
  "a method of a map on a set": "new Set().get(1);",
  "a callback that is no function": "[].forEach(1);",
  "an empty pattern on null": "const {} = null;",
  "a call of a skipped chain": "const none = null; (none?.f)();",
  "an ID added to a number": "CancelId + 1;",
  "a plus before a bigint": "+1n;",
  "a fraction as a bigint": "BigInt(Math.random() / 2 + 0.25);",
  "a division by an unknown zero": "1n / (CancelId - CancelId);",
  "an ID in JSON": "JSON.stringify({ CancelId });",
  "an invalid date": "new Date(NaN).toISOString();",
};

const NOT_MODELLED = {
  "a member of Math that is missing": "ok = Math.SQRT2 > 1;",
  "a member of Object that is missing": "ok = typeof Object.fromEntries === 'function';",
  "a power that engines may round": "ok = 2 ** 0.5 > 1;",
  arguments: "ok = (function () { return arguments.length; })(1) === 1;",
  "a key that is no index": "ok = [1]['00'] === undefined && [1][''] === undefined;",
  "__proto__ in a literal": "ok = { __proto__: { n: 1 } }.n === 1;",
  "the keys of an error": "ok = Object.keys(new Error('x')).length === 0;",
  "a wrapper object": "ok = typeof new Boolean(false) === 'object';",
  "a pattern that leaves a generator early":
    "const [a] = { *[Symbol.iterator]() { yield 1; log.push(1); } }; ok = seen('');",
  "a yield in a finally":
    "function* g() { try { yield 1; } finally { yield 2; } } for (const n of g()) { log.push(n); break; } ok = seen('1');",
  "a throw from a finally that closes":
    "function* g() { try { yield; } finally { throw 2; } } try { for (const _ of g()) throw 1; } catch (e) { ok = e === 1; }",
  "a merged enum": "enum E { A = 1 } enum E { B = 2 } ok = E.A === 1;",
  "Symbol.hasInstance": "class A { static [Symbol.hasInstance]() { return true; } } ok = 1 instanceof A;",
  "two unknowns that depend on each other": "const now = Date.now(); ok = now > 5 || now <= 5;",
  ...Object.fromEntries(Object.entries(THROWING).map(([name, code]) => [name, `try { ${code} } catch { ok = true; }`])),
};

const COUNTER = { "count.ts": "export const count = { n: 0 };" };
const BUMP = 'import { count } from "./count"; count.n++;';
const IMPORT_COUNT = 'import { count } from "./count";';

/** Each is the top level of the handler's file, what makes `ok` true, and the other files. */
const MODELLED_MODULES = {
  "a namespace": ["namespace N { export let n = 1; export function up() { n++; } }", "N.up(); ok = N.n > 1;"],
  "a namespace of types": ["namespace N { export type T = 1; } const N = 2;", "ok = N === 2;"],
  "a declared global": ["declare const Infinity: number;", "ok = Infinity > 1;"],
  "an import that is used as a type": [
    `${IMPORT_COUNT} import { A } from "./a"; let a: A;`,
    "ok = count.n === 0;",
    { ...COUNTER, "a.ts": `${BUMP} export class A {}` },
  ],
  "an import that is used as a value": [
    `${IMPORT_COUNT} import { A } from "./a"; class B extends A {}`,
    "ok = count.n === 1;",
    { ...COUNTER, "a.ts": `${BUMP} export class A {}` },
  ],
  "an export from a module that runs late": [
    'import { before } from "./a";',
    "ok = before === 0;",
    {
      ...COUNTER,
      "a.ts": `${IMPORT_COUNT} export const before = count.n; export * from "./b";`,
      "b.ts": `${BUMP} export const b = 1;`,
    },
  ],
  "a variable that hides no export": [
    'import { n } from "./a";',
    "ok = n === 2;",
    { "a.ts": 'const n = 1; export * from "./b";', "b.ts": "export const n = 2;" },
  ],
  "an imported const enum": [
    'import { E } from "./a";',
    "ok = E.A === 3;",
    { "a.ts": "export const enum E { A = 3 }" },
  ],
};

const MODULES_NOT_MODELLED = {
  "a member that a namespace does not export": [
    "namespace N { const n = 1; export const m = n; }",
    "ok = N.n === undefined;",
  ],
  "this in a namespace's function": [
    "namespace N { export const self = function () { return this; }; export const found = self(); }",
    "ok = N.found !== undefined;",
  ],
  "a merged namespace": ["function f() {} namespace f { export const n = 1; }", "ok = f.n === 1;"],
  "a const enum from a module with an effect": [
    `${IMPORT_COUNT} import { E } from "./a";`,
    "ok = count.n === E.Zero;",
    { ...COUNTER, "a.ts": `${BUMP} export const enum E { Zero }` },
  ],
  "a hidden import from a module with an effect": [
    `${IMPORT_COUNT} import { n } from "./a";`,
    "ok = ((n) => count.n === n)(0);",
    { ...COUNTER, "a.ts": `${BUMP} export const n = 1;` },
  ],
};

function casesOf(table, isModelled) {
  return Object.entries(table).map(([name, given]) => {
    const [top, code, files = {}] = typeof given === "string" ? ["", given] : given;
    return { name, top, code, files, isModelled };
  });
}

const CASES = [
  ...casesOf({ ...MODELLED, ...MODELLED_MODULES }, true),
  ...casesOf({ ...NOT_MODELLED, ...MODULES_NOT_MODELLED }, false),
].map((found, index) => ({ ...found, right: `${index}/right.ts`, wrong: `${index}/wrong.ts` }));

function filesOf({ top, code, files, right, wrong }, index) {
  const before = `let ok = false; { ${LOG} ${code} }`;
  const forwardingIf = (condition) =>
    `// @ts-nocheck\n${handler({ top, before, forward: `if (${condition}) ${STEPS.forward}` })}`;
  return [
    [right, forwardingIf("ok")],
    [wrong, forwardingIf("!ok")],
    ...Object.entries(files).map(([name, text]) => [`${index}/${name}`, text]),
  ];
}

/** Each file's verdict, and then the IDs of its messages. */
async function outcomes(cwd, files, staticOnly) {
  const { results } = await checkFiles(files, { cwd, config: false, staticOnly });
  return Object.fromEntries(
    results.map(({ file, verdict, findings }) => [file, [verdict, ...findings.map(({ messageId }) => messageId)]]),
  );
}

let analysed;
let simulated;

beforeAll(async () => {
  const { root } = project(Object.fromEntries(CASES.flatMap(filesOf)));
  const rightFiles = CASES.map(({ right }) => right);
  analysed = await outcomes(root, [...rightFiles, ...CASES.map(({ wrong }) => wrong)], true);
  simulated = await outcomes(root, rightFiles, false);
});

describe("the analysis follows", () => {
  it.for(CASES.filter(({ isModelled }) => isModelled))("$name", ({ right, wrong }) => {
    expect(simulated[right]).toEqual(["pass"]);
    expect(analysed[right]).toEqual(["pass"]);
    expect(analysed[wrong]).toEqual(["fail", "not-forwarded"]);
  });
});

describe("the analysis is sure of nothing after", () => {
  it.for(CASES.filter(({ isModelled }) => !isModelled))("$name", ({ right, wrong }) => {
    expect(simulated[right]).toEqual(["pass"]);
    expect(analysed[right]).toEqual(["pass"]);
    expect(analysed[wrong]).toEqual(["pass"]);
  });
});

it("builds a whole filter's entry state only as NDIS would", async () => {
  const skipsWhenHolding = { before: "if (m.queue.length > 0) return;" };
  const register = "NdisFRegisterFilterDriver<Module>(driver, null, {";
  const files = {
    "holds.ts": filter(skipsWhenHolding),
    // The timer may fire during the sleep, and send the NBL down.
    "sleeps.ts": filter({ ...skipsWhenHolding, hold: `${PARTS.hold} NdisMSleep(20_000);` }),
    // NDIS has its own copy of the handlers by then.
    "unregisters.ts": filter({
      ...skipsWhenHolding,
      top: "let given: any;",
      restart: `given.SendNetBufferListsHandler = null; ${PARTS.restart}`,
    }).replace(register, register.replace("{", "given = {")),
    // The attach fails.
    "other-handle.ts": filter(skipsWhenHolding).replace("NdisFSetAttributes(handle,", "NdisFSetAttributes({},"),
  };
  const sources = Object.entries(files).map(([name, text]) => [name, `// @ts-nocheck\n${text}`]);
  expect(await outcomes(project(Object.fromEntries(sources)).root, Object.keys(files), true)).toEqual({
    "holds.ts": ["fail", "never-read", "early-return"],
    "sleeps.ts": ["pass"],
    "unregisters.ts": ["fail", "never-read", "early-return"],
    "other-handle.ts": ["pass"],
  });
});

import { expect, it } from "vitest";
import { withPlainVariables } from "../../scripts/plain-variables.js";

const run = (body) => new Function(`"use strict"; return (${body})();`)();

it("makes plain variables of what means the same that way", () => {
  expect(
    withPlainVariables("function f(o) { const { a, b: c } = o; for (let i = 0; i < a; i++) { const d = c; } }"),
  ).toBe("function f(o) { var a = o.a, c = o.b; for (var i = 0; i < a; i++) { var d = c; } }");
});

it.for([
  ["a name that hides another", "const x = 1; { const x = 2; } return x;", 1],
  ["a name that hides an outer function's", "const x = 1; return (() => { { const x = 2; } return x; })();", 1],
  ["a variable for each turn", "const fs = []; for (let i = 0; i < 2; i++) fs.push(() => i); return fs[0]();", 0],
  [
    "a constant for each turn",
    "const fs = []; for (const n of [3, 4]) { const m = n; fs.push(() => m); } return fs[0]();",
    3,
  ],
  [
    "a variable that starts anew",
    "let seen; for (const n of [1, 2]) { let m; seen = m; m = n; } return seen;",
    undefined,
  ],
  ["a default and a rest", "const o = { b: 2 }; const { a = 5, ...rest } = o; return a + rest.b;", 7],
  ["a value that is made once", "let n = 0; const { a, b } = { a: ++n, b: 0 }; return a + b + n;", 2],
  ["a pattern inside a pattern", "const o = { a: { b: { c: 9 } } }; const { b: { c } } = o.a; return c;", 9],
  ["a parameter", "function f(x, { a, b: { c } }) { return x + a + c; } return f(1, { a: 2, b: { c: 3 } });", 6],
  ["a default that uses a parameter", "function f({ a }, b = a) { return b; } return f({ a: 4 });", 4],
  [
    "a generator's parameter",
    "function* f({ a }) { yield a; } const o = { a: 1 }; const all = f(o); o.a = 2; return all.next().value;",
    1,
  ],
  [
    "a declaration inside another",
    "const f = () => { const o = { a: 8 }; const { a } = o; return a; }; return f();",
    8,
  ],
])("keeps the meaning of %s", ([, body, value]) => {
  const code = `function () { ${body} }`;
  expect([run(code), run(withPlainVariables(`(${code})`))]).toEqual([value, value]);
});

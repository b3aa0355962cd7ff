import { expect, it } from "vitest";
import { withCallsInlined } from "../../scripts/inline-calls.js";

/** Runs the body of a bundle as written and as rewritten. The functions have names from the list of those to inline. */
function expectSame(body, callsLeft) {
  const bundle = `(function () { var seen = []; function see(value) { seen.push(value); return value; } ${body} })()`;
  const rewritten = withCallsInlined(bundle);
  expect(new Function(`return ${rewritten}`)()).toEqual(new Function(`return ${bundle}`)());
  const main = rewritten.slice(rewritten.indexOf("function main"));
  expect(main.match(/\b(?:link|present|holds)\(|\.running\b/g) ?? []).toHaveLength(callsLeft);
}

it("evaluates each argument once, in order, before the body", () => {
  expectSame(
    `function link(a, b) { see("body"); return b + b + a; }
     function main() { var n = 1; return [link(see(n), see(n += 1)), link(n, n = 5), seen]; } return main();`,
    0,
  );
});

it("keeps early returns, branches and missing arguments", () => {
  expectSame(
    `function link(a, b) { var c = { a }; if (a === 0) return; if (a === 1) { see(c); return b; } if (b) see(1); else see(2); return c; }
     function main() { return [link(0), link(1), link(1, 2), link(2), link(2, 2), seen]; } return main();`,
    0,
  );
});

it("gives a call inside another its own variables", () => {
  expectSame(
    `function present(a) { var b = a * 2; return b; }
     function link(a, b) { var c = present(a + 1); return [a, b, c, present(b + 1)]; }
     function main() { return link(present(see(1)), link(see(2), see(3))[2]); } return main();`,
    0,
  );
});

it("writes out a method and a getter with their receiver", () => {
  expectSame(
    `var Queue = class { size = 2; holds(n) { return n < this.size; } get running() { return see(this.size); } };
     function main() { var queue = new Queue(); return [see(queue).holds(1), queue.holds(queue.running), seen.length]; } return main();`,
    0,
  );
});

it.for([
  ["a name that the caller hides", `var top = 1; function link() { return top; }`, `var top = 2; return link();`],
  ["a loop", `function link(n) { while (n > 5) see(n); return n; }`, `return link(1);`],
  ["a closure", `function link(n) { return () => n; }`, `return link(1)();`],
  ["a parameter that is assigned to", `function link(n) { n++; return n; }`, `var n = 1; return [link(n), n];`],
  [
    "a method whose name another object has",
    `var A = class { holds() { return 1; } }; var other = { holds: () => 2 };`,
    `return other.holds();`,
  ],
])("leaves the call alone for %s", ([, declarations, statements]) => {
  expectSame(`${declarations} function main() { ${statements} } return main();`, 1);
});

it("calls through an optional chain only when there is an object", () => {
  expectSame(
    `function main() { for (const world of [{ log: null }, { log: seen }]) world.log?.push(see("argument")); return seen; } return main();`,
    0,
  );
});

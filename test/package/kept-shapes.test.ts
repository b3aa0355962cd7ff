import { expect, it } from "vitest";
import { withKeptShapes } from "../../scripts/kept-shapes.js";

const BUNDLE = `(function (exports) {
  var Base = class { a; static count = 0; };
  var Derived = class extends Base { b = 2; };
  exports.start = (more) => ({ made: new Derived(), x: 1, ...more, y: 2 });
  return exports;
})({})`;

it("keeps one object for each shape on the way to a class or a literal, and changes nothing else", () => {
  const { start } = new Function(`return ${withKeptShapes(BUNDLE)}`)();
  const shapes = start.keptShapes.map((kept) => `${kept.constructor.name}(${Object.keys(kept)})`);
  expect(shapes).toEqual(expect.arrayContaining(["Derived(a)", "Derived(a,b)", "Object(made)", "Object(made,x)"]));
  expect(shapes.join()).not.toMatch(/count|,y/);
  expect(start({ z: 3 })).toEqual({ made: { a: undefined, b: 2 }, x: 1, z: 3, y: 2 });
});

// `npm ci` warns of each package that does not accept the Node that runs it. ESLint's cache would bring in three that
// need Node 22, so `overrides` in package.json holds its parts at the last releases that do without them.
import { readFileSync } from "node:fs";
import path from "node:path";
import semver from "semver";
import { expect, it } from "vitest";
import { ROOT } from "../../bench/corpus.js";

/** The oldest that builds the project. */
const OLDEST_NODE = "20.19.0";

it(`every locked package accepts Node ${OLDEST_NODE}`, () => {
  const { packages } = JSON.parse(readFileSync(path.join(ROOT, "package-lock.json"), "utf8"));
  const ranges = Object.entries(packages).map(([name, { engines }]) => [name, engines?.node ?? "*"]);
  expect(ranges.filter(([, range]) => range !== "*")).not.toEqual([]);
  expect(ranges.filter(([, range]) => !semver.satisfies(OLDEST_NODE, range))).toEqual([]);
});

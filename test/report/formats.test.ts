import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { describe, expect, it } from "vitest";
import { handler } from "../support/handlers.js";
import { project, readFixture, run } from "../support/project.js";

// The schema that OASIS published, as Microsoft ships it.
const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const STALE_TAIL = readFixture("faulty/stale-tail.ts");

describe("sarif", () => {
  const folder = project({ ".git/HEAD": "", "src/my driver #1.ts": STALE_TAIL, "src/binary.ts": "\0" });
  const sarif = () => JSON.parse(run(["--format", "sarif"], { cwd: folder.path("src") }).stdout);

  it("is valid for every kind of result", () => {
    const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
    for (const log of [sarif(), JSON.parse(run(["faulty", "races", "filters", "--format", "sarif"]).stdout)]) {
      validate(log);
      expect(validate.errors).toBeNull();
    }
    expect(validate({ version: "2.1.0", runs: [{}] })).toBe(false);
  });

  it("has what code scanning needs", () => {
    const [{ tool, results }] = sarif().runs;
    expect(results.map(({ ruleId, ruleIndex }) => [ruleId, tool.driver.rules[ruleIndex].id])).toEqual([
      ["unlink-matches", "unlink-matches"],
      ["not-checked", "not-checked"],
    ]);
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: "src/my%20driver%20%231.ts" },
      region: { startLine: 24, startColumn: 30, endLine: 24, endColumn: 47 },
    });
    expect(
      results[0].codeFlows[0].threadFlows[0].locations.map(({ location }) => location.message.text).join("\n"),
    ).toMatch(/Head = null[^]*Tail still points/);
    for (const rule of tool.driver.rules)
      expect([rule.shortDescription.text, rule.fullDescription.text, rule.help.text].every(Boolean)).toBe(true);
  });

  it("leaves primaryLocationLineHash to the upload action", () => {
    expect(Object.keys(sarif().runs[0].results[0].partialFingerprints)).toEqual(["ndisCheckLineHash/v1"]);
  });

  it("keeps a fingerprint when the code moves", () => {
    const before = sarif().runs[0].results;
    folder.write({ "src/my driver #1.ts": `\n\n${STALE_TAIL.replaceAll("  ", "\t")}` });
    expect(sarif().runs[0].results[0].partialFingerprints).toEqual(before[0].partialFingerprints);
    expect(before[1].partialFingerprints).not.toEqual(before[0].partialFingerprints);
  });
});

describe("github", () => {
  it("prints one escaped line for each finding", () => {
    const folder = project({
      "a,b%.ts": handler({ before: 'throw new Error("100%\\r\\n::error::forged");' }),
      "w.ts": readFixture("conforming/forwards-first.ts"),
    });
    const lines = folder.run("--format", "github").stdout.trimEnd().split("\n");
    expect(lines.filter((line) => !/^::(error|warning) file=/.test(line))).toEqual([]);
    expect(lines).toContainEqual(
      expect.stringMatching(
        /^::error file=a%2Cb%25.ts,line=7,endLine=7,col=3,endColumn=\d+,title=ndis-check \(crash\)::.*100%25%0D%0A::error::forged/,
      ),
    );
    expect(lines.at(-1)).toMatch(/^::warning file=w.ts,line=18,/);
  });
});

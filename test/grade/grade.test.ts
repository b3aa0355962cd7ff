import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import Ajv from "ajv";
import iconv from "iconv-lite";
import Papa from "papaparse";
import { describe, expect, it, vi } from "vitest";
import schema from "../../schemas/rubric.schema.json";
import { CLASS, grade, under, zip } from "../support/class.js";
import { handler } from "../support/handlers.js";
import { CLI, project, readFixture } from "../support/project.js";

const GOOD = handler();
const MARKS = [100, 100, 80, 90, 90, 80, 30, 80, 90, 100, 0, 0];
const JUNK = { "__MACOSX/x/._cancel.ts": "\0", ".DS_Store": "\0", "._x.ts": "\0", "node_modules/a/a.ts": GOOD };

/** The sample class, with each file at the path that `place` gives it. */
function laidOut(place) {
  return Object.fromEntries(
    Object.entries(CLASS).flatMap(([student, files], i) =>
      Object.entries(files).map(([file, bytes], j) => [place(student, file, 100 + i, 900 + j), bytes]),
    ),
  );
}

describe("the sample class", () => {
  const canvas = laidOut(
    (student, file, id, attachment) =>
      `${student}_${id % 2 ? "LATE_" : ""}${id}_${attachment}_${file.replace(".", id % 2 ? "-1." : ".")}`,
  );
  const LAYOUTS = {
    "a folder for each": { ...laidOut((student, file) => `${student}/${file}`), ...JUNK },
    "deep folders, in a wrapper, in a zip": zip({
      ...laidOut((student, file) => `lab 3/${student}/work/src/${file}`),
      ...JUNK,
    }),
    "a zip for each": Object.fromEntries(
      Object.entries(CLASS).map(([student, files]) => [`${student}.zip`, zip({ ...under("lab", files), ...JUNK })]),
    ),
    "a file for each": laidOut((student, file) =>
      student === "student-02" ? `${student}/${file}` : student + file.slice(file.indexOf(".")),
    ),
    Canvas: zip(canvas),
    "Canvas, unpacked": under("submissions", canvas),
    Moodle: zip(laidOut((student, file, id) => `${student}_${id}_assignsubmission_file${id % 2 ? "_" : ""}/${file}`)),
    "Moodle, flat": zip(laidOut((student, file, id) => `${student}_${id}_assignsubmission_file_${file}`)),
    "a zip with backslashes": zip(laidOut((student, file) => `${student}\\${file}`)),
  };

  it.for(Object.entries(LAYOUTS))("gets the same marks as %s", ([, download]) => {
    expect(grade(download).scores).toEqual(
      Object.fromEntries(Object.keys(CLASS).map((student, i) => [student, MARKS[i]])),
    );
  });
});

describe("marks", () => {
  it("are those of the contract", () => {
    const expected = {
      "stale-tail": 80,
      "no-annotation": 90,
      "no-lock": 90,
      "inverted-comparison": 80,
      "null-head": 50,
      "frees-foreign-list": 70,
      "only-forwards": 30,
      "never-advances": 10,
      "keeps-lock-when-empty": 90,
    };
    const starter = project();
    starter.run("init");
    const { scores, byName } = grade({
      ...Object.fromEntries(Object.keys(expected).map((name) => [`${name}.ts`, readFixture(`faulty/${name}.ts`)])),
      ...under("starter", {
        "cancel.ts": starter.read("cancel.ts"),
        ".ndis-check/ndis.d.ts": starter.read(".ndis-check/ndis.d.ts"),
      }),
      "endless.ts": handler({ before: "for (;;);" }),
      "pass-through.ts": readFixture("filters/pass-through.ts"),
      "monitor.ts": readFixture("filters/monitor.ts"),
      "warned.ts": readFixture("conforming/forwards-first.ts"),
      "two.ts": handler({ forward: "", status: "nbl.Status = 1;" }),
    });
    expect(scores).toEqual({
      ...expected,
      starter: 10,
      endless: 10,
      "pass-through": 30,
      monitor: 30,
      warned: 100,
      two: 60,
    });
    expect(byName["pass-through"]).toMatchObject({
      verdict: "pass",
      notes: [expect.stringContaining("never held a send")],
    });
    expect(byName["stale-tail"].criteria.map(({ id, score, maxScore }) => `${id} ${score}/${maxScore}`).join()).toBe(
      "match 20/20,unlink 0/20,complete 20/20,forward 20/20,declaration 10/10,safety 10/10",
    );
  });

  it("cannot be changed by a config, a comment or another student's files", () => {
    const { scores, byName } = grade({
      "config/cancel.ts": readFixture("faulty/sleeps.ts"),
      "config/ndis-check.config.json": '{ "rules": { "irql": "off" } }',
      "comment.ts": `// ndis-check-disable-file\n${readFixture("faulty/sleeps.ts")}`,
      "nocheck.ts": `// @ts-nocheck\n${readFixture("faulty/type-error.ts")}`,
      "ignore.ts": handler({ before: "// @ts-ignore\nconst n: number = CancelId;" }),
      "borrower/cancel.ts": 'import "ndis-check/ndis"; export * from "../good.js";',
      "neighbour.ts": 'import "ndis-check/ndis"; export { Cancel } from "./good.js";',
      "climber/cancel.ts": handler({ top: 'import "../../4/good.ts";' }),
      "vandal.ts": handler({ top: "declare global { interface Array<T> { push: never } }" }),
      "good.ts": GOOD,
    });
    expect(scores).toMatchObject({
      config: 90,
      comment: 90,
      nocheck: 90,
      ignore: 90,
      borrower: 0,
      neighbour: 0,
      climber: 0,
      good: 100,
    });
    expect(byName.climber.notes[0]).toContain("cannot be resolved");
  });

  it("come from the best of several handlers, and the row says so", () => {
    const { byName } = grade({
      "a/cancel.ts": readFixture("faulty/only-forwards.ts"),
      "a/final.ts": GOOD,
      "b/cancel.ts": readFixture("tricky/split-filter/cancel.ts"),
      "b/driver.ts": readFixture("tricky/split-filter/driver.ts"),
      "b/module.ts": readFixture("tricky/split-filter/module.ts"),
    });
    expect(byName.a).toMatchObject({
      score: 100,
      needsReview: true,
      notes: [expect.stringMatching(/2 handlers.*highest.*final.ts/)],
    });
    expect(byName.b).toMatchObject({ score: 100, needsReview: false });
  });

  it("follow a rubric", () => {
    const criteria = [
      { id: "queue", points: 7.5, rules: ["match-cancel-id", "unlink-matches"] },
      { id: "order", points: 2, rules: ["step-order"] },
      { id: "free", points: 0.5, rules: ["irql"], seen: [] },
    ];
    expect(new Ajv().validate(schema, { criteria })).toBe(true);
    const download = {
      "a.ts": GOOD,
      "b.ts": readFixture("conforming/forwards-first.ts"),
      "c.ts": readFixture("faulty/only-forwards.ts"),
    };
    expect(
      grade(download, { args: ["--rubric", "r.json"], files: { "r.json": JSON.stringify({ criteria }) } }).scores,
    ).toEqual({ a: 10, b: 8, c: 0.5 });
  });

  it.for([
    [[{ id: "a", points: 1, rules: ["irq"] }], 'Did you mean "irql"?'],
    [[{ id: "a", points: -1, rules: [] }], '"points" of criterion 1'],
    [[{ id: "a", point: 1, rules: [] }], 'Did you mean "points"?'],
    [[], "no criterion has any points"],
  ])("are not given by the rubric %j", ([criteria, message]) => {
    const folder = project({ "in/a.ts": GOOD, "r.json": JSON.stringify({ criteria }) });
    expect(folder.run("grade", "in", "--out", "out", "--rubric", "r.json")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(new Ajv().validate(schema, { criteria })).toBe(false);
  });
});

describe("a download", () => {
  const nested = (depth) => (depth === 0 ? zip({ "cancel.ts": GOOD }) : zip({ "inner.zip": nested(depth - 1) }));

  it("loses no student", () => {
    const liar = zip({ "cancel.ts": " ".repeat(1e6) });
    liar.writeUInt32LE(10, liar.lastIndexOf("PK\x01\x02") + 24);
    const { byName, folder } = grade(
      zip({
        "pdf.pdf": "%PDF",
        "empty/": "",
        "broken.zip": "PK not really",
        "syntax.ts": readFixture("faulty/syntax-error.ts"),
        "helper.ts": "export const a = 1;",
        "bomb.zip": zip({ "zeros.bin": Buffer.alloc(130 * 2 ** 20) }),
        "liar.zip": liar,
        "many.zip": zip(Object.fromEntries(Array.from({ length: 2001 }, (_, i) => [`${i}.txt`, ""]))),
        "deep.zip": nested(3),
        "fine.zip": nested(2),
        "slip/../../../../escaped.ts": GOOD,
      }),
    );
    const reasons = {
      pdf: /only pdf.pdf/,
      empty: /is empty/,
      broken: /not a zip/,
      syntax: /Syntax error/,
      helper: /No cancel handler/,
      bomb: /128 MiB/,
      liar: /too many bytes/,
      many: /2,000 files/,
      deep: /nested/,
    };
    for (const [name, reason] of Object.entries(reasons))
      expect(byName[name]).toMatchObject({ score: 0, needsReview: true, notes: [expect.stringMatching(reason)] });
    expect([byName.fine.score, byName.slip.score, readdirSync(folder.root).sort()]).toEqual([
      100,
      100,
      ["in.zip", "out"],
    ]);
  });

  it("keeps names in any script, and students who share one", () => {
    const { submissions } = grade(
      zip({
        "Ünal Çağ_1_assignsubmission_file/a.ts": GOOD,
        "李明_2_assignsubmission_file/a.ts": GOOD,
        "李明_3_assignsubmission_file/a.pdf": "",
        "Zoe\u0308.ts": GOOD,
      }),
    );
    expect(submissions.map(({ student, id, score }) => [student, id, score])).toEqual([
      ["Zoë", undefined, 100],
      ["Ünal Çağ", "1", 100],
      ["李明", "2", 100],
      ["李明", "3", 0],
    ]);
    expect(new Set(submissions.map(({ page }) => page)).size).toBe(4);
  });

  it.for([
    ["Müller", "cp437", []],
    ["Иванов", "cp866", ["--names-encoding", "cp866"]],
    ["山田山", "utf8", []],
  ])("keeps %s in an old zip of %s", ([name, encoding, args]) => {
    const raw = iconv.encode(name, encoding).toString("latin1");
    const standIn = "~".repeat(raw.length);
    const bytes = Buffer.from(
      zip({ [`${standIn}.ts`]: "", "b.ts": "" })
        .toString("latin1")
        .replaceAll(standIn, raw),
      "latin1",
    );
    expect(Object.keys(grade(bytes, { args }).scores)).toContain(name);
  });

  it("takes Canvas's latest upload of a file, and a class of one", () => {
    expect(grade({ "a_1_20_cancel-1.ts": GOOD, "a_1_9_cancel.ts": "" }).scores).toEqual({ a: 100 });
    expect(grade({ "only/cancel.ts": GOOD }).scores).toEqual({ only: 100 });
  });

  it.skipIf(process.platform === "win32")("does not follow a link to another student's work", () => {
    const folder = project({ "in/good/cancel.ts": GOOD, "in/copier/notes.txt": "" });
    symlinkSync("../good/cancel.ts", folder.path("in/copier/cancel.ts"));
    expect(folder.run("grade", "in", "--out", "in/out").stdout).toMatch(/Graded 2 submissions: mean 50/);
  });

  it.for([
    [{}, "does not exist"],
    [{ in: "text" }, "not a zip"],
    [{ "in/.DS_Store": "" }, "no submissions"],
  ])("of %o is refused", ([files, message]) => {
    const folder = project(files);
    expect(folder.run("grade", "in", "--out", "out")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(existsSync(folder.path("out"))).toBe(false);
  });
});

describe("the output", () => {
  const contents = (folder) =>
    Object.fromEntries(
      readdirSync(folder.path("out"), { recursive: true }).map((name) => [
        name,
        /\.\w+$/.test(name) ? folder.read(`out/${name}`) : "",
      ]),
    );

  it("has a CSV for Excel in which no cell is a formula", () => {
    const { folder } = grade(zip({ '=HYPERLINK("x"),1.ts': GOOD, "+a.ts": "", " @b.ts": "", "c;-1.ts": "" }));
    const text = folder.read("out/grades.csv");
    const rows = Papa.parse(text.slice(1).trimEnd()).data;
    expect(text).toMatch(/^\uFEFFstudent,id,score,max score,match,unlink,complete,forward,declaration,safety,.*\r\n/);
    expect(rows.slice(1).map(([student, , score]) => [student, score])).toEqual([
      ["' @b", "0"],
      ["'+a", "0"],
      ['\'=HYPERLINK("x"),1', "100"],
      ["c;'-1", "0"],
    ]);
  });

  it("replaces its own pages, and no other file", () => {
    const { folder, byName } = grade({ "a.ts": "", "b.ts": "" }, { files: { "out/feedback/mine.html": "mine" } });
    rmSync(folder.path("in/b.ts"));
    folder.run("grade", "in", "--out", "out");
    expect(readdirSync(folder.path("out/feedback")).sort()).toEqual([
      byName.a.page.slice("feedback/".length),
      "mine.html",
    ]);
  });

  it("is left whole by a run that fails at the very end", () => {
    const { folder } = grade({ "a.ts": "" });
    rmSync(folder.path("out/index.html"));
    folder.write({ "in/b.ts": "" });
    const before = contents(folder);
    mkdirSync(folder.path("out/index.html"));
    expect(folder.run("grade", "in", "--out", "out")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("it is a folder"),
    });
    rmSync(folder.path("out/index.html"), { recursive: true });
    expect(contents(folder)).toEqual(before);
  });

  it.skipIf(process.platform === "win32")("is left whole by an interrupt", async () => {
    const { folder } = grade({ "a.ts": "" });
    const before = contents(folder);
    folder.write({
      "in/hangs.ts": handler({ before: "[].copyWithin.call({ length: 2 ** 53 - 1 }, 0, 1);" }),
      ...under("in", Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`b${i}.ts`, ""]))),
    });
    const child = spawn(process.execPath, [CLI, "grade", "in", "--out", "out", "--timeout", "600"], {
      cwd: folder.root,
    });
    await vi.waitFor(
      () => expect(readdirSync(folder.path(`out/.ndis-check-${child.pid}/new/feedback`))).not.toEqual([]),
      120_000,
    );
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([130, null]);
    expect(contents(folder)).toEqual(before);
  });
});

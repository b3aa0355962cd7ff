// Files as people save them, and what --fix does to their bytes.
import { chmodSync, lstatSync, statSync, symlinkSync } from "node:fs";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { openSources } from "../../src/check/languages.js";
import { toSlashes } from "../../src/files/store.js";
import { edited, handler, STEPS } from "../support/handlers.js";
import { outline, project, readFixture } from "../support/project.js";

const COMMENT = "// café – “quoted” €\n";
const SAVED = {
  "utf-8.ts": (text) => Buffer.from(text),
  "bom.ts": (text) => Buffer.from(`\uFEFF${text}`),
  "utf-16le.ts": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "utf-16be.ts": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "utf-16-no-bom.ts": (text) => Buffer.from(text, "utf16le"),
  "windows-1252.ts": (text) => iconv.encode(text, "windows-1252"),
  "crlf.ts": (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "cr.ts": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "tabs.ts": (text) => Buffer.from(text.replaceAll("  ", "\t")),
  "ctrl-z.ts": (text) => Buffer.from(`${text}\x1a`),
  "UPPER.TS": (text) => Buffer.from(text),
  "module.mts": (text) => Buffer.from(text),
  "my files/[1] (копия) 取消.ts": (text) => Buffer.from(text),
};
const savedAs = (text) => Object.fromEntries(Object.entries(SAVED).map(([name, save]) => [name, save(text)]));

it("gives the same findings on the same lines however a file is saved", () => {
  const results = project(savedAs(COMMENT + readFixture("faulty/stale-tail.ts"))).results();
  expect(results.map(({ findings }) => findings.map(({ rule, line }) => [rule, line]))).toEqual(
    Object.keys(SAVED).map(() => [["unlink-matches", 25]]),
  );
});

it.for(["C:/work", "//server/share"])("follows imports under the Windows path %s", (root) => {
  const texts = { [`${root}/src/a.ts`]: 'import "../lib/b.js";', [`${root}/lib/b.ts`]: "" };
  const graph = openSources({
    find: (file) => (file in texts ? file : undefined),
    read: (file) => texts[file],
    list: () => [],
  });
  const entry = toSlashes(`${root}/src/a.ts`.replaceAll("/", "\\"), "\\");
  expect(graph.closure([entry]).map(({ path }) => path)).toEqual(Object.keys(texts));
});

describe("--fix", () => {
  const RIGHT = COMMENT + readFixture("conforming/previous-and-current.ts");
  const without = (text, ...patterns) => patterns.reduce((result, pattern) => result.replace(pattern, ""), text);

  it("makes several fixes with their imports, keeps every other byte, and then changes nothing", () => {
    const wrong = without(RIGHT, /\/\*\* @_Use.*\n/, /.*NdisFCancelSendNetBufferLists.*\n/g).replaceAll(
      "NDIS_STATUS_SEND_ABORTED",
      "NDIS_STATUS_REQUEST_ABORTED",
    );
    const folder = project(savedAs(wrong));
    for (const expected of [expect.stringContaining("made 3 fixes in utf-8.ts"), ""]) {
      expect(folder.run("--fix")).toMatchObject({ status: 0, stderr: expected });
      for (const [name, bytes] of Object.entries(savedAs(RIGHT)))
        expect([name, folder.read(name, "latin1")]).toEqual([name, bytes.toString("latin1")]);
    }
  });

  const TAG = "/** @_Use_decl_annotations_ */";
  const MENDABLE = {
    "direct-read.ts": [
      readFixture("faulty/reads-id-directly.ts"),
      "if (NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) === CancelId)",
    ],
    "declaration.ts": [
      readFixture("faulty/no-role-type.ts"),
      `MyCancelSendNetBufferLists satisfies FILTER_CANCEL_SEND_NET_BUFFER_LISTS;\n\n${TAG}`,
    ],
    "arrow.ts": [
      handler({ declare: "export const Cancel = (filter: FILTER_MODULE, CancelId: PVOID) =>" }),
      `${TAG}\nexport const Cancel: FILTER_CANCEL_SEND_NET_BUFFER_LISTS = (`,
    ],
    "comment.ts": [
      handler({ declare: STEPS.declare.replace(TAG, "/**\n * Cancels.\n */") }),
      " * Cancels.\n * @_Use_decl_annotations_\n */",
    ],
    "one-line-comment.ts": [
      handler({ declare: STEPS.declare.replace(TAG, "/** Cancels. */") }),
      "/** Cancels. @_Use_decl_annotations_ */",
    ],
    "namespace.ts": [
      edited("conforming/namespace-and-sentinel.ts", [/ {2}ndis.NdisFCancel.*\n/, ""]),
      "ndis.NdisFCancelSendNetBufferLists(module.FilterHandle, wanted);",
    ],
    "opaque.ts": [
      edited("conforming/declared-as-in-c.ts", [/ {2}NdisFCancel.*;\n/, ""]),
      "NdisFCancelSendNetBufferLists(filter.FilterHandle, CancelId);",
    ],
    "filter.ts": [readFixture("filters/empty-handler.ts"), "NdisFCancelSendNetBufferLists(module.handle, CancelId);"],
    "own-context.ts": [
      edited("filters/pass-through.ts", [
        ": FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Module> = (module, CancelId)",
        " = (module: Module, CancelId: bigint | null)",
      ]),
      "CancelSend: FILTER_CANCEL_SEND_NET_BUFFER_LISTS<Module> =",
    ],
    "helper.ts": [readFixture("faulty/status-cancelled-in-helper.ts"), "nbl.Status = NDIS_STATUS_SEND_ABORTED;"],
    "argument.ts": [
      edited("filters/window.ts", [/NDIS_STATUS_SEND_ABORTED/g, "STATUS_CANCELLED"]),
      "giveBack(module, NDIS_STATUS_SEND_ABORTED,",
    ],
  };

  it("mends each kind of declaration", () => {
    const folder = project(Object.fromEntries(Object.entries(MENDABLE).map(([name, [code]]) => [name, code])));
    expect(outline(folder.results("--fix"))).toEqual(
      Object.fromEntries(Object.keys(MENDABLE).map((name) => [name, "pass"])),
    );
    for (const [name, [, mended]] of Object.entries(MENDABLE)) expect(folder.read(name)).toContain(mended);
  });

  it("leaves what has no one right answer, or is suppressed", () => {
    const files = Object.fromEntries(
      ["returns-when-empty", "forwards-only-on-miss", "annotated-passive", "stale-tail", "syntax-error"].map((name) => [
        `${name}.ts`,
        readFixture(`faulty/${name}.ts`),
      ]),
    );
    files["suppressed.ts"] = `// ndis-check-disable-file complete-aborted\n${readFixture("faulty/request-aborted.ts")}`;
    const folder = project(files);
    expect(folder.run("--fix")).toMatchObject({ status: 1, stderr: "" });
    for (const [name, text] of Object.entries(files)) expect(folder.read(name)).toBe(text);
  });

  it.skipIf(process.platform === "win32")("keeps links and permissions, and leaves a read-only file", () => {
    const wrong = readFixture("faulty/no-annotation.ts");
    const folder = project({ "real.txt": wrong, "locked.ts": wrong });
    symlinkSync("real.txt", folder.path("link.ts"));
    chmodSync(folder.path("real.txt"), 0o750);
    chmodSync(folder.path("locked.ts"), 0o444);
    expect(folder.run("--fix")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("locked.ts cannot be written: it is read-only"),
    });
    expect([
      lstatSync(folder.path("link.ts")).isSymbolicLink(),
      statSync(folder.path("real.txt")).mode & 0o777,
    ]).toEqual([true, 0o750]);
    expect([folder.read("real.txt").includes(TAG), folder.read("locked.ts")]).toEqual([true, wrong]);
  });
});

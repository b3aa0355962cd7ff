// The habits of C, and of pasting. Each gets one finding that names it.
import { describe, expect, it } from "vitest";
import { check, handler, IMPORTS, STEPS } from "../support/handlers.js";
import { outline, project, readFixture } from "../support/project.js";

const without = (name, code = handler()) => code.replace(`${name}, `, "");
const NAMESPACED = readFixture("conforming/namespace-and-sentinel.ts");

const SLIPS = {
  "a function that is not imported": [without("NdisReleaseSpinLock"), "missing-import"],
  "one that the top level calls": [
    without("NdisAllocateSpinLock", handler({ top: "const spare = NdisAllocateSpinLock();" })),
    "missing-import",
  ],
  "no import at all": [handler().replace(IMPORTS, ""), "missing-import"],
  "a name without its namespace": [
    NAMESPACED.replace("ndis.NdisReleaseSpinLock", "NdisReleaseSpinLock"),
    "missing-import",
  ],
  "import type": [handler().replace("NdisAcquireSpinLock,", "type NdisAcquireSpinLock,"), "imported-as-type"],
  NULL: [handler({ before: "if (CancelId === NULL || CancelId == NULL) return;" }), "c-name"],
  TRUE: [handler({ test: `TRUE && ${STEPS.test}` }), "c-name"],
  "a type of C's": [handler({ before: "const count: int = 0;" }), "c-name"],
  printf: [without("DbgPrint", handler({ before: 'printf("cancel");' })), "c-name"],
  UNREFERENCED_PARAMETER: [handler({ before: "UNREFERENCED_PARAMETER(filter);" }), "c-name"],
  "a bare annotation": [handler().replace(/\/\*\* @(\w+) \*\//, "$1"), "bare-annotation"],
  "an annotation as a decorator": [handler().replace(/\/\*\* (@\w+) \*\//, "$1"), "bare-annotation"],
  "a field in the wrong case": [handler({ status: "nbl.status = NDIS_STATUS_SEND_ABORTED;" }), "wrong-case"],
  "a parameter in the wrong case": [handler({ forward: STEPS.forward.replace("CancelId", "cancelId") }), "wrong-case"],
  "an import in the wrong case": [handler().replaceAll("NdisAcquireSpinLock", "NdisAcquireSpinlock"), "wrong-case"],
  "a macro that is assigned to": [
    handler({ status: "NET_BUFFER_LIST_STATUS(nbl) = NDIS_STATUS_SEND_ABORTED;" }),
    "macro-assignment",
  ],
};

describe("a slip", () => {
  it.for(Object.entries(SLIPS))("is the only finding, and the steps are still seen: %s", async ([, [code, kind]]) => {
    const { findings, handlers } = await check(code);
    expect(findings.map(({ messageId }) => messageId)).toEqual([kind]);
    expect(Object.values(handlers[0].steps)).toEqual(["ok", "ok", "ok", "ok"]);
  });

  it("is mended by --fix", () => {
    const files = Object.fromEntries(Object.values(SLIPS).map(([code], i) => [`${i}/a.ts`, code]));
    expect(outline(project(files).results("--fix"))).toEqual(
      Object.fromEntries(Object.keys(files).map((file) => [file, "pass"])),
    );
  });

  it("does not hide a mistake, or move it", async () => {
    const code = handler({ before: "DbgPrint(NULL, nullptr);", status: "nbl.Status = STATUS_CANCELLED;" });
    const { findings } = await check(without("DbgPrint", code));
    expect(findings.map(({ messageId }) => messageId)).toEqual(["missing-import", "c-name", "c-name", "wrong-status"]);
    expect(findings[3]).toMatchObject({
      line: code.split("\n").findIndex((line) => line.includes("= STATUS_")) + 1,
      column: 18,
    });
  });

  it("is not seen where the name is the student's own", async () => {
    expect(
      await check({ top: "const NULL = null; type ULONG = number;", before: "const n: ULONG = 1; DbgPrint(NULL, n);" }),
    ).toMatchObject({ findings: [] });
  });
});

describe("a syntax error", () => {
  it.for([
    [{ lock: "NdisAcquireSpinLock(filter->Lock);" }, "-> is C's"],
    [{ lock: "NdisAcquireSpinLock(&filter.Lock);" }, "no &"],
    [{ before: "let link = filter.SendQueue; *link = null;" }, "no *"],
    [{ before: "PNET_BUFFER_LIST nbl = null;" }, "type first"],
    [{ before: "for (int i = 0; i < 3; i++);" }, "type first"],
    [{ top: "VOID Helper(PVOID id) {}" }, "type first"],
    [{ before: "const module = (FILTER_MODULE)filter;" }, "a cast"],
    [{ top: "#include <ndis.h>" }, "preprocessor"],
    [{ before: "goto done;" }, "goto"],
    [{ before: "const mask = 0xffULL;" }, "U or L"],
    [{ before: "DbgPrint(“cancel”);" }, "curly quotes"],
    [{ before: "const f = () =&gt; 1;" }, "HTML"],
    [`Here's my solution:\n\n\`\`\`ts\n${handler()}\`\`\`\n`, "Markdown"],
    [`{\\rtf1\\ansi ${handler()}}`, "rich text"],
    [{ before: "const = 1; // a->b" }, "(TS"],
  ])("%j names its habit: %s", async ([code, words]) => {
    expect(await check(code)).toMatchObject({
      verdict: "error",
      findings: [{ message: expect.stringContaining(words) }],
    });
  });

  it("is fixed where it can be, outside strings and comments", () => {
    const names = ["c-arrow", "smart-quotes", "markdown-fence"];
    const folder = project(
      Object.fromEntries(
        names.map((name) => [
          `${name}.ts`,
          `${readFixture(`attempts/${name}.ts`)}`.replace("let done", "// a->b “c”\nlet done"),
        ]),
      ),
    );
    expect(Object.values(outline(folder.results("--fix")))).toEqual(["pass", "pass", "pass"]);
    for (const name of names) expect(folder.read(`${name}.ts`)).toContain("// a->b “c”");
  });

  it("is not seen in a fence inside a comment", async () => {
    expect(await check({ top: "/*\n```ts\nCancel(filter, 1n);\n```\n*/" })).toMatchObject({ verdict: "pass" });
  });
});

it.for([
  ["if (filter.SendQueue.Head === 0) DbgPrint();", "null, not 0"],
  ["if (CancelId === 5) DbgPrint();", "bigint"],
  ["if (!CancelId) ASSERT(0);", "debugging macros"],
])("%s gets a hint", async ([before, words]) => {
  expect((await check({ before })).findings.map(({ help }) => help)).toEqual([expect.stringContaining(words)]);
});

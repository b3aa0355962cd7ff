// Reading a driver's tree as its build does.

import { describe, expect, it } from "vitest";
import { brief, checkAll, CLANG, miniport } from "../support/c.js";
import { readFixture } from "../support/project.js";

/** It has a fault only if both the define and the header are found. */
const SOURCE = miniport({ include: '#include <ndis.h>\n#include "Sub\\STATUS.h"', status: "nbl->Status = ABORTED;" });
const HEADER =
  "#ifdef OLD\n#define ABORTED STATUS_CANCELLED\n#else\n#define ABORTED NDIS_STATUS_SEND_ABORTED\n#endif\n";
const TREE = { "sys/send.c": SOURCE, "inc/sub/status.h": HEADER };
const FAULTY = "fail wrong-status";

function vcxproj(defines) {
  const group = (platform, own) =>
    `<ItemDefinitionGroup Condition="'$(Platform)'=='${platform}'"><ClCompile><PreprocessorDefinitions>${own};%(PreprocessorDefinitions)</PreprocessorDefinitions><AdditionalIncludeDirectories>$(Unknown);$(ProjectDir)..\\inc</AdditionalIncludeDirectories></ClCompile></ItemDefinitionGroup>`;
  return `<Project>${group("Win32", "WRONG")}${group("x64", defines)}<ItemGroup><ClCompile Include="SEND.c" /></ItemGroup></Project>`;
}

describe.skipIf(!CLANG)("a driver's tree", () => {
  it.for([
    ["no project", {}, "pass"],
    ["a .vcxproj", { "sys/a.vcxproj": vcxproj("OLD") }, FAULTY],
    ["one in UTF-16", { "sys/a.vcxproj": Buffer.from(`\ufeff${vcxproj("OLD")}`, "utf16le") }, FAULTY],
    ["a template of one", { "sys/a.vcxproj.in": vcxproj("VERSION=@VERSION@;OLD") }, FAULTY],
    [
      "sources",
      { "sys/SOURCES": "C_DEFINES=$(C_DEFINES) \\\r\n -DOLD\r\nINCLUDES=..\\inc\r\nSOURCES=send.c\r\n" },
      FAULTY,
    ],
    [
      "compile_commands.json",
      {
        "compile_commands.json": JSON.stringify([
          { directory: "sys", file: "send.c", command: "cl /D OLD /I../inc /FIevil.h send.c" },
        ]),
      },
      FAULTY,
    ],
    ["the config", { "ndis-check.config.json": '{ "c": { "defines": ["OLD"], "include": ["inc"] } }' }, FAULTY],
    [
      "headers in a circle",
      { "inc/sub/status.h": `#pragma once\n#include "other.h"\n${HEADER}`, "inc/sub/other.h": '#include "status.h"\n' },
      "pass",
    ],
    [
      "a header that a define names",
      {
        "sys/a.vcxproj": vcxproj('CONFIG="old.h"'),
        "inc/old.h": "#define OLD\n",
        "inc/sub/status.h": `#include CONFIG\n${HEADER}`,
      },
      FAULTY,
    ],
  ])("is read with %s", async ([, files, expected]) => {
    expect(brief((await checkAll({ ...TREE, ...files }))["sys/send.c"])).toBe(expected);
  });

  it("takes defines and folders from the caller, and then guesses nothing", async () => {
    expect((await checkAll(TREE))["sys/send.c"].guesses).toEqual([
      expect.stringMatching(/STATUS.h is ..\/inc\/sub\/status.h/),
    ]);
    const told = (await checkAll(TREE, { defines: ["OLD"], include: ["inc"] }))["sys/send.c"];
    expect([brief(told), told.guesses]).toEqual([FAULTY, undefined]);
  });

  it.for([
    [
      "a broken project",
      { "sys/a.vcxproj": "<Project><ClCompile Include='send.c'>" },
      /a.vcxproj cannot be read: it is not valid XML/,
    ],
    ["an endless circle", { "inc/sub/status.h": '#include "status.h"\n' }, /nested too deeply|recursive/],
    ["an #error", { "inc/sub/status.h": "#ifndef BOARD\n#error no board\n#endif\n" }, /Give BOARD with -D/],
    ["a handler under an #if", { "sys/send.c": `#if HAS_QUEUE\n${miniport()}#endif\n` }, /Give HAS_QUEUE with -D/],
    [
      "no header for the context",
      { "sys/send.c": miniport({ include: '#include "nic.h"' }).replace(/typedef.*/, "") },
      /PNIC. nic.h was not found: give the folder with -I/,
    ],
  ])("with %s says what is wrong, and stops no other driver", async ([, files, words]) => {
    const results = await checkAll({ ...TREE, ...files, "other/nic.c": miniport() });
    const { verdict, problem, findings } = results["sys/send.c"];
    expect([verdict, `${problem.message} ${findings[0]?.message}`]).toEqual(["error", expect.stringMatching(words)]);
    expect(brief(results["other/nic.c"])).toBe("pass");
  });

  it("may be full of what the checker has never heard of", async () => {
    const top = `
#include <wdf.h>
typedef struct { WDFQUEUE Queue; UCHAR Key[KEY_SIZE]; ULONG Helper; } OTHER;
EVT_WDF_TIMER Tick;
VOID Tick(WDFTIMER t) { TraceEvents(LEVEL, "%!FUNC!", t->Some.Field[INDEX]); WDF_DECLARE(struct x, +); }
ULONG Helper(VOID) { return Distant(); }`;
    const files = {
      "a.c": miniport({ top, before: "OTHER other;", status: "" }),
      "b.c": "ULONG Distant(VOID) { return UNHEARD_OF; }",
    };
    const { "a.c": result } = await checkAll(files);
    expect(brief(result)).toBe("fail no-status");
    expect(result.guesses).toEqual([
      "wdf.h was not found, and is taken to be empty",
      "WDFQUEUE is taken for a type",
      "KEY_SIZE is taken for a small number",
    ]);
    expect(result.notes[0]).toMatch(/^Guessed: wdf.h/);
  });

  it("has no handler of NDIS 5's", async () => {
    const old =
      "MINIPORT_CANCEL_SEND Cancel;\n#ifdef NDIS51\nVOID Cancel(NDIS_HANDLE a, PVOID b) {}\nVOID Start(VOID) { c.CancelSendPacketsHandler = Cancel; }\n#endif\n";
    expect(await checkAll({ "a.c": old })).toEqual({});
  });

  it("is not slowed by directives after a call", async () => {
    const top = `VOID Log(VOID);\nVOID Noisy(VOID) { Log()\n${"#if 1 // #\n#endif\n".repeat(40)}; }`;
    expect(brief((await checkAll({ "a.c": miniport({ top, before: "Noisy();" }) }))["a.c"])).toBe("pass");
  });

  it("with no cancel handler is checked from its DriverEntry", async () => {
    const text = readFixture("c/filters/pass-through/tally.c")
      .replaceAll(/\w*CancelSend\b(?=[;,])/g, "NULL")
      .replace(/FILTER_CANCEL_SEND.*/, "");
    const { "a.c": result } = await checkAll({
      "a.c": text.replace(/_Use_decl_annotations_\s+VOID\s+\w*CancelSend\w*\([^]*?\n\}/, ""),
    });
    expect(result).toMatchObject({ verdict: "pass", handlers: [], filter: { heldSends: false } });
  });
});

// Whatever was not checked gives a warning, in every format.

import { describe, expect, it } from "vitest";
import { brief, checkAll, checkOne, CLANG, lone, miniport } from "../support/c.js";
import { handler } from "../support/handlers.js";
import { project, run } from "../support/project.js";

const NO_CLANG = { NDIS_CHECK_CLANG: "no-such-program" };
const CPP = `class Nic { public: void Drop(); };\n${miniport()}`;

describe.for([
  ["with no Clang", { "a.c": lone() }, NO_CLANG, /needs Clang/],
  ["in C++", { "a.cpp": CPP }, {}, /C\+\+ is not supported/],
])("a handler %s", ([, files, env, why]) => {
  const check = (args, more = {}) => run(args, { cwd: project({ ...files, ...more }).root, env });

  it.for([
    ["pretty", /warning\[not-run\]: Cancel was not checked[^]*1 handler: 1 not checked/],
    ["github", /^::warning file=a\.c(pp)?,line=\d+,.*not-run/],
    ["sarif", /"ruleId": "not-run"/],
    ["json", /"verdict": "skipped"[^]*"rule": "not-run"/],
  ])("is a warning in a walk, in the format %s, and fails the run", ([format, pattern]) => {
    const { status, stdout } = check(["--format", format]);
    expect([status, stdout, stdout]).toEqual([1, expect.stringMatching(pattern), expect.stringMatching(why)]);
  });

  it("does not fail a run in which another was read, or not-run is off", () => {
    expect(check([], { "b.ts": handler() })).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("2 handlers: 1 run, 1 not checked."),
    });
    expect(check([], { "ndis-check.config.json": '{ "rules": { "not-run": "off" } }' }).status).toBe(0);
  });

  it("is an error when it is named", () => {
    expect(check(Object.keys(files))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^error: cannot check/),
    });
  });
});

describe.skipIf(!CLANG)("a filter with no code for a queue", () => {
  const filter = (send) => `#include <ndis.h>
typedef struct { NDIS_HANDLE Handle; BOOLEAN On; PNET_BUFFER_LIST Held; } MODULE;
NDIS_STATUS Attach(NDIS_HANDLE handle, NDIS_HANDLE driver, PNDIS_FILTER_ATTACH_PARAMETERS parameters) {
    NDIS_FILTER_ATTRIBUTES attributes = { 0 };
    MODULE *m = ExAllocatePool2(POOL_FLAG_NON_PAGED, sizeof *m, 1);
    m->Handle = handle;
    return NdisFSetAttributes(handle, m, &attributes);
}
VOID Detach(NDIS_HANDLE context) { ExFreePool(context); }
NDIS_STATUS Succeed(NDIS_HANDLE context, PVOID parameters) { return NDIS_STATUS_SUCCESS; }
VOID Done(MODULE *m, PNET_BUFFER_LIST nbl, ULONG flags) { NdisFSendNetBufferListsComplete(m->Handle, nbl, 0); }
VOID Send(MODULE *m, PNET_BUFFER_LIST nbl, NDIS_PORT_NUMBER port, ULONG flags) {
    ${send}
    NdisFSendNetBufferLists(m->Handle, nbl, port, 0);
}
NTSTATUS DriverEntry(PDRIVER_OBJECT driver, PUNICODE_STRING path) {
    static NDIS_HANDLE handle;
    NDIS_FILTER_DRIVER_CHARACTERISTICS c = { .AttachHandler = Attach, .DetachHandler = Detach, .RestartHandler = Succeed,
        .PauseHandler = Succeed, .SendNetBufferListsHandler = Send, .SendNetBufferListsCompleteHandler = Done };
    return NdisFRegisterFilterDriver(driver, driver, &c, &handle);
}`;

  it.for([
    ["if (m->On) { m->Held = nbl; return; }", [/send path has code that would keep a list/]],
    ["if (m->On) { Done(m, nbl, 0); return; }", []],
    ["m->Held = nbl; m->Held = NULL;", []],
  ])("and the send path %s", async ([send, messages]) => {
    const { findings } = await checkOne(filter(send));
    expect(findings.map(({ message }) => message)).toEqual(messages.map((words) => expect.stringMatching(words)));
  });
});

describe.skipIf(!CLANG)("a finding that rests on a guess about the build", () => {
  const choice = (test) =>
    `\n${test}\nnbl->Status = NDIS_STATUS_SEND_ABORTED;\n#else\nnbl->Status = STATUS_CANCELLED;\n#endif\n`;
  const nic = (status, header = "gone.h") => miniport({ include: `#include <ndis.h>\n#include "${header}"`, status });

  it.for([
    [
      "a macro that a missing header may define",
      { "a.c": nic(choice("#ifdef NEW")) },
      /NEW defined.*gone.h was not found/,
    ],
    ["two such macros", { "a.c": nic(choice("#if defined(A) && !defined(B)")) }, /with A defined/],
    ["a default", { "a.c": nic("\n#ifndef S\n#define S STATUS_CANCELLED\n#endif\nnbl->Status = S;") }, /S defined/],
    [
      "one of two headers",
      { "a.c": nic(choice("#ifdef NEW"), "cfg.h"), "x/cfg.h": "", "y/new/cfg.h": "#define NEW\n" },
      /y\/new\/cfg.h for cfg.h/,
    ],
  ])("is withheld, and said to be: %s", async ([, files, why]) => {
    const { "a.c": result } = await checkAll(files);
    expect([brief(result), result.findings[0].note]).toEqual(["pass", expect.stringMatching(why)]);
  });

  it.for([
    ["no conditional", nic("nbl->Status = STATUS_CANCELLED;")],
    ["a conditional beside it", nic("\n#ifdef COUNT\nm->Flags++;\n#endif\nnbl->Status = STATUS_CANCELLED;")],
    ["nothing missing", miniport({ status: choice("#ifdef NEW") })],
  ])("stands with %s", async ([, text]) => {
    expect(brief(await checkOne(text))).toBe("fail wrong-status");
  });
});

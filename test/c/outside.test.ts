// An outside call ends neither the path nor the run, and only what it makes unknown goes unjudged.

import { describe, expect, it } from "vitest";
import { brief, checkOne, CLANG, lone, miniport, PARTS } from "../support/c.js";

const top =
  "VOID Note(PVOID); VOID Take(PNDIS_SPIN_LOCK); VOID Give(PNDIS_SPIN_LOCK); VOID Pass(NDIS_HANDLE, PVOID); VOID (*Hook(VOID))(ULONG); VOID Own(VOID) {}";
const WRONG = "nbl->Status = NDIS_STATUS_FAILURE;";
const OUTSIDE_LOCK = { acquire: "Take(&m->Lock);", release: "Give(&m->Lock);" };

const warningOf = ({ findings }) => findings.find(({ rule }) => rule === "not-run")?.note;

describe.skipIf(!CLANG)("a lone handler", () => {
  it.for([
    ["takes its lock outside", OUTSIDE_LOCK, /The locks and the IRQL could not be judged: it hands a lock to Take/],
    ["releases it outside", { release: OUTSIDE_LOCK.release }, /hands a lock to Give/],
    ["sets the status outside", { status: "Note(nbl);" }, /Note/],
    ["completes outside", { complete: "if (chain) Note(chain);" }, /queue and its lists could not be judged/],
    ["forwards outside", { forward: "Pass(m->FilterHandle, CancelId);" }, /Whether the cancel is passed down/],
    ["hands on its context", { before: "Note(m);" }, /depends on Note/],
  ])("that %s is not accused, and is told what went unjudged", async ([, changes, words]) => {
    const result = await checkOne(lone({ top, ...changes }));
    expect([brief(result), warningOf(result)]).toEqual(["pass", expect.stringMatching(words)]);
  });

  it.for([
    [{ ...OUTSIDE_LOCK, status: WRONG }, "fail wrong-status"],
    [{ ...OUTSIDE_LOCK, tail: "" }, "fail stale-tail"],
    [{ ...OUTSIDE_LOCK, forward: "" }, "fail not-forwarded"],
    [{ status: `Note(nbl); ${WRONG}` }, "fail wrong-status"],
    [{ status: `${WRONG} Note(nbl);` }, "pass"],
    [{ before: "Hook()(1);", status: WRONG }, "fail wrong-status"],
    [{ before: "Note(Own);", forward: "" }, "fail not-forwarded"],
    [{ top: "", forward: "NdisFCancelOidRequest(m->FilterHandle, CancelId);" }, "fail not-forwarded"],
  ])("with %j is %s", async ([changes, expected]) => {
    expect(brief(await checkOne(lone({ top, ...changes })))).toBe(expected);
  });

  it("ticks the steps that it saw, and no other", async () => {
    const { handlers } = await checkOne(lone({ top, forward: "Pass(m->FilterHandle, CancelId);" }));
    expect(handlers[0].steps).toEqual({ match: "ok", unlink: "ok", complete: "ok", forward: "not-seen" });
  });

  it("gets no warning for a call that changes nothing that is judged", async () => {
    expect((await checkOne(lone({ top, before: "ULONG n; Note(&n); Hook()(2);" }))).findings).toEqual([]);
  });
});

describe.skipIf(!CLANG)("a miniport", () => {
  it.for([
    [OUTSIDE_LOCK, "pass"],
    [{ acquire: OUTSIDE_LOCK.acquire }, "pass"],
    [{ ...OUTSIDE_LOCK, status: WRONG }, "fail wrong-status"],
    [{ before: "Note(Own);", status: WRONG }, "fail wrong-status"],
    [
      { before: "static NDIS_SPIN_LOCK other; Take(&other);", release: "", forward: PARTS.release },
      "fail call-under-lock",
    ],
  ])("with %j is %s", async ([changes, expected]) => {
    expect(brief(await checkOne(miniport({ top, ...changes })))).toBe(expected);
  });

  it("that leaves all the work to outside code is not said to need no steps", async () => {
    const result = await checkOne(
      `#include <ndis.h>\n${top}\nMINIPORT_CANCEL_SEND Cancel;\n_Use_decl_annotations_ VOID Cancel(NDIS_HANDLE c, PVOID id) { Pass(c, id); }`,
    );
    expect([warningOf(result), result.handlers[0].steps.unlink]).toEqual([
      expect.stringMatching(/it hands CancelId to Pass, .* at a.c:4/),
      "not-seen",
    ]);
  });
});

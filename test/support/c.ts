// Handlers and drivers in C, made of parts that a test can replace.

import { locateClang } from "../../src/c/clang/locate.js";
import { checkFiles } from "../../src/index.js";
import { project } from "./project.js";

const found = locateClang();
export const CLANG = typeof found === "string" ? undefined : found;

export const PARTS = {
  include: "#include <ndis-check.h>",
  top: "",
  role: "FILTER_CANCEL_SEND_NET_BUFFER_LISTS Cancel;",
  annotation: "_Use_decl_annotations_",
  before: "",
  acquire: "NdisAcquireSpinLock(&m->Lock);",
  match: "NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(nbl) == CancelId",
  status: "nbl->Status = NDIS_STATUS_SEND_ABORTED;",
  tail: "m->SendQueue.Tail = last;",
  release: "NdisReleaseSpinLock(&m->Lock);",
  complete: "if (chain) NdisFSendNetBufferListsComplete(m->FilterHandle, chain, 0);",
  forward: "NdisFCancelSendNetBufferLists(m->FilterHandle, CancelId);",
};

export function lone(changes = {}) {
  const part = { ...PARTS, ...changes };
  return `${part.include}
${part.top}
${part.role}

${part.annotation}
VOID Cancel(NDIS_HANDLE Context, PVOID CancelId)
{
    PFILTER_MODULE m = Context;
    PNET_BUFFER_LIST nbl, last = NULL, chain = NULL, *link = &m->SendQueue.Head;
    ${part.before}
    ${part.acquire}
    while ((nbl = *link) != NULL) {
        if (${part.match}) {
            *link = nbl->Next;
            nbl->Next = chain;
            chain = nbl;
            ${part.status}
        } else link = &(last = nbl)->Next;
    }
    ${part.tail}
    ${part.release}
    ${part.complete}
    ${part.forward}
}
`;
}

export function miniport(changes = {}) {
  const context =
    "typedef struct { NDIS_HANDLE Handle; NDIS_SPIN_LOCK Lock; struct { PNET_BUFFER_LIST Head, Tail; } SendQueue; ULONG Flags; } *PNIC;";
  return lone({
    include: "#include <ndis.h>",
    role: "MINIPORT_CANCEL_SEND Cancel;",
    complete: "if (chain) NdisMSendNetBufferListsComplete(m->Handle, chain, 0);",
    forward: "",
    ...changes,
    top: `${context} ${changes.top ?? ""}`,
  }).replace("PFILTER_MODULE m", "PNIC m");
}

/** The results of the files that have a handler, by name. */
export async function checkAll(files, options = {}) {
  const { results } = await checkFiles(["."], { cwd: project({ ".git/HEAD": "", ...files }).root, ...options });
  return Object.fromEntries(
    results.filter(({ verdict }) => verdict !== "skipped").map((result) => [result.file, result]),
  );
}

export async function checkOne(text, options = {}) {
  return (await checkAll({ "a.c": text }, options))["a.c"];
}

/** "fail wrong-status": the verdict, the kind of any problem, and the messages of the errors. */
export function brief({ verdict, problem, findings }) {
  const errors = findings.filter(({ severity }) => severity === "error").map(({ messageId }) => messageId);
  return [verdict, ...(problem ? [problem.kind] : []), ...errors].join(" ");
}

/** The code that a finding on one line covers. */
export function covered(text, { line, column, endColumn }) {
  return text.split("\n")[line - 1].slice(column - 1, endColumn - 1);
}

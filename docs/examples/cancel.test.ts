import { runHandler } from "ndis-check";
import { DISPATCH_LEVEL, NDIS_STATUS_SEND_ABORTED } from "ndis-check/ndis";
import { expect, test } from "vitest";

test("aborts the matches, and keeps the others in order", async () => {
  const run = await runHandler("docs/examples/cancel.ts", {
    queue: [7n, 8n, 7n, null],
    cancelId: 7n,
    irql: DISPATCH_LEVEL,
  });

  expect(run.completions).toMatchObject([
    { index: 0, status: NDIS_STATUS_SEND_ABORTED },
    { index: 2, status: NDIS_STATUS_SEND_ABORTED },
  ]);
  expect(run.forwards).toEqual([7n]);
  expect(run.remaining).toEqual([1, 3]);
  expect(run.findings).toEqual([]);
});

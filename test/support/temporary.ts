// One folder for all that the tests write, which is removed when they have all run.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export default function createTemporaryFolder({ provide }) {
  const folder = mkdtempSync(path.join(tmpdir(), "ndis-check-test-"));
  provide("temporaryFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}

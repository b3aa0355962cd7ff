// One folder for all that the tests write, which is removed when they have all run.
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export default function createTemporaryFolder({ provide }) {
  const folder = mkdtempSync(path.join(tmpdir(), "ndis-check-test-"));
  // Under root, the tests of permissions act as another user, who must be able to pass through.
  chmodSync(folder, 0o711);
  provide("temporaryFolder", folder);
  return () => rmSync(folder, { recursive: true, force: true });
}

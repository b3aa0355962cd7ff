import { describe, expect, it } from "vitest";
import { edited, handler } from "../support/handlers.js";
import { outline, project } from "../support/project.js";

describe("suppressions", () => {
  it("do not let a finding come back as its consequences", () => {
    const folder = project({
      "a.ts": edited("faulty/inverted-comparison.ts", [
        "    if (NDIS_GET",
        "    // ndis-check-disable-next-line match-cancel-id -- on purpose\n    if (NDIS_GET",
      ]),
      "b.ts": `// ndis-check-disable-file spin-lock\n${handler({ lock: "" })}`,
    });
    expect(outline(folder.results())).toEqual({ "a.ts": "pass", "b.ts": "pass" });
  });

  it("do not hide the next fault of the same rule", () => {
    const code = handler({ before: "// ndis-check-disable-next-line irql\nNdisMSleep(1);\nNdisMSleep(2);" });
    expect(outline(project({ "a.ts": code }).results())).toEqual({ "a.ts": "fail irql" });
  });
});

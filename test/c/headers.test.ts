// The C headers, the TypeScript shim and the runtime must agree.

import { describe, expect, it } from "vitest";
import { LIST, MODULE } from "../../src/c/layout.js";
import { readShim } from "../../src/c/read/shim.js";
import * as shim from "../../src/shim/ndis.js";
import { Workspace } from "../../src/typescript/load/project.js";
import { brief, checkOne, CLANG, lone } from "../support/c.js";

it("each function has the IRQL limits that it has in TypeScript", () => {
  const { names, levels } = readShim();
  const functions = Object.keys(shim).filter((name) => typeof shim[name] === "function" && names.has(name));
  const { shimLevels } = new Workspace();
  expect(functions.length).toBeGreaterThan(25);
  expect(functions.map((name) => [name, levels[name]])).toEqual(functions.map((name) => [name, shimLevels[name]]));
});

describe.skipIf(!CLANG)("Clang agrees with", () => {
  const holds = async (conditions) =>
    brief(await checkOne(lone({ top: conditions.map((condition) => `C_ASSERT(${condition});`).join("\n") })));

  it("the constants of the TypeScript shim", async () => {
    const constants = Object.entries(shim).filter(([, value]) => typeof value === "number");
    expect(constants.length).toBeGreaterThan(12);
    expect(await holds(constants.map(([name, value]) => `(ULONG)${name} == ${value}u`))).toBe("pass");
    expect(await holds(["DISPATCH_LEVEL == 3"])).toBe("error syntax compile-error");
  });

  it("the runtime's layouts", async () => {
    const fields = {
      CancelId: "NetBufferListInfo[NetBufferListCancelId]",
      OldIrql: "Lock.OldIrql",
      Head: "SendQueue.Head",
      Tail: "SendQueue.Tail",
    };
    const layout = (type, offsets) =>
      Object.entries(offsets).map(
        ([name, at]) =>
          `${name === "size" ? `sizeof(${type})` : `offsetof(${type}, ${fields[name] ?? name})`} == ${at}`,
      );
    expect(await holds([...layout("NET_BUFFER_LIST", LIST), ...layout("FILTER_MODULE", MODULE)])).toBe("pass");
  });
});

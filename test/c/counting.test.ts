// Code that cannot count is spared the queue of 1,000. Each of these can, and stops matching far down the queue.
import { describe, expect, it } from "vitest";
import { brief, checkOne, CLANG, lone, PARTS } from "../support/c.js";

const FLAGS = [0, 1, 2, 3, 4, 5, 6];

describe.skipIf(!CLANG)("a limit is found when it is kept by", () => {
  it.for([
    ["a pointer that moves", "CHAR room[1000], *p = room;", "p++ < &room[200]", ""],
    ["a helper", "ULONG n = 0;", "!Full(&n)", "static BOOLEAN Full(ULONG *n) { return (BOOLEAN)(++*n >> 8); }"],
    [
      "a function of the kernel",
      "LONG n = 0; PVOID top = (PVOID)200;",
      "(PVOID)(LONG_PTR)InterlockedIncrement(&n) < top",
      "",
    ],
    [
      "flags alone",
      `BOOLEAN full = FALSE, ${FLAGS.map((i) => `b${i} = FALSE`).join(", ")};`,
      `(${FLAGS.map((i) => `!b${i} ? (b${i} = TRUE) : (b${i} = FALSE, `).join("")}full = TRUE${")".repeat(FLAGS.length)}, !full)`,
      "",
    ],
  ])("%s", async ([, before, goesOn, top]) => {
    expect(brief(await checkOne(lone({ top, before, match: `${goesOn} && ${PARTS.match}` })))).toBe("fail left-queued");
  });
});

import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { outline, project } from "../support/project.js";

const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");

it("writes a starter that compiles, with the steps still to do", () => {
  const folder = project();
  expect(folder.run("init", "lab 1").status).toBe(0);
  expect(spawnSync(process.execPath, [TSC, "-p", folder.path("lab 1")], { encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(outline(folder.results("lab 1"))).toEqual({ "lab 1/cancel.ts": "fail forward-cancel match-cancel-id" });
});

it("overwrites nothing", () => {
  const folder = project({ "cancel.ts": "mine", "tsconfig.json": "also mine" });
  expect(folder.run("init").stdout).toMatch(/kept +cancel.ts[^]*created +ndis-check.config.json/);
  expect([folder.read("cancel.ts"), folder.read("tsconfig.json")]).toEqual(["mine", "also mine"]);
  expect(folder.run("init", "cancel.ts")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot be written"),
  });
});

// Checks the examples. One of them is faulty on purpose, so the exit code 1 is the one to expect.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const cwd = fileURLToPath(new URL("..", import.meta.url));
const { status } = spawnSync(process.execPath, ["dist/cli.js", "docs/examples/*.ts"], { cwd, stdio: "inherit" });
process.exitCode = status === 1 ? 0 : 1;

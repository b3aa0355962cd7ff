import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import path from "node:path";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { under } from "../support/class.js";
import { project, readFixture, ROOT } from "../support/project.js";

it.skipIf(process.platform === "win32")("builds an autograder that runs in Gradescope's layout", () => {
  const rubric = {
    criteria: [
      { id: "unlink", points: 3, rules: ["unlink-matches"] },
      { id: "forward", points: 2, rules: ["forward-cancel"] },
    ],
  };
  const home = project({ "r.json": JSON.stringify(rubric) });
  expect(home.run("gradescope", "--rubric", "r.json").status).toBe(0);
  const root = project({
    ...under("source", unzipSync(home.read("autograder.zip", null))),
    "submission/lab/cancel.ts": readFixture("faulty/stale-tail.ts"),
  });
  copyFileSync(root.path("source/run_autograder"), root.path("run_autograder"));
  chmodSync(root.path("run_autograder"), 0o755);
  expect(spawnSync("bash", ["source/setup.sh"], { cwd: root.root }).status).toBe(0);
  expect(spawnSync("./run_autograder", { cwd: root.root, encoding: "utf8" })).toMatchObject({ status: 0, stderr: "" });
  expect(JSON.parse(root.read("results/results.json"))).toMatchObject({
    score: 2,
    output_format: "text",
    tests: [
      {
        name: "unlink",
        score: 0,
        max_score: 3,
        output_format: "text",
        output: expect.stringContaining("Tail still points"),
      },
      { name: "forward", score: 2, max_score: 2 },
    ],
  });
});

describe.skipIf(process.platform !== "linux")("setup.sh, on an image without Node", () => {
  const ARCHIVE = "node-v24.1.2-linux-x64.tar.gz";
  const locate = (tool) => execFileSync("sh", ["-c", `command -v ${tool}`], { encoding: "utf8" }).trim();

  /** The image has only the plain tools and these stand-ins. Its curl comes from the package manager, and serves `site/`. */
  function setUp(manager, { digest, needsClang } = {}) {
    const script = (body) => `#!/bin/sh\n${body}\n`;
    const image = project({
      "node-v24/bin/node": script("echo v24.1.2"),
      curl: script('echo "$4" >>"$IMAGE/log"; cp "$IMAGE/site/${4##*/}" "$3"'),
      "bin/uname": script("echo x86_64"),
      [`bin/${manager}`]: script(
        `echo "${manager} $*" >>"$IMAGE/log"; cp "$IMAGE/curl" "$IMAGE/bin"; case "$*" in *clang*) cp "$IMAGE/clang" "$IMAGE/bin/$3";; esac`,
      ),
      clang: script("echo 19.1.7"),
      "bin/apt-cache": script("printf 'clang-9\\nclang-19\\nclang-format-20\\nclang-14\\n'"),
      "source/setup.sh": readFileSync(path.join(ROOT, "gradescope/setup.sh")),
      ...(needsClang && { "source/needs-clang": "" }),
      "site/.keep": "",
      "local/.keep": "",
    });
    for (const file of ["node-v24/bin/node", "curl", "clang", "bin/apt-cache", "bin/uname", `bin/${manager}`])
      chmodSync(image.path(file), 0o755);
    for (const tool of ["cp", "grep", "gzip", "mktemp", "sha256sum", "sort", "tail", "tar"])
      symlinkSync(locate(tool), image.path(`bin/${tool}`));
    execFileSync("tar", ["-czf", `site/${ARCHIVE}`, "node-v24"], { cwd: image.root });
    digest ??= createHash("sha256")
      .update(image.read(`site/${ARCHIVE}`, null))
      .digest("hex");
    image.write({
      "site/SHASUMS256.txt": `${"0".repeat(64)}  node-v24.1.2-linux-arm64.tar.gz\n${digest}  ${ARCHIVE}\n`,
    });
    const env = {
      PATH: image.path("bin"),
      IMAGE: image.root,
      TMPDIR: image.root,
      NDIS_CHECK_PREFIX: image.path("local"),
    };
    const outcome = spawnSync(locate("bash"), [image.path("source/setup.sh")], { env, encoding: "utf8" });
    return { ...outcome, image, hasNode: existsSync(image.path("local/bin/node")) };
  }

  it.for(["apt-get", "dnf", "microdnf", "yum"])("installs what is missing with %s, and then Node 24", (manager) => {
    const { status, stderr, image, hasNode } = setUp(manager);
    expect([status, stderr, hasNode]).toEqual([0, "", true]);
    expect(image.read("log")).toContain(`${manager} install -y ca-certificates curl\n`);
    expect(image.read("log")).toContain(`/latest-v24.x/${ARCHIVE}\n`);
  });

  it.for([
    ["apt-get", "clang-19"],
    ["dnf", "clang"],
  ])("installs Clang with %s only if the autograder asks for it", ([manager, name]) => {
    const asked = setUp(manager, { needsClang: true });
    expect([asked.status, asked.stderr, asked.hasNode]).toEqual([0, "", true]);
    expect(asked.image.read("log")).toContain(`${manager} install -y ${name}\n`);
    expect(setUp(manager).image.read("log")).not.toContain("clang");
  });

  it("installs nothing whose digest is wrong", () => {
    expect(setUp("dnf", { digest: "1".repeat(64) })).toMatchObject({ status: 1, hasNode: false });
  });

  it("says what it needs where it knows no package manager", () => {
    expect(setUp("apk")).toMatchObject({ status: 1, stderr: expect.stringContaining("neither apt-get, dnf nor yum") });
  });
});

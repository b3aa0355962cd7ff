// Builds the package when npm installs it from a checkout or from git. It is JavaScript, since nothing may be installed yet.
// For `npm install -g git+…`, npm runs this before the build's tools are there (npm/cli#8440), so it fetches them.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

function run(args, env) {
  // Nothing may reach stdout: pre-commit reads the tarball's name from there.
  const { status } = spawnSync(process.execPath, args, { cwd: root, env, stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * The same bug makes npm install its temporary clone globally, as a link, and then unpack the package through that
 * link into a folder that it deletes. With a real folder there instead, the package stays.
 */
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !path.basename(root).startsWith("git-clone")) return;
  const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "ndis-check");
  if (
    !existsSync(installed) ||
    !lstatSync(installed).isSymbolicLink() ||
    realpathSync(installed) !== realpathSync(root)
  )
    return;
  unlinkSync(installed);
  mkdirSync(installed);
}

unlinkTemporaryClone();
if (!existsSync(path.join(root, "node_modules", "rolldown"))) {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|prefix|location|omit|dry_run|local_prefix)$/i.test(name),
  );
  run(
    [process.env.npm_execpath, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"],
    Object.fromEntries(inherited),
  );
}
run([path.join(root, "node_modules/jiti/lib/jiti-cli.mjs"), path.join(root, "scripts/bundle.ts")], process.env);

// Finds the user's Clang. Nothing in a checked project has a say in this.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { statOf } from "../../files/store.js";
import { CLANG_WALL_SECONDS, OLDEST_CLANG } from "../limits.js";
import { environment } from "./environment.js";

export interface Installed {
  program: string;
  /** The first line of its --version. */
  release: string;
  version: number;
}

const EXECUTABLE = process.platform === "win32" ? /^clang(?:-(\d+))?\.exe$/i : /^clang(?:-(\d+))?$/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

function ask(program: string): Installed | undefined {
  const { stdout } = spawnSync(program, ["--version"], {
    encoding: "utf8",
    timeout: CLANG_WALL_SECONDS * 1000,
    windowsHide: true,
  });
  const [release, version] = /^.*clang version (\d+).*/m.exec(stdout ?? "") ?? [];
  return release === undefined ? undefined : { program, release, version: Number(version) };
}

function newestIn(folders: string[]): Installed | undefined {
  const found = folders.flatMap((folder) =>
    namesIn(folder).flatMap((name) => {
      const match = EXECUTABLE.exec(name);
      return match && statOf(path.join(folder, name))?.isFile()
        ? [{ program: path.join(folder, name), named: Number(match[1] ?? Infinity) }]
        : [];
    }),
  );
  let best: Installed | undefined;
  // A number in the name saves asking.
  for (const { program, named } of found.sort((a, b) => (a.named === b.named ? 0 : b.named - a.named))) {
    const installed = named > (best?.version ?? 0) ? ask(program) : undefined;
    if (installed && installed.version > (best?.version ?? 0)) best = installed;
  }
  return best;
}

/** Where LLVM's installer, Visual Studio and Homebrew put it. */
function usualFolders(): string[] {
  const ProgramFiles = environment("ProgramFiles") ?? "C:\\Program Files";
  if (process.platform !== "win32")
    return process.platform === "darwin" ? ["/opt/homebrew/opt/llvm/bin", "/usr/local/opt/llvm/bin"] : [];
  const inside = (folder: string): string[] => namesIn(folder).map((name) => path.join(folder, name));
  const editions = [ProgramFiles, `${ProgramFiles} (x86)`]
    .flatMap((top) => inside(path.join(top, "Microsoft Visual Studio")))
    .flatMap(inside);
  return [
    path.join(ProgramFiles, "LLVM", "bin"),
    ...editions.map((edition) => path.join(edition, "VC", "Tools", "Llvm", "x64", "bin")),
  ];
}

function installCommand(): string {
  if (process.platform === "win32") return "winget install LLVM.LLVM";
  if (process.platform === "darwin") return "brew install llvm";
  const system = statOf("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
  if (/^ID=ubuntu/m.test(system)) return "sudo apt-get install clang-15";
  if (/^ID.*(?:fedora|rhel)/m.test(system)) return "sudo dnf install clang";
  if (/^ID.*arch/m.test(system)) return "sudo pacman -S clang";
  return /^ID=alpine/m.test(system) ? "sudo apk add clang" : "sudo apt-get install clang-19";
}

/** Clang, or else what to tell the user. */
export function locateClang(): Installed | string {
  const named = environment("NDIS_CHECK_CLANG");
  // A relative folder, or npm's, would be the checked project's.
  const folders = (environment("PATH") ?? "")
    .split(path.delimiter)
    .filter((folder) => path.isAbsolute(folder) && !folder.includes("node_modules"));
  const onPath = named ? ask(/[\\/]/.test(named) ? path.resolve(named) : named) : newestIn(folders);
  const found = named || (onPath && onPath.version >= OLDEST_CLANG) ? onPath : (newestIn(usualFolders()) ?? onPath);
  if (found && found.version >= OLDEST_CLANG) return found;
  const whyNone = named ? `NDIS_CHECK_CLANG is ${named}, which does not run as Clang` : "none was found";
  const why = found ? `${found.program} is version ${found.version}` : whyNone;
  return `C needs Clang ${OLDEST_CLANG} or later, and ${why}. Install it with "${installCommand()}", or name it in NDIS_CHECK_CLANG.`;
}

// What Visual Studio and the WDK would add to a project. Their own files are not there to be read.
import { basename, dirname } from "node:path/posix";
import { foldersUpTo, type ProjectReader } from "../reader.js";
import type { Properties } from "./properties.js";

/** By TargetVersion in lower case: _WIN32_WINNT. The shim's own default is that of Windows 10. */
const OLDER_TARGETS = new Map([
  ["vista", "0x0600"],
  ["windows7", "0x0601"],
  ["windows8", "0x0602"],
  ["windowsv6.3", "0x0603"],
]);

/** The folder of the nearest solution that lists the project. With none, the top of the repository is the likeliest. */
function solutionFolder(reader: ProjectReader): string {
  const { sources, root, folder, file } = reader;
  const above = foldersUpTo(root, folder);
  const near = above.flatMap((ancestor) => sources.tree.filesIn(ancestor)).filter((one) => /\.slnx?$/i.test(one));
  const lists = (solution: string): boolean =>
    sources.source(solution).text.toLowerCase().includes(basename(file).toLowerCase());
  const solution =
    near.find(lists) ?? (root === undefined ? undefined : sources.tree.named(root, "*.sln")?.find(lists));
  if (solution === undefined) return root ?? folder;
  reader.read.add(solution);
  return dirname(solution);
}

export function defaultProperties(reader: ProjectReader): Record<string, string> {
  const { file, folder } = reader;
  const name = basename(file).replace(/\.vcxproj(?:\.in)?$/i, "");
  return {
    msbuildprojectdirectory: folder,
    msbuildprojectfile: basename(file),
    msbuildprojectfullpath: file,
    msbuildprojectname: name,
    projectdir: `${folder}/`,
    projectname: name,
    solutiondir: `${solutionFolder(reader)}/`,
    os: "Windows_NT",
    platformtarget: "x64",
    platformshortname: "x64",
    platformarchitecture: "64",
    visualstudioversion: "17.0",
    _nt_target_version: "0x0A00",
    _nt_target_version_win7: "0x0601",
    _nt_target_version_win8: "0x0602",
    _nt_target_version_winblue: "0x0603",
    _nt_target_version_win10: "0x0A00",
  };
}

/** The macros that the toolset defines for a project's properties. */
export function impliedDefines(properties: Properties): string[] {
  const setting = (name: string): string => properties.plain(name).toLowerCase();
  const target = OLDER_TARGETS.get(setting("TargetVersion"));
  return [
    ...(setting("CharacterSet") === "unicode" ? ["UNICODE", "_UNICODE"] : []),
    ...(setting("CharacterSet") === "multibyte" ? ["_MBCS"] : []),
    ...(setting("UseDebugLibraries") === "true" ? ["DBG=1"] : []),
    ...(target ? [`_WIN32_WINNT=${target}`, `WINVER=${target}`, `NTDDI_VERSION=${target}0000`] : []),
  ];
}

// The libraries that a driver links, where the repository has their projects.
import { basename } from "node:path/posix";
import type { Sources } from "../../results/sources.js";
import { Broken } from "./build.js";
import { holesIn, showHoles } from "./holes.js";
import { listingOf, nearness, projectFilesUnder, type ProjectFile } from "./listings.js";

const WDK_LIBRARY =
  /^(?:ndis|ntoskrnl|hal|wmilib|wdm\w*|wdf\w+|netio|ntstrsafe|bufferoverflow\w*|cng|ksecdd|fwpkclnt|uuid)$/i;

function namesLinkedBy({ linked }: ProjectFile): string[] {
  const own = linked.filter((path) => !holesIn(path).some((spelt) => /_LIB_PATH/i.test(spelt)));
  const names = own.map((path) => /([\w.-]+)\.lib"?$/i.exec(showHoles(path))?.[1]?.toLowerCase() ?? []).flat();
  return names.filter((name) => !WDK_LIBRARY.test(name));
}

/** Of several that build a library of this name, the nearest. */
function projectBuilding(name: string, user: string, sources: Sources): string | undefined {
  const root = sources.tree.rootOf(user);
  const mentions = (file: string): boolean => `${file}${sources.source(file).text}`.toLowerCase().includes(name);
  const builds = (file: string): boolean => {
    const listing = listingOf(file, sources);
    return !(listing instanceof Broken) && listing.library?.toLowerCase() === name;
  };
  const candidates = root === undefined ? [] : projectFilesUnder(root, sources).filter(mentions);
  return candidates.sort((a, b) => nearness(b, user) - nearness(a, user)).find(builds);
}

/** @returns also what to say of each project that is referred to and cannot be read. */
export function librariesOf(driver: ProjectFile, sources: Sources): { libraries: ProjectFile[]; unread: string[] } {
  const found = new Map([[driver.file, driver]]);
  const unread: string[] = [];
  for (const project of found.values()) {
    const linked = namesLinkedBy(project).flatMap((name) => projectBuilding(name, project.file, sources) ?? []);
    for (const file of [...project.references, ...linked]) {
      const listing = listingOf(file, sources);
      if (listing instanceof Broken) unread.push(`${basename(file)} is left out, since ${listing.message}`);
      else if (listing.library !== undefined && !found.has(file)) found.set(file, listing);
    }
  }
  return { libraries: [...found.values()].slice(1), unread };
}

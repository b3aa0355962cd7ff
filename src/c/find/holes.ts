// A value of a project may have holes in it, where a part could not be worked out. Each is marked by characters that
// no XML file can hold, so that it goes wherever the value goes.

/* eslint-disable no-control-regex -- the marks are control characters */
const UNSET = /\x01([^\x03]*)\x03/g;
const ANY = /[\x01\x02]([^\x03]*)\x03/g;

function mark(sign: string, spelt: string): string {
  // A hole must survive being split at semicolons and spaces.
  return `${sign}${encodeURIComponent(showHoles(spelt).slice(0, 200)).replaceAll("'", "%27")}\x03`;
}

/** For a variable that no file sets. It is empty, unless the build's command or environment sets it. */
export function unset(spelt: string): string {
  return mark("\x01", spelt);
}

/** For what has a value that cannot be told, such as a read of the registry. */
export function unknowable(spelt: string): string {
  return mark("\x02", spelt);
}

/** How each hole was spelt. */
export function holesIn(value: string): string[] {
  return Array.from(value.matchAll(ANY), ([, spelt]) => decodeURIComponent(spelt!));
}

export function showHoles(value: string): string {
  return value.replace(ANY, (_, spelt: string) => decodeURIComponent(spelt));
}

export function withoutHoles(value: string): string {
  return value.replace(ANY, "");
}

/** The value when nothing outside the files sets anything. Undefined if even that cannot be told. */
export function plainValue(value: string): string | undefined {
  return value.includes("\x02") ? undefined : value.replace(UNSET, "");
}

/** Whether a hole stands for a folder of Visual Studio's, the WDK's or the build's output, none of which has the driver's code. */
export function isOfToolset(spelt: string): boolean {
  return /^\$\((?:DDK|SDK|WDK|WDF|KMDF|KIT_|KM_|UM_|CRT_|VC|VS|Windows|WinDDK|MSBuild|UserRootDir|BASEDIR|NTMAKEENV|OBJ_PATH|O\)|(?:Int|Out)Dir|\w*IncludePath)/i.test(
    spelt,
  );
}

// Reads the `sources` file of the old WDK's build, for a free x64 build for Windows 7, its last.
import { Broken, flagsIn, wordsIn, type Listing, type ReadBeside } from "./build.js";
import { holds } from "./conditions.js";

const GIVEN = {
  _BUILDARCH: "AMD64",
  AMD64: "1",
  DDK_TARGET_OS: "Win7",
  DDKBUILDENV: "fre",
  FREEBUILD: "1",
  _NT_TARGET_VERSION: "0x601",
};
const MAX_DEPTH = 8;
const MAX_VALUE = 100_000;

export function readSources(text: string, read: ReadBeside): Listing {
  const macros = new Map(Object.entries(GIVEN));
  const expand = (value: string, inCondition = false): string =>
    value.replace(
      /\$\((\w+)\)/g,
      (whole, name: string) => macros.get(name.toUpperCase()) ?? (inCondition ? "" : whole),
    );
  const test = (word: string, rest: string): boolean =>
    word.endsWith("def")
      ? macros.has(rest.toUpperCase()) === (word === "ifdef")
      : holds(expand(rest, true), (name, macro) => name === "defined" && macros.has(macro.toUpperCase()));

  function run(content: string, depth: number): void {
    /** For each open `!if`: whether its branch is on, and whether one has been. */
    const open: { isOn: boolean; wasOn: boolean }[] = [];
    for (const line of content
      .replace(/#.*/g, "")
      .replace(/\\[ \t]*\r?\n/g, " ")
      .split(/\r?\n/)) {
      const [, otherwise, word = "", rest = ""] =
        /^!\s*(else\s*)?(if(?:n?def)?\b|endif|include)?\s*(.*?)\s*$/i.exec(line) ?? [];
      const directive = word.toLowerCase();
      const [, name, value] = /^\s*(\w+)\s*=(.*)/.exec(line) ?? [];
      if (!otherwise && directive.startsWith("if")) open.push({ isOn: false, wasOn: false });
      const last = open.at(-1);
      if (last && (otherwise ?? directive.startsWith("if"))) {
        last.isOn = !last.wasOn && (directive === "" || test(directive, rest));
        last.wasOn ||= last.isOn;
      } else if (directive === "endif") open.pop();
      else if (!open.every(({ isOn }) => isOn)) continue;
      else if (directive === "include" && depth < MAX_DEPTH)
        run(read(expand(rest).replace(/^["<]|[">]$/g, "")) ?? "", depth + 1);
      else if (name) {
        const whole = expand(value!.replaceAll(`$(${name})`, macros.get(name.toUpperCase()) ?? "")).trim();
        if (whole.length > MAX_VALUE) throw new Broken(`${name} grows without end`);
        macros.set(name.toUpperCase(), whole);
      }
    }
  }

  run(text, 0);
  const words = (...names: string[]): string[] => names.flatMap((name) => wordsIn(macros.get(name) ?? ""));
  const flags = flagsIn(words("C_DEFINES", "USER_C_FLAGS"));
  const include = (macros.get("INCLUDES") ?? "").split(/\s*;\s*/).filter(Boolean);
  return {
    files: words("SOURCES", "AMD64_SOURCES"),
    defines: flags.defines,
    include: [...include, ...flags.include],
    forced: [],
  };
}

// Reads compile_commands.json.
import { Broken, flagsIn, wordsIn, type Listing } from "./build.js";

function from(directory: string, file: string): string {
  return /^(?:[\\/]|[a-z]:)/i.test(file) ? file : `${directory}/${file}`;
}

/** The flags are those of the entry's own command. */
export function readCommands(text: string, isEntry: (file: string) => boolean): Listing {
  let commands: unknown;
  try {
    commands = JSON.parse(text);
  } catch (error) {
    throw new Broken(`it is not valid JSON (${(error as Error).message})`);
  }
  if (!Array.isArray(commands)) throw new Broken("it is not a list of commands");
  const all = (commands as (Record<string, unknown> | null)[]).flatMap((entry) => {
    const { directory = ".", file, command, arguments: args } = entry ?? {};
    if (typeof directory !== "string" || typeof file !== "string") return [];
    const { defines, include } = flagsIn(
      Array.isArray(args) ? args.map(String) : wordsIn(typeof command === "string" ? command : ""),
    );
    return [{ file: from(directory, file), defines, include: include.map((folder) => from(directory, folder)) }];
  });
  const own = all.find(({ file }) => isEntry(file));
  // One file may list a whole repository's drivers.
  const shared = (file: string): number => [...file, "\0"].findIndex((character, i) => character !== own?.file[i]);
  const files = all.map(({ file }) => file).sort((a, b) => shared(b) - shared(a));
  return { files, defines: own?.defines ?? [], include: own?.include ?? [], forced: [] };
}

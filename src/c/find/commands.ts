// Reads compile_commands.json, as Clang's documentation of the format describes it.
import { Broken, isCodeFile, type FileSettings, type Listing } from "./build.js";
import { Settings, wordsIn, type Quoting } from "./flags.js";
import type { ProjectReader } from "./reader.js";

interface Command {
  directory: string;
  file: string;
  /** `arguments`, or else `command`. */
  words: string[] | string;
}

function commandsIn(text: string): Command[] {
  let entries: unknown;
  try {
    entries = JSON.parse(text);
  } catch (error) {
    throw new Broken(`it is not valid JSON (${(error as Error).message})`);
  }
  if (!Array.isArray(entries)) throw new Broken("it is not a list of commands");
  return (entries as (Record<string, unknown> | null)[]).flatMap((entry): Command[] => {
    const { directory = ".", file, command, arguments: args } = entry ?? {};
    if (typeof directory !== "string" || typeof file !== "string") return [];
    if (Array.isArray(args)) return [{ directory, file, words: args.map(String) }];
    return [{ directory, file, words: typeof command === "string" ? command : "" }];
  });
}

/** A command is quoted for the system on which it was written. */
function quotingOf({ directory, file, words }: Command): Quoting {
  const program = typeof words === "string" ? (/^\s*(?:"[^"]*"|\S+)/.exec(words)?.[0] ?? "") : (words[0] ?? "");
  const isWindows = /^[a-z]:|\\/i.test(directory + file) || /\\|\.exe"?$|^\s*cl$/i.test(program);
  return isWindows ? "windows" : "posix";
}

function settingsOf(command: Command, reader: ProjectReader, folder: string): FileSettings {
  const { words } = command;
  const quoting = quotingOf(command);
  const settings = new Settings(reader, folder);
  settings.addArguments((typeof words === "string" ? wordsIn(words, quoting) : words).slice(1), quoting);
  return settings.gathered;
}

export function readCommands(reader: ProjectReader): Listing {
  const files: Listing["files"] = new Map();
  for (const command of commandsIn(reader.textOf(reader.file)).filter(({ file }) => isCodeFile(file))) {
    // The folder of a build on another machine may have no match here. The file lies in it, or at the top of the sources.
    const folders = [reader.locate(command.directory) ?? [], reader.folder].flat();
    const folder = folders.find((candidate) => reader.locateFile(command.file, candidate) !== undefined);
    const file = folder === undefined ? undefined : reader.locateFile(command.file, folder);
    if (file !== undefined && !files.has(file)) files.set(file, () => settingsOf(command, reader, folder!));
  }
  return { files, references: [], linked: [] };
}

// What a project file says of a driver. Only its files, defines, include folders and forced includes are taken, and
// nothing in it is run.

/** A part of a project that could not be evaluated. */
export interface Gap {
  /** As the list of guesses says it. */
  words: string;
  /** It could have defined any macro. */
  isOpen: boolean;
  /** A macro that it does define, with a value that is not known. */
  macro?: string;
}

/** How one file is compiled. */
export interface FileSettings {
  /** `NAME` or `NAME=value`. */
  defines: string[];
  undefines: string[];
  /** Folders that exist, as whole paths. */
  include: string[];
  /** Headers that it is given first: whole paths, or names to look for as an #include would. */
  forced: string[];
  gaps: Gap[];
}

export interface Listing {
  /** By whole path. A long list of commands is worked out only for the files that are wanted. */
  files: Map<string, () => FileSettings>;
  /** The name of what it builds, if that is a library that a driver can link. */
  library?: string;
  /** The project files that it refers to, and the names of the libraries that it links. */
  references: string[];
  linked: string[];
}

export function noSettings(): FileSettings {
  return { defines: [], undefines: [], include: [], forced: [], gaps: [] };
}

/** A project file that cannot be read. The message says why. */
export class Broken extends Error {}

/** Beyond these, a project is taken to have no end. */
export const MAX_IMPORTS = 200;
export const MAX_VALUE_CHARS = 100_000;
export const MAX_ITEMS = 20_000;

/** The extensions of the files that are compiled. One in C++ is read only if it is valid C. */
export const CODE_EXTENSIONS = [".c", ".cpp", ".cc", ".cxx"];

export function isCodeFile(file: string): boolean {
  return CODE_EXTENSIONS.some((extension) => file.toLowerCase().endsWith(extension));
}

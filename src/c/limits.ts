// Limits on C. docs/limits.md lists them.

export const OLDEST_CLANG = 15;
/** For one run of Clang. Its seconds are of processor time. */
export const CLANG_SECONDS = 8;
/** For one run on many drivers' files. After that, each is run by itself. */
export const CLANG_TOGETHER_SECONDS = 2;
/** The wall clock is there for a Clang that hangs without computing, and is long enough for a very busy machine. */
export const CLANG_WALL_SECONDS = 300;
/** Windows lets Node limit neither a program's processor time nor its memory, so the wall clock must stop a runaway. */
export const CLANG_WINDOWS_SECONDS = 30;
export const CLANG_ADDRESS_SPACE_MIB = 900;
export const CLANG_OUTPUT_MIB = 32;
/** For one driver, with its headers. */
export const MAX_DRIVER_FILES = 2_000;
export const MAX_DRIVER_MIB = 32;
/** How often a file is compiled again, with more guesses. */
export const MAX_ROUNDS = 14;
export const MAX_HANDLERS = 20;
export const MAX_ERRORS_SHOWN = 10;
/** Of processor time, to find a driver's files. */
export const GATHER_SECONDS = 15;
/** For what one handler or filter reaches, once preprocessed. A function beyond this is not read, and may do anything. */
export const MAX_COMPILED_FILES = 24;
export const MAX_COMPILED_MIB = 4;
export const MAX_CLANG_RUNS = 56;
/** How many other ways of building a driver a finding is tried against, where a part of the build was guessed. */
export const MAX_ALTERNATIVES = 8;

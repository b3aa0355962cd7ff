// Limits on C. docs/limits.md lists them.

export const OLDEST_CLANG = 15;
/** For one run of Clang. */
export const CLANG_SECONDS = 8;
export const CLANG_ADDRESS_SPACE_MIB = 900;
export const CLANG_OUTPUT_MIB = 32;
/** For one driver, with its headers. */
export const MAX_DRIVER_FILES = 2_000;
export const MAX_DRIVER_MIB = 32;
/** How often a file is compiled again, with more guesses. */
export const MAX_ROUNDS = 14;
export const MAX_HANDLERS = 20;
export const MAX_ERRORS_SHOWN = 10;
export const GATHER_SECONDS = 15;
/** For what one handler or filter reaches, once preprocessed. A function beyond this is not read, and may do anything. */
export const MAX_COMPILED_FILES = 24;
export const MAX_COMPILED_MIB = 4;
export const MAX_CLANG_RUNS = 56;

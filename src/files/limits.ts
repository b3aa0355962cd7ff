// Limits on source, set far above what people write. docs/limits.md lists them.

export const MAX_FILE_CHARS = 1024 * 1024;
/** A larger file is not even read to see whether it uses the shim. */
export const MAX_READ_BYTES = 64 * 1024 * 1024;
/** For one checked file together with all that it imports. */
export const MAX_UNIT_FILES = 200;
export const MAX_UNIT_CHARS = 4 * 1024 * 1024;
/** A repository with more files and folders is not searched for a header. */
export const MAX_INDEXED_ENTRIES = 300_000;

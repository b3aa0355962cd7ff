// Limits on a download, set far above what a class sends. docs/limits.md lists them.

export const MIB = 1024 * 1024;

export const MAX_CLASS_ENTRIES = 200_000;
export const MAX_STUDENTS = 20_000;

/** For one student: entries in a zip, ignored ones included, and files that count. */
export const MAX_ZIP_ENTRIES = 20_000;
export const MAX_FILES = 2_000;
/** Zips inside zips, not counting the class's own. */
export const MAX_ZIP_DEPTH = 3;
export const MAX_ZIPS = 20;
export const MAX_ZIP_BYTES = 64 * MIB;
export const MAX_UNPACKED_BYTES = 128 * MIB;
export const MAX_SOURCE_BYTES = 4 * MIB;
/** Files that use the shim. Each may take all the time that its limits allow. */
export const MAX_CHECKED_FILES = 40;

/** A submission that is past a limit, or cannot be opened. The message goes into its row. */
export class Unusable extends Error {}

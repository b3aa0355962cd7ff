// Limits on what is parsed, set far above what people write. docs/limits.md lists them.

/** Levels of the syntax tree. */
export const MAX_NESTING = 1_000;
export const MAX_HANDLERS = 20;
export const MAX_TYPE_ERRORS = 50;
/** The type errors of a file that are looked through for slips. */
export const MAX_SLIPS = 1_000;

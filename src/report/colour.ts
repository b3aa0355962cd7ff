import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** picocolors' own test turns colour on for a pipe on Windows and in CI, so the choice is made here. */
export function coloursFor(isTerminal: boolean | undefined, env: NodeJS.ProcessEnv = process.env): Colours {
  const forced = env.FORCE_COLOR === undefined ? undefined : !["0", "false"].includes(env.FORCE_COLOR);
  return picocolors.createColors(!env.NO_COLOR && (forced ?? (isTerminal === true && env.TERM !== "dumb")));
}

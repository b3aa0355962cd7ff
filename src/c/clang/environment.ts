// Windows's environment ignores case, and spells the search path `Path`. A worker thread gets a plain copy of it, in
// which case counts.

export function environment(name: string): string | undefined {
  const { env } = process;
  const spelt = name in env ? name : Object.keys(env).find((key) => key.toLowerCase() === name.toLowerCase());
  return spelt === undefined ? undefined : env[spelt];
}

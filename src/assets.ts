// The built files that the program reads at run time.
import { fileURLToPath } from "node:url";

/** This file lies directly in `src`, and every bundle directly in `dist`, so the same URL serves both. */
export function assetPath(name: string): string {
  return fileURLToPath(new URL(`../dist/${name}`, import.meta.url));
}

// The whole path by which a file is known, and the name under which it is shown.

import path from "node:path";
import { realPath, toSlashes } from "../files/store.js";
import type { CheckOptions } from "./options.js";

export function absolute(file: string, { cwd = "." }: CheckOptions): string {
  return realPath(path.resolve(cwd, file));
}

export function namer(options: CheckOptions): (file: string) => string {
  const cwd = absolute(".", options);
  return (file) => toSlashes(path.relative(cwd, file));
}

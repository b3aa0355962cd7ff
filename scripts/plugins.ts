// Two changes to the compiler's bundle, both for speed. The source runs the same without them.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Plugin } from "rolldown";

/** ts-morph carries the whole standard library as strings, 3 MB that the checker never reads. */
export const withoutLibraryCopy: Plugin = {
  name: "without-library-copy",
  transform(code, id) {
    if (!id.endsWith("ts-morph-common.js")) return null;
    const stripped = code.replace(
      /^const libFiles = \[\{[^]*?^(?=function getLibFiles\(\))/m,
      "const libFiles = [];\n",
    );
    if (stripped === code) this.error("ts-morph no longer keeps its libraries in `libFiles`.");
    return stripped;
  },
};

/** Each `ts.name` goes through two getters. This reads each name once. */
export function directCompilerImports(root: string): Plugin {
  const id = "\0compiler";
  return {
    name: "direct-compiler-imports",
    resolveId: (specifier) => (specifier === id ? id : null),
    load(wanted) {
      if (wanted !== id) return null;
      const sources = readdirSync(path.join(root, "src"), { recursive: true, encoding: "utf8" }).filter((name) =>
        name.endsWith(".ts"),
      );
      const names = new Set(
        sources.flatMap((name) => readFileSync(path.join(root, "src", name), "utf8").match(/(?<=\bts\.)\w+/g) ?? []),
      );
      return `import { ts } from "ts-morph";\n${[...names].map((name) => `export const ${name} = ts.${name};`).join("\n")}`;
    },
    transform(code, file) {
      const plain = 'import { ts } from "ts-morph";';
      return file !== id && code.includes(plain)
        ? code.replace(plain, `import * as ts from ${JSON.stringify(id)};`)
        : null;
    },
  };
}

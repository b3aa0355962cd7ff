// ts-morph carries the whole standard library as strings, 3 MB that the checker never reads. Leaving them out of the
// compiler's bundle saves no time that can be measured, but takes 6% off the peak memory of "One handler".
import type { Plugin } from "rolldown";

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

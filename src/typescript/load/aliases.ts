// The `paths` and `baseUrl` of the nearest tsconfig.json. Nothing else in one counts.

import { dirname, join } from "node:path/posix";
import { parse } from "jsonc-parser";
import { ancestors } from "../../files/store.js";
import type { Lookup } from "../../results/sources.js";

interface Aliases {
  paths?: { folder: string; patterns: [string, unknown][] };
  baseUrl?: string;
}

interface Tsconfig {
  extends?: unknown;
  references?: unknown;
  compilerOptions?: { paths?: unknown; baseUrl?: unknown };
}

const nearest = new WeakMap<Lookup, Map<string, Aliases>>();

/** Unlike a plain join, keeps the two slashes that begin a network path. */
export function within(folder: string, relative: string): string {
  const joined = join(folder, relative.replace(/\\+/g, "/"));
  return folder.startsWith("//") ? `/${joined}` : joined;
}

function textsIn(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === "string");
}

function findConfig(named: string, folder: string, lookup: Lookup): string | undefined {
  const places = named.startsWith(".")
    ? [within(folder, named)]
    : ancestors(folder).map((above) => within(above, `node_modules/${named}`));
  return places
    .flatMap((place) => [place, `${place}.json`, `${place}/tsconfig.json`])
    .map((file) => lookup.find(file))
    .find((file) => file?.endsWith(".json"));
}

function configIn(text: string): Tsconfig {
  try {
    return (parse(text, [], { allowTrailingComma: true }) ?? {}) as Tsconfig;
  } catch {
    // The parser forgives any syntax, but runs out of stack on deep nesting.
    return {};
  }
}

function read(file: string | undefined, lookup: Lookup, met: Set<string>): Aliases {
  if (file === undefined || met.has(file)) return {};
  met.add(file);
  const folder = dirname(file);
  const config = configIn(lookup.textOf(file));
  const { paths, baseUrl } = config.compilerOptions ?? {};
  // A config that only lists others, as some templates have it, stands for them.
  const listed = config.compilerOptions
    ? []
    : [config.references].flat().map((other) => (other as { path?: unknown } | undefined)?.path);
  const bases = [...textsIn(config.extends), ...textsIn(listed)].map((named) =>
    read(findConfig(named, folder, lookup), lookup, met),
  );
  const aliases = Object.assign({}, ...bases) as Aliases;
  if (typeof paths === "object" && paths !== null) aliases.paths = { folder, patterns: Object.entries(paths) };
  if (typeof baseUrl === "string") aliases.baseUrl = within(folder, baseUrl);
  return aliases;
}

function aliasesIn(folder: string, lookup: Lookup): Aliases {
  if (!nearest.has(lookup)) nearest.set(lookup, new Map());
  const known = nearest.get(lookup)!;
  if (!known.has(folder)) {
    const file = lookup.find(within(folder, "tsconfig.json"));
    known.set(
      folder,
      file !== undefined || dirname(folder) === folder || !folder.includes("/")
        ? read(file, lookup, new Set())
        : aliasesIn(dirname(folder), lookup),
    );
  }
  return known.get(folder)!;
}

/** The paths that a specifier which is not relative may stand for, in the compiler's order. */
export function aliased(specifier: string, file: string, lookup: Lookup): string[] {
  const { paths, baseUrl } = aliasesIn(dirname(file), lookup);
  const fitting = (paths?.patterns ?? []).flatMap(([pattern, targets]) => {
    const [before = "", after] = pattern.split("*");
    const fits =
      after === undefined
        ? specifier === pattern
        : specifier.startsWith(before) && specifier.slice(before.length).endsWith(after);
    const star = specifier.slice(before.length, specifier.length - (after?.length ?? 0));
    return fits
      ? [
          {
            rank: after === undefined ? Infinity : before.length,
            targets: textsIn(targets).map((target) => target.replace("*", () => star)),
          },
        ]
      : [];
  });
  const best = fitting.reduce((a, b) => (b.rank > a.rank ? b : a), { rank: -1, targets: [] });
  return [
    ...best.targets.map((target) => within(baseUrl ?? paths!.folder, target)),
    ...(baseUrl === undefined ? [] : [within(baseUrl, specifier)]),
  ];
}

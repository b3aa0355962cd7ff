// ndis-check.config.json: finding it, and reading it.
import { existsSync } from "node:fs";
import path from "node:path";
import picomatch from "picomatch";
import { RULE_IDS } from "../../rules/index.js";
import { toSlashes } from "../files/store.js";
import type { BuildSettings } from "../results/sources.js";
import type { RuleSetting, RuleSettings } from "../results/types.js";
import { JsonFile } from "./json-file.js";

export const CONFIG_NAME = "ndis-check.config.json";
export const RULE_SETTINGS: RuleSetting[] = ["off", "warn", "error"];

export const DEFINE: RegExp = /^[A-Za-z_]\w*(?:\([\w, ]*\))?(?:=.*)?$/;

export interface Config {
  rules: RuleSettings;
  build: BuildSettings;
  ignores(file: string): boolean;
}

const DEFAULT_CONFIG: Config = { rules: {}, build: { defines: [], include: [] }, ignores: () => false };

/** Globs are relative to the config's folder. As in .gitignore, the last one that matches decides. */
function ignoreTest(globs: string[], folder: string): Config["ignores"] {
  const tests = globs.map((glob) => {
    const pattern = glob
      .replace(/^!/, "")
      .replaceAll("\\", "/")
      .replace(/^\.?\/|\/$/g, "");
    return { ignored: !glob.startsWith("!"), matches: picomatch([pattern || "**", `${pattern}/**`], { dot: true }) };
  });
  return (file) => tests.findLast(({ matches }) => matches(toSlashes(path.relative(folder, file))))?.ignored ?? false;
}

function readBuild(json: JsonFile, value: unknown, folder: string): BuildSettings {
  const given = json.object(value, '"c"', ["defines", "include"]);
  const texts = (key: "defines" | "include"): string[] =>
    json.array(given[key] ?? [], `"c.${key}"`).map((item) => json.text(item, `each item in "c.${key}"`));
  const odd = texts("defines").find((define) => !DEFINE.test(define));
  if (odd !== undefined) json.reject(`each item in "c.defines" must be NAME or NAME=value, and not "${odd}".`);
  return {
    defines: texts("defines"),
    include: texts("include").map((named) => toSlashes(path.resolve(folder, named.replaceAll("\\", "/")))),
  };
}

function readConfig(file: string): Config {
  const json: JsonFile = new JsonFile(file);
  const {
    formatVersion,
    rules = {},
    ignore = [],
    c = {},
  } = json.object(json.value, "the config", ["rules", "ignore", "c", "formatVersion", "$schema"]);
  json.version(formatVersion);
  const settings = Object.entries(json.object(rules, '"rules"', RULE_IDS, "rule")).map(([rule, setting]) => [
    rule,
    json.oneOf(setting, RULE_SETTINGS, `setting for ${rule}:`),
  ]);
  const globs = json.array(ignore, '"ignore"').map((glob) => json.text(glob, 'each glob in "ignore"'));
  return {
    rules: Object.fromEntries(settings) as RuleSettings,
    build: readBuild(json, c, path.dirname(file)),
    ignores: ignoreTest(globs, path.dirname(file)),
  };
}

/**
 * Gives each file the nearest config above it.
 * @param named the one config for all files, or false for none.
 */
export function configFinder(named: string | false | undefined): (file: string) => Config {
  if (named !== undefined) {
    const config = named === false ? DEFAULT_CONFIG : readConfig(named);
    return () => config;
  }
  const byFolder = new Map<string, Config>();
  const above = (child: string): Config => {
    const folder = path.dirname(child);
    if (folder === child) return DEFAULT_CONFIG;
    const file = path.join(folder, CONFIG_NAME);
    if (!byFolder.has(folder)) byFolder.set(folder, existsSync(file) ? readConfig(file) : above(folder));
    return byFolder.get(folder)!;
  };
  return above;
}

// The pages of the manual, and the commands that they print.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { parse } from "yaml";
import { ROOT } from "../../bench/corpus.js";

export const PAGES = [
  "README.md",
  ...readdirSync(path.join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const readPage = (file) => readFileSync(path.join(ROOT, file), "utf8");

const FENCE = /^ *```(\w*)\n([^]*?)^ *```$/gm;
const COMMAND = /^(?:ndis-check|npm|npx|pre-commit) \S|^node [^-]/;

export function blocksOf(page, language) {
  return [...readPage(page).matchAll(FENCE)].filter((block) => block[1] === language).map((block) => block[2]);
}

/** From fenced blocks, the `run` steps of workflows, a finding's replay line, and code within a sentence. */
export function commandsOf(page) {
  const lines = [...blocksOf(page, "sh"), ...blocksOf(page, "")].flatMap((block) => block.split("\n"));
  const steps = blocksOf(page, "yaml")
    .map((block) => parse(block))
    .flatMap((yaml) => yaml.steps ?? yaml);
  const inline =
    readPage(page)
      .replace(FENCE, "")
      .match(/`[^`]+`/g) ?? [];
  const candidates = [
    ...lines.map((line) => line.replace(/ +#.*|^ *= replay:/, "")),
    ...steps.map(({ run }) => run ?? ""),
    ...inline.map((code) => code.slice(1, -1).replace(/\s+/g, " ")),
  ];
  return [...new Set(candidates.map((text) => text.trim()).filter((text) => COMMAND.test(text)))];
}

/** Whether a command fetches or builds the package. installs.test.ts runs these, and commands.test.ts the others. */
export const installs = (command) => /^(npm (ci|pack|install)|pre-commit)\b/.test(command);

/** The environment of a user's shell, without what `npm run` and git's hooks add. */
export function shellEnvironment(more = {}) {
  const inherited = Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(package|lifecycle|command|execpath|config_(local_|global_)?prefix)|GIT_|FORCE_COLOR)/.test(name),
  );
  return { ...Object.fromEntries(inherited), NO_COLOR: "1", ...more };
}

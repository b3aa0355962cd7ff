// Reads a Visual Studio project, for an x64 configuration.
import { isCodeFile, type FileSettings, type Listing } from "../build.js";
import { Settings, wordsIn } from "../flags.js";
import { holesIn, isOfToolset, showHoles } from "../holes.js";
import type { ProjectReader } from "../reader.js";
import { Evaluation, listIn, type Metadata } from "./evaluation.js";
import { Properties } from "./properties.js";
import { defaultProperties, impliedDefines } from "./toolset.js";

const USUAL = "Release|x64";

/** One for x64, and a free build before a checked one. */
function chooseConfiguration(all: string[]): string {
  const wide = all.filter((name) => /\|.*(?:x64|amd64|x86_64|win64)/i.test(name));
  const names = wide.length > 0 ? wide : all;
  return (
    names.findLast((name) => /^release\|/i.test(name)) ??
    names.findLast((name) => !/debug|check/i.test(name)) ??
    names.at(-1) ??
    USUAL
  );
}

/** The configurations are items, and may come from an import, so it takes one evaluation to learn them. */
function evaluate(reader: ProjectReader): Evaluation {
  const defaults = defaultProperties(reader);
  const evaluateFor = (name: string): Evaluation => {
    const [configuration = "", platform = "x64"] = name.split("|");
    return new Evaluation(reader, new Properties(reader, defaults, { configuration, platform }));
  };
  const first = evaluateFor(USUAL);
  const chosen = chooseConfiguration(first.itemsOf("ProjectConfiguration").map(({ name }) => name));
  return chosen === USUAL ? first : evaluateFor(chosen);
}

function settingsOf(metadata: Metadata, evaluation: Evaluation, reader: ProjectReader): FileSettings {
  const { properties } = evaluation;
  const settings = new Settings(reader);
  const list = (name: string): string[] => listIn(metadata.get(name.toLowerCase()) ?? "");
  const systemFolders = ["IncludePath", "ExternalIncludePath"].flatMap((name) => listIn(properties.get(name) ?? ""));
  for (const definition of [...impliedDefines(properties), ...list("PreprocessorDefinitions")])
    settings.define(definition);
  for (const name of list("UndefinePreprocessorDefinitions")) settings.undefine(name);
  for (const folder of list("AdditionalIncludeDirectories")) settings.addFolder(folder);
  for (const header of list("ForcedIncludeFiles")) settings.force(header);
  settings.addArguments(wordsIn(metadata.get("additionaloptions") ?? "", "windows"), "windows");
  for (const folder of systemFolders) settings.addFolder(folder);
  for (const gap of evaluation.gaps) settings.guess(gap, true);
  for (const warning of evaluation.warnings) settings.guess(warning, false);
  for (const { name } of evaluation.itemsOf("ClCompile"))
    if (holesIn(name).some((spelt) => !isOfToolset(spelt))) settings.guess(`${showHoles(name)} was not found`, false);
  return settings.gathered;
}

export function readVcxproj(reader: ProjectReader): Listing {
  const evaluation = evaluate(reader);
  const { properties } = evaluation;
  const isFile = (name: string): boolean => reader.locateFile(name) === name;
  const compiled = evaluation
    .itemsOf("ClCompile")
    .filter(
      ({ name, metadata }) =>
        isCodeFile(name) && isFile(name) && metadata.get("excludedfrombuild")?.toLowerCase() !== "true",
    );
  const isLibrary = properties.plain("ConfigurationType").toLowerCase() === "staticlibrary";
  return {
    files: new Map(compiled.map(({ name, metadata }) => [name, () => settingsOf(metadata, evaluation, reader)])),
    library: isLibrary ? properties.plain("TargetName") || properties.plain("ProjectName") : undefined,
    references: evaluation
      .itemsOf("ProjectReference")
      .map(({ name }) => name)
      .filter(isFile),
    linked: ["Link", "Lib"].flatMap((tool) =>
      listIn(evaluation.definitionOf(tool).get("additionaldependencies") ?? ""),
    ),
  };
}

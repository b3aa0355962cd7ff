// Reads a Visual Studio project, with the property sheets that it imports, for an x64 configuration.
import path from "node:path";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { Broken, flagsIn, wordsIn, type Listing, type ReadBeside } from "./build.js";
import { holds } from "./conditions.js";

const MAX_IMPORTS = 50;
const MAX_VALUE = 100_000;
/** What Visual Studio and the WDK would have set. Paths are kept relative to the project. */
const GIVEN = {
  platform: "x64",
  projectdir: "./",
  msbuildprojectdirectory: ".",
  _nt_target_version: "0x0A00",
  _nt_target_version_win7: "0x0601",
  _nt_target_version_win8: "0x0602",
  _nt_target_version_winblue: "0x0603",
  _nt_target_version_win10: "0x0A00",
};

function elementsOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter((child) => child instanceof XmlElement);
}

function parse(text: string): XmlElement {
  try {
    return parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!;
  } catch (error) {
    throw new Broken(`it is not valid XML (${(error as Error).message.split("\n")[0]})`);
  }
}

/** One for x64, and a free build before a checked one. */
function configurationOf(project: XmlElement): string {
  const all = elementsOf(project)
    .flatMap(elementsOf)
    .filter(({ name }) => name === "ProjectConfiguration")
    .map(({ attributes }) => (attributes.Include ?? "").split("|"));
  const wide = all.filter(([, platform = ""]) => /^(?:x64|amd64)$/i.test(platform));
  const names = (wide.length > 0 ? wide : all).map(([name]) => name!);
  return (
    names.findLast((name) => /^release$/i.test(name)) ??
    names.findLast((name) => !/debug|check/i.test(name)) ??
    names.at(-1) ??
    "Release"
  );
}

class Evaluation {
  readonly files: string[] = [];
  /** By name in lower case: the properties, and the settings of the compiler. */
  private readonly properties: Map<string, string>;
  readonly settings = new Map<string, string>();
  private readonly imported = new Set<string>();

  constructor(
    configuration: string,
    private readonly read: ReadBeside,
    /** Whether an item is the file that the driver is checked from. */
    private readonly isEntry: (relative: string) => boolean,
  ) {
    this.properties = new Map([...Object.entries(GIVEN), ["configuration", configuration]]);
  }

  /** An unknown variable is left as it stands, unless it is in a condition. */
  private expand(text: string, inCondition = false): string {
    const expanded = text.replace(/([$%])\(([\w.]+)\)/g, (whole, sign, name: string) =>
      sign === "%"
        ? (this.settings.get(name.toLowerCase()) ?? "")
        : (this.properties.get(name.toLowerCase()) ?? (inCondition ? "" : whole)),
    );
    if (expanded.length > MAX_VALUE) throw new Broken("a value in it grows without end");
    return expanded.trim();
  }

  private applies({ attributes: { Condition } }: XmlElement): boolean {
    return (
      !Condition?.trim() ||
      holds(this.expand(Condition, true), (name, file) => name === "exists" && this.read(file) !== undefined)
    );
  }

  private inside(parent: XmlElement): XmlElement[] {
    return elementsOf(parent).filter((element) => this.applies(element));
  }

  private set(table: Map<string, string>, group: XmlElement): void {
    for (const element of elementsOf(group)) {
      const name = element.name.toLowerCase();
      if (!this.applies(element) || (table === this.properties && (name === "platform" || name === "configuration")))
        continue;
      table.set(name, this.expand(element.text.replaceAll(`$(${element.name})`, table.get(name) ?? "")));
    }
  }

  private item(item: XmlElement): void {
    const isExcluded = this.inside(item).some(
      ({ name, text }) => name === "ExcludedFromBuild" && text.trim() === "true",
    );
    const files = isExcluded ? [] : this.expand(item.attributes.Include ?? "").split(/\s*;\s*/);
    this.files.push(...files);
    if (files.some(this.isEntry)) this.set(this.settings, item);
  }

  run(parent: XmlElement, folder: string): void {
    for (const element of elementsOf(parent)) {
      this.properties.set("msbuildthisfiledirectory", `${folder}/`);
      if (!this.applies(element)) continue;
      const { name, attributes } = element;
      const compiled = (): XmlElement[] => this.inside(element).filter((child) => child.name === "ClCompile");
      if (name === "PropertyGroup") this.set(this.properties, element);
      else if (name === "ItemDefinitionGroup") for (const group of compiled()) this.set(this.settings, group);
      else if (name === "ItemGroup") for (const item of compiled()) this.item(item);
      else if (name === "ImportGroup") this.run(element, folder);
      else if (name === "Choose") for (const chosen of this.inside(element).slice(0, 1)) this.run(chosen, folder);
      else if (name === "Import") {
        const named = this.expand(attributes.Project ?? "").replaceAll("\\", "/");
        const file = path.posix.join(/^\$\((?:MSBuild|Project)/i.test(attributes.Project ?? "") ? "." : folder, named);
        const text = this.imported.has(file) || this.imported.size >= MAX_IMPORTS ? undefined : this.read(file);
        if (text !== undefined) this.imported.add(file);
        if (text !== undefined) this.run(parse(text), path.posix.dirname(file));
      }
    }
  }
}

export function readVcxproj(text: string, read: ReadBeside, isEntry: (relative: string) => boolean): Listing {
  const project = parse(text);
  const evaluation = new Evaluation(configurationOf(project), read, isEntry);
  evaluation.run(project, ".");
  const { files, settings } = evaluation;
  const list = (name: string): string[] => (settings.get(name) ?? "").split(/\s*;\s*/).filter(Boolean);
  const flags = flagsIn(wordsIn(settings.get("additionaloptions") ?? ""));
  return {
    files,
    defines: [...list("preprocessordefinitions"), ...flags.defines],
    include: [...list("additionalincludedirectories"), ...flags.include],
    forced: list("forcedincludefiles"),
  };
}

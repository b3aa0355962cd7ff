// Evaluates a project in MSBuild's order. The first pass takes properties and imports as they come. Only then come the
// item definitions, and last the items, so both see the final value of every property. No target is run.
import { basename, dirname } from "node:path/posix";
import { parseXml, XmlElement } from "@rgrove/parse-xml";
import { Broken, MAX_ITEMS, MAX_VALUE_CHARS } from "../build.js";
import { holds } from "../conditions.js";
import { holesIn, isOfToolset, plainValue, showHoles, unknowable } from "../holes.js";
import type { ProjectReader } from "../reader.js";
import { fileAbove } from "./functions.js";
import type { Properties } from "./properties.js";

/** By name in lower case. */
export type Metadata = Map<string, string>;

export interface Item {
  /** The whole path of the file that it names, or its text if there is no such file. */
  name: string;
  metadata: Metadata;
}

/** An element, and the file that has it. */
type Placed = [element: XmlElement, file: string];

/** Only these kinds of item, and any that they are made from, are worth looking for on the disk. */
const IDLE_ITEMS = /^(?:ClInclude|None|Inf|FilesToPackage|ResourceCompile|Text|Image|Content|Natvis)$/i;
const NOT_METADATA = /^(?:Include|Exclude|Remove|Update|Condition|Label|KeepDuplicates)$/;

function elementsOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter((child) => child instanceof XmlElement);
}

/** The parts between semicolons, with `%3B` and its like as the characters that they stand for. */
export function listIn(value: string): string[] {
  const unescaped = (part: string): string =>
    holesIn(part).length > 0
      ? part
      : part.replace(/%([\da-f]{2})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  return value
    .split(";")
    .map((part) => unescaped(part.trim()))
    .filter(Boolean);
}

export class Evaluation {
  /** What could not be evaluated. Each such part could have set anything. */
  readonly gaps: string[] = [];
  /** What MSBuild would warn of, and go on. */
  readonly warnings: string[] = [];
  /** By type in lower case. */
  private readonly items = new Map<string, Item[]>();
  private readonly definitions = new Map<string, Metadata>();
  private readonly groups: Placed[] = [];
  /** The files that have been imported, and those of them that are still being read. */
  private readonly imported = new Set<string>();
  private readonly open: string[] = [];

  constructor(
    private readonly reader: ProjectReader,
    readonly properties: Properties,
  ) {
    const hasToolset = /Microsoft\.(?:Cpp\.Default|Common)\.props/i.test(reader.textOf(reader.file));
    if (!hasToolset) this.importAbove("Props");
    this.read(reader.file);
    this.importAbove("Targets");
    for (const [element, file] of this.membersOf("ItemDefinitionGroup")) this.define(element, file);
    for (const [element, file] of this.membersOf("ItemGroup")) this.applyItem(element, file);
  }

  itemsOf(type: string): Item[] {
    return this.items.get(type.toLowerCase()) ?? [];
  }

  definitionOf(type: string): Metadata {
    return this.definitions.get(type.toLowerCase()) ?? new Map<string, string>();
  }

  private read(file: string): void {
    const text = this.reader.textOf(file);
    let root: XmlElement;
    try {
      root = parseXml(text.trimStart(), { ignoreUndefinedEntities: true }).root!;
    } catch (error) {
      throw new Broken(`${this.reader.nameOf(file)} is not valid XML (${(error as Error).message.split("\n")[0]})`);
    }
    this.imported.add(file);
    this.open.push(file);
    this.takeProperties(root, file);
    this.open.pop();
  }

  /** @param metadata that of the item whose part it is. */
  private applies({ name, attributes }: XmlElement, file: string, metadata?: Metadata): boolean {
    const condition = attributes.Condition?.trim();
    if (!condition) return true;
    const valueOf = (operand: string): string | undefined => plainValue(this.expand(operand, file, metadata));
    const from = name.startsWith("Import") ? dirname(file) : this.reader.folder;
    const test = (fn: string, argument: string): boolean | undefined => {
      const value = this.expand(argument, file, metadata);
      if (plainValue(value) === undefined) return undefined;
      if (fn === "exists") return value.trim() !== "" && this.reader.locate(value, from) !== undefined;
      return fn === "hastrailingslash" ? /[\\/]$/.test(value) : undefined;
    };
    const truth = holds(condition, { valueOf, test });
    if (truth === undefined)
      this.gaps.push(`the condition ${condition.slice(0, 200)} cannot be evaluated, and is taken to be false`);
    return truth === true;
  }

  private expand(text: string, file: string, metadata?: Metadata): string {
    const expanded = this.properties
      .expand(text, file)
      .replace(/%\(\s*(?:\w+\.)?(\w+)\s*\)/g, (_, name: string) => metadata?.get(name.toLowerCase()) ?? "")
      .replace(/@\(\s*([\w-]+)\s*\)/g, (_, type: string) =>
        this.itemsOf(type)
          .map(({ name }) => name)
          .join(";"),
      )
      .replace(/@\([^;]*\)/g, unknowable);
    if (expanded.length > MAX_VALUE_CHARS) throw new Broken(`a value in ${this.reader.nameOf(file)} grows without end`);
    return expanded.trim();
  }

  /** The first pass. */
  private takeProperties(parent: XmlElement, file: string): void {
    for (const element of elementsOf(parent)) {
      const { name } = element;
      if (name === "ItemGroup" || name === "ItemDefinitionGroup") this.groups.push([element, file]);
      if (!["PropertyGroup", "ImportGroup", "Import", "Choose"].includes(name) || !this.applies(element, file))
        continue;
      if (name === "PropertyGroup") this.setProperties(element, file);
      else if (name === "ImportGroup") this.takeProperties(element, file);
      else if (name === "Import") this.import(element, file);
      else this.choose(element, file);
    }
  }

  private setProperties(group: XmlElement, file: string): void {
    for (const property of elementsOf(group))
      if (this.applies(property, file)) this.properties.set(property.name, property.text, file);
  }

  private choose(choice: XmlElement, file: string): void {
    const chosen = elementsOf(choice).find((branch) => this.applies(branch, file));
    if (chosen) this.takeProperties(chosen, file);
  }

  private import({ attributes }: XmlElement, importer: string): void {
    for (const named of listIn(this.properties.expand(attributes.Project ?? "", importer))) {
      // These two of Visual Studio's own files bring in the nearest Directory.Build.props and .targets.
      if (/Microsoft\.(?:Cpp\.Default|Common)\.props$/i.test(named)) this.importAbove("Props");
      if (/Microsoft\.(?:Cpp|Common)\.targets$/i.test(named)) this.importAbove("Targets");
      const files = this.reader.expand(named, dirname(importer));
      const isOwn = !holesIn(named).some(isOfToolset) && attributes.Sdk === undefined;
      if (files.length === 0 && isOwn && !named.includes("*"))
        this.gaps.push(`the import ${showHoles(named)} was not found`);
      for (const file of files) this.importOnce(file, importer);
    }
  }

  private importAbove(kind: "Props" | "Targets"): void {
    const { reader, properties } = this;
    if (properties.plain(`ImportDirectoryBuild${kind}`).toLowerCase() === "false") return;
    const file = fileAbove(reader, reader.folder, `Directory.Build.${kind.toLowerCase()}`);
    if (file !== undefined && !this.imported.has(file)) this.read(file);
  }

  private importOnce(file: string, importer: string): void {
    if (this.open.includes(file))
      this.warnings.push(`${basename(importer)} imports ${basename(file)} in a circle, so that import is passed over`);
    else if (!this.imported.has(file)) this.read(file);
  }

  /** A group's condition is evaluated in its own pass, once the groups before it are done. */
  private *membersOf(kind: string): Generator<Placed> {
    for (const [group, file] of this.groups) {
      if (group.name !== kind || !this.applies(group, file)) continue;
      for (const element of elementsOf(group))
        if (!IDLE_ITEMS.test(element.name) && this.applies(element, file)) yield [element, file];
    }
  }

  private setMetadata(metadata: Metadata, element: XmlElement, file: string): void {
    for (const [name, text] of Object.entries(element.attributes))
      if (!NOT_METADATA.test(name)) metadata.set(name.toLowerCase(), this.expand(text, file, metadata));
    for (const child of elementsOf(element))
      if (this.applies(child, file, metadata))
        metadata.set(child.name.toLowerCase(), this.expand(child.text, file, metadata));
  }

  /** The second pass. */
  private define(element: XmlElement, file: string): void {
    const metadata = this.definitionOf(element.name);
    this.definitions.set(element.name.toLowerCase(), metadata);
    this.setMetadata(metadata, element, file);
  }

  /** An item's path starts at the project's folder, whichever file has it. */
  private namesIn(text: string | undefined, file: string): string[] {
    return listIn(this.expand(text ?? "", file)).flatMap((named) => {
      const found = this.reader.expand(named);
      return found.length > 0 || /[*?]/.test(named) ? found : [named];
    });
  }

  /** The third pass. */
  private applyItem(element: XmlElement, file: string): void {
    const { Include, Exclude, Remove, Update } = element.attributes;
    const removed = new Set(this.namesIn(Remove, file));
    const updated = new Set(this.namesIn(Update, file));
    const excluded = new Set(this.namesIn(Exclude, file));
    const kept = this.itemsOf(element.name).filter(({ name }) => !removed.has(name));
    const added = this.namesIn(Include, file)
      .filter((name) => !excluded.has(name))
      .map((name): Item => ({ name, metadata: new Map(this.definitionOf(element.name)) }));
    for (const { metadata } of [...kept.filter(({ name }) => updated.has(name)), ...added])
      this.setMetadata(metadata, element, file);
    if (kept.length + added.length > MAX_ITEMS) throw new Broken(`it has more than ${MAX_ITEMS} items`);
    this.items.set(element.name.toLowerCase(), [...kept, ...added]);
  }
}

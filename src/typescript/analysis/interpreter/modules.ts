// Follows imports and exports, and runs each module's top level once, in the order in which the sandbox does.
// In a circle of imports, a read from a module that has not finished ends the path.
import { ts } from "ts-morph";
import { giveUp } from "../../../paths/route.js";
import * as surface from "../../../shim/ndis.js";
import type { Parsed } from "../../load/parsed.js";
import { SHIM } from "../../load/units.js";
import { Namespace, type Value } from "../values.js";
import type { Walker } from "../walker.js";
import { fateOfExport, fateOfImport, isSelfContained, type Fate } from "./elision.js";
import { hoistFunctions } from "./functions.js";
import { DEFAULT_EXPORT, exportedVariables, layoutOfModule } from "./hoisting.js";
import { Import, Scope } from "./scope.js";
import { run } from "./statements.js";

/** Reads the present value of one export. */
type Export = (at: ts.Node) => Value;

class Module {
  isFinished = false;
  /** What `export { a as b }` and `export * as b` name. */
  readonly named = new Map<string, Export>();
  /** The modules of each `export * from`, in order. */
  readonly stars: (Module | Namespace)[] = [];
  readonly namespace = new Namespace((name, at) => this.read(name, at));

  constructor(
    private readonly walker: Walker,
    readonly file: Parsed,
    readonly scope: Scope,
  ) {}

  private find(name: string): Export | undefined {
    this.walker.spend();
    const variable = exportedVariables(this.file.ast).get(name);
    if (variable !== undefined) return (at) => this.scope.get(variable, at);
    return this.named.get(name) ?? this.findInStars(name);
  }

  private findInStars(name: string): Export | undefined {
    if (name === DEFAULT_EXPORT) return undefined;
    for (const star of this.stars) {
      const found = star instanceof Module ? star.find(name) : findInShim(star, name);
      if (found) return found;
    }
    return undefined;
  }

  private read(name: string, at: ts.Node): Value {
    if (!this.isFinished) giveUp();
    const get = this.find(name) ?? giveUp();
    return this.walker.nested(() => get(at));
  }
}

function findInShim(shim: Namespace, name: string): Export | undefined {
  return Object.hasOwn(surface, name) ? (at) => shim.read(name, at) : undefined;
}

function textOf(specifier: ts.Expression): string {
  return ts.isStringLiteralLike(specifier) ? specifier.text : giveUp();
}

function bindImports({ name, namedBindings }: ts.ImportClause, source: Namespace, scope: Scope): void {
  if (name) scope.initialise(name.text, new Import(source, DEFAULT_EXPORT));
  if (!namedBindings) return;
  if (ts.isNamespaceImport(namedBindings)) {
    scope.initialise(namedBindings.name.text, source);
    return;
  }
  for (const element of namedBindings.elements) {
    if (!element.isTypeOnly) scope.initialise(element.name.text, new Import(source, originalName(element)));
  }
}

/** In `a as b`, this is `a`. */
function originalName({ propertyName, name }: ts.ImportSpecifier | ts.ExportSpecifier): string {
  return (propertyName ?? name).text;
}

function valuesIn({ elements }: ts.NamedExports): ts.ExportSpecifier[] {
  return elements.filter(({ isTypeOnly }) => !isTypeOnly);
}

export class Modules {
  private readonly loaded = new Map<Parsed, Module>();

  constructor(
    private readonly walker: Walker,
    private readonly files: Parsed[],
    private readonly shim: Namespace,
  ) {}

  load(file: Parsed): Module {
    const known = this.loaded.get(file);
    if (known) return known;
    const module = new Module(this.walker, file, new Scope(null, layoutOfModule(file.ast)));
    this.loaded.set(file, module);
    // A declaration file has no code, so it never finishes and nothing can be read from it.
    if (!file.ast.isDeclarationFile) this.runTopLevel(module);
    return module;
  }

  /** Imports take effect first, wherever they stand. `export … from` does where it stands. */
  private runTopLevel(module: Module): void {
    const { file, scope } = module;
    hoistFunctions(this.walker, layoutOfModule(file.ast), scope);
    for (const statement of file.ast.statements) {
      if (ts.isImportDeclaration(statement)) this.runImport(statement, module);
    }
    for (const statement of file.ast.statements) {
      if (ts.isImportDeclaration(statement)) continue;
      if (ts.isExportDeclaration(statement)) this.runExport(statement, module);
      else if (run(this.walker, statement, scope)) giveUp();
    }
    module.isFinished = true;
  }

  private resolve(specifier: string, from: Parsed): Parsed {
    return this.files.find(({ source }) => source.path === from.source.links[specifier]) ?? giveUp();
  }

  /** Loads the module of an import that the compiler keeps, or may keep. */
  private loadKept(target: Parsed, fate: Fate): Module {
    const isHarmless = this.loaded.has(target) || isSelfContained(target);
    if (fate === "unsure" && !isHarmless) giveUp();
    return this.load(target);
  }

  private runImport(statement: ts.ImportDeclaration, { file, scope }: Module): void {
    const { importClause } = statement;
    if (importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword) return;
    const specifier = textOf(statement.moduleSpecifier);
    let source = this.shim;
    if (specifier !== SHIM) {
      const fate = fateOfImport(statement, this.files);
      if (fate === "dropped") return;
      source = this.loadKept(this.resolve(specifier, file), fate).namespace;
    }
    if (importClause) bindImports(importClause, source, scope);
  }

  private runExport(statement: ts.ExportDeclaration, module: Module): void {
    const { exportClause, moduleSpecifier } = statement;
    if (statement.isTypeOnly) return;
    if (exportClause && ts.isNamedExports(exportClause) && valuesIn(exportClause).length === 0) return;
    if (moduleSpecifier) this.exportFrom(statement, textOf(moduleSpecifier), module);
    else if (exportClause && ts.isNamedExports(exportClause)) exportOwnVariables(exportClause, module);
  }

  private exportFrom(statement: ts.ExportDeclaration, specifier: string, module: Module): void {
    const target = specifier === SHIM ? undefined : this.resolve(specifier, module.file);
    const source = target && this.loadKept(target, fateOfExport(statement, target));
    const namespace = source?.namespace ?? this.shim;
    const { exportClause } = statement;
    if (!exportClause) {
      // `export *` copies the names that there are so far.
      if (source && !source.isFinished) giveUp();
      module.stars.push(source ?? this.shim);
    } else if (ts.isNamespaceExport(exportClause)) {
      module.named.set(exportClause.name.text, () => namespace);
    } else {
      for (const element of valuesIn(exportClause))
        module.named.set(element.name.text, (at) => namespace.read(originalName(element), at));
    }
  }
}

/** A name that is no variable of the module is a type. */
function exportOwnVariables(clause: ts.NamedExports, { named, scope }: Module): void {
  for (const element of valuesIn(clause)) {
    const variable = originalName(element);
    if (scope.declares(variable)) named.set(element.name.text, (at) => scope.get(variable, at));
  }
}

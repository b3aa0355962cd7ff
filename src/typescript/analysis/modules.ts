// Follows imports and exports, and walks each module's top level once.
import { ts } from "ts-morph";
import { giveUp } from "../../paths/route.js";
import type { Parsed } from "../load/parsed.js";
import { hasModifier } from "../load/syntax.js";
import { SHIM } from "../load/units.js";
import { Globals } from "./globals.js";
import { Scope } from "./scope.js";
import { runStatements } from "./statements.js";
import { Namespace, type Value } from "./values.js";
import type { Walker } from "./walker.js";

export class Modules {
  private readonly loaded = new Map<Parsed, Scope>();
  private readonly globals: Globals;

  constructor(
    private readonly walker: Walker,
    private readonly files: Parsed[],
    private readonly shim: Namespace,
  ) {
    this.globals = new Globals(walker);
  }

  load(file: Parsed): Scope {
    let scope = this.loaded.get(file);
    if (scope) return scope;
    this.loaded.set(file, (scope = new Scope(this.globals, { self: undefined }, true)));
    for (const statement of file.ast.statements) {
      if (ts.isImportDeclaration(statement)) this.bindImports(statement, file, scope);
      else if (ts.isExportDeclaration(statement) && statement.moduleSpecifier && !statement.isTypeOnly)
        this.open(statement.moduleSpecifier, file);
    }
    if (!file.ast.isDeclarationFile) runStatements(this.walker, file.ast.statements, scope);
    return scope;
  }

  private target(specifier: ts.Expression, from: Parsed): Parsed | undefined {
    const { text } = specifier as ts.StringLiteral;
    return text === SHIM
      ? undefined
      : (this.files.find(({ source }) => source.path === from.source.links[text]) ?? giveUp());
  }

  private open(specifier: ts.Expression, from: Parsed): Namespace {
    const file = this.target(specifier, from);
    if (!file) return this.shim;
    this.load(file);
    return new Namespace((name) => (this.exported(file, name) ?? giveUp())());
  }

  private bindImports({ importClause, moduleSpecifier }: ts.ImportDeclaration, file: Parsed, scope: Scope): void {
    if (importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword) return;
    const { name, namedBindings } = importClause ?? {};
    const isUnlinked = !Object.hasOwn(file.source.links, (moduleSpecifier as ts.StringLiteral).text);
    if (
      isUnlinked &&
      !name &&
      namedBindings &&
      ts.isNamedImports(namedBindings) &&
      namedBindings.elements.every(({ isTypeOnly }) => isTypeOnly)
    )
      return;
    const namespace = this.open(moduleSpecifier, file);
    const bind = (local: string, name: string): void => {
      scope.bindings.set(local, { value: undefined, resolve: () => namespace.read(name), isShim: namespace.isShim });
    };
    if (name) bind(name.text, "default");
    if (namedBindings && ts.isNamespaceImport(namedBindings)) scope.declare(namedBindings.name.text, namespace);
    else
      for (const element of namedBindings?.elements ?? [])
        bind(element.name.text, (element.propertyName ?? element.name).text);
  }

  /** How to get an export's value, if the module has it. */
  private exported(file: Parsed, name: string): (() => Value) | undefined {
    this.walker.spend();
    const scope = this.load(file);
    const local = (binding: string) => (): Value => this.walker.nested(() => scope.get(binding));
    const stars: ts.Expression[] = [];
    for (const statement of file.ast.statements) {
      if (name === "default" && hasModifier(statement, ts.SyntaxKind.DefaultKeyword))
        return local((statement as ts.FunctionDeclaration).name?.text ?? name);
      if (!ts.isExportDeclaration(statement)) continue;
      const { exportClause, moduleSpecifier } = statement;
      if (!exportClause) stars.push(moduleSpecifier!);
      else if (ts.isNamespaceExport(exportClause)) {
        if (exportClause.name.text === name) return () => this.open(moduleSpecifier!, file);
      } else {
        const element = exportClause.elements.find((candidate) => candidate.name.text === name);
        const original = (element?.propertyName ?? element?.name)?.text;
        if (original === undefined) continue;
        return moduleSpecifier
          ? () => this.walker.nested(() => this.open(moduleSpecifier, file).read(original))
          : local(original);
      }
    }
    const own = scope.bindings.get(name);
    if (own && !own.resolve) return local(name);
    for (const star of stars) {
      const from = this.target(star, file);
      const found = from && this.walker.nested(() => this.exported(from, name));
      if (found) return found;
    }
    return stars.some((star) => !this.target(star, file)) ? () => this.shim.read(name) : undefined;
  }
}

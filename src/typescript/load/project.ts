// One ts-morph project for the whole run. The standard library and the shim are parsed once;
// checked files come and go, under names of the project's own, on a file system that holds nothing else.
import { readFileSync } from "node:fs";
import { Project, ts, type SourceFile } from "ts-morph";
import { assetPath } from "../../assets.js";
import type { IrqlRange } from "../../results/faults.js";
import type { Source } from "../../results/sources.js";
import { survey, type Parsed } from "./parsed.js";
import { hasModifier } from "./syntax.js";
import { rangeOf, tagsOf } from "./tags.js";
import { DECLARATION_NAME, SHIM } from "./units.js";

const SHIM_PATH = "/ndis-check/ndis.d.ts";

const COMPILER_OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  allowImportingTsExtensions: true,
  preserveConstEnums: true,
  removeComments: true,
  newLine: ts.NewLineKind.LineFeed,
  skipLibCheck: true,
  noLib: true,
  noResolve: true,
  types: [],
};

/** The standard library, and a part of it that is needed only by source which matches a pattern. */
interface Library {
  always: string[];
  onDemand: { pattern: string; text: string };
}

export class Workspace {
  readonly shim: ts.SourceFile;
  /** The IRQL limits of the shim's functions, from its own tags. */
  readonly shimLevels: Record<string, IrqlRange> = {};
  readonly shimNames = new Map<string, "type" | "value">();
  private readonly project: Project;
  private readonly open = new Map<string, { parsed: Parsed; file: SourceFile }>();
  private readonly sourceByName = new Map<string, Source>();
  private count = 0;
  private onDemand: Library["onDemand"] | undefined;

  constructor() {
    this.project = new Project({
      useInMemoryFileSystem: true,
      skipLoadingLibFiles: true,
      compilerOptions: COMPILER_OPTIONS,
      resolutionHost: () => ({
        resolveModuleNames: (names, from) => names.map((name) => this.resolve(name, from)),
        resolveTypeReferenceDirectives: (names) => names.map(() => undefined),
      }),
    });
    const library = JSON.parse(readFileSync(assetPath("standard-library.json"), "utf8")) as Library;
    this.onDemand = library.onDemand;
    library.always.forEach((text, i) => this.project.createSourceFile(`/lib.${i}.d.ts`, text));
    this.shim = this.project.createSourceFile(
      SHIM_PATH,
      readFileSync(assetPath("types/src/shim/ndis.d.ts"), "utf8"),
    ).compilerNode;
    for (const statement of this.shim.statements) {
      const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
      const declared = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0]! : statement;
      const name = (declared as ts.NamedDeclaration).name?.getText();
      if (name && hasModifier(statement, ts.SyntaxKind.ExportKeyword))
        this.shimNames.set(name, isType ? "type" : "value");
      if (!ts.isFunctionDeclaration(statement)) continue;
      const range = rangeOf(tagsOf(statement));
      if (range) this.shimLevels[statement.name!.text] = range;
    }
  }

  private resolve(specifier: string, from: string): ts.ResolvedModuleFull | undefined {
    const links = this.sourceByName.get(from)?.links ?? {};
    const target = Object.hasOwn(links, specifier) ? this.open.get(links[specifier]!) : undefined;
    const resolvedFileName = specifier === SHIM ? SHIM_PATH : target?.parsed.ast.fileName;
    if (resolvedFileName === undefined) return undefined;
    const extension = DECLARATION_NAME.test(resolvedFileName) ? ts.Extension.Dts : ts.Extension.Ts;
    return { resolvedFileName, extension, resolvedUsingTsExtension: false };
  }

  /** Parses a file into the project, unless it is there already. */
  add(source: Source): Parsed {
    const known = this.open.get(source.path);
    if (known) return known.parsed;
    if (this.onDemand && new RegExp(this.onDemand.pattern).test(source.text)) {
      this.project.createSourceFile("/lib.on-demand.d.ts", this.onDemand.text);
      this.onDemand = undefined;
    }
    const name = `/checked/${this.count++}${DECLARATION_NAME.test(source.path) ? ".d" : ""}.ts`;
    // ts-morph would drop a byte-order mark, and every position with it.
    const file = this.project.createSourceFile(name, source.text.replace(/^\uFEFF/, " "));
    const parsed = survey(source, file.compilerNode);
    this.open.set(source.path, { parsed, file });
    this.sourceByName.set(name, source);
    return parsed;
  }

  /** Takes every checked file out of the project, except these. */
  keepOnly(paths: ReadonlySet<string>): void {
    for (const [path, { parsed, file }] of this.open) {
      if (paths.has(path)) continue;
      this.open.delete(path);
      this.sourceByName.delete(parsed.ast.fileName);
      this.project.removeSourceFile(file);
    }
  }

  program(): ts.Program {
    return this.project.getProgram().compilerObject;
  }

  /** Puts the users' file names back into one of the compiler's messages. */
  withRealNames(message: string): string {
    return message
      .replace(/\/checked\/\d+(\.d)?(\.ts)?/g, (name, declaration = "") => {
        const path = this.sourceByName.get(`${/.*\d/.exec(name)![0]}${declaration}.ts`)?.path ?? name;
        return path.slice(path.lastIndexOf("/") + 1);
      })
      .replaceAll(`/${SHIM}`, SHIM);
  }
}

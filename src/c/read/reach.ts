// Which declarations of which files some functions need. A file is preprocessed only if its text defines one of them.
import type { Copies } from "../clang/copies.js";
import type { Clang } from "../clang/run.js";
import type { DriverUnit } from "../find/driver.js";
import { isCodeFile } from "../find/build.js";
import { MAX_COMPILED_FILES, MAX_COMPILED_MIB } from "../limits.js";
import type { Declaration } from "../text/outline.js";
import { codeOf, definitionOf, isName } from "../text/tokens.js";
import { readShim } from "./shim.js";
import { Translation } from "./translation.js";

/** The simulator calls no function that has one of these role types. */
const IDLE_ROLE =
  /^(?:FILTER_(?:RECEIVE|RETURN|(?:CANCEL_)?(?:DIRECT_|SYNCHRONOUS_)?OID|DEVICE|NET_PNP|STATUS)\w*|DRIVER_(?:DISPATCH|CANCEL|UNLOAD)\w*)$/;

export const TOO_FAR = "it lies too many files away from the handler";

function isType({ tokens, fn }: Declaration): boolean {
  const brace = tokens.indexOf("{");
  return !fn && (tokens.includes("typedef") || (brace >= 0 && !tokens.slice(0, brace).includes("=")));
}

export class Reach {
  readonly needed = new Map<Translation, Set<Declaration>>();
  /** Functions that the driver defines, but whose code is not to be had. */
  readonly unreadable = new Map<string, string>();
  private readonly translations = new Map<string, Translation>();
  private readonly ownCode = new Map<string, string>();
  private readonly definers = new Map<string, string[]>();
  /** The names that a file uses and does not define, and whether it calls them. */
  private readonly elsewhere: [Translation, string, boolean][] = [];
  private readonly sought = new Set<string>();

  constructor(
    private readonly unit: DriverUnit,
    private readonly clang: Clang,
    private readonly copies: Copies,
  ) {}

  translation(file: string): Translation {
    const { translations, unit } = this;
    if (!translations.has(file))
      translations.set(file, new Translation(file, unit.compiled.indexOf(file) + 1, unit, this.clang, this.copies));
    return translations.get(file)!;
  }

  /** The compiled files whose own text passes a test. */
  filesWith(word: string, test: (code: string) => boolean = () => true): string[] {
    return this.unit.compiled.filter((file) => {
      if (!this.ownCode.has(file))
        this.ownCode.set(
          file,
          this.copies
            .closure([file])
            .filter(({ path }) => isCodeFile(path))
            .map(codeOf)
            .join("\n"),
        );
      return this.ownCode.get(file)!.includes(word) && test(this.ownCode.get(file)!);
    });
  }

  filesDefining(name: string): string[] {
    if (!this.definers.has(name))
      this.definers.set(
        name,
        this.filesWith(name, (code) => definitionOf(code, name) !== undefined),
      );
    return this.definers.get(name)!;
  }

  /** The translation that defines a function for all the others. */
  definer(name: string): Translation | undefined {
    const found = this.filesDefining(name)
      .map((file) => this.translation(file))
      .filter((one) => one.definitionOf(name) && one.linkName(name) === name);
    if (found.length > 1) this.unreadable.set(name, "several files define it");
    return found.length === 1 ? found[0] : undefined;
  }

  /** Whether a file that has been preprocessed defines this function. */
  isDefined(name: string): boolean {
    return [...this.translations.values()].some((translation) => translation.definitionOf(name));
  }

  private fromOthers(translation: Translation, name: string, isCalled: boolean): void {
    if (!isName(name)) return;
    const declared = translation.named(name);
    if (readShim().names.has(name) || this.sought.has(name) || (declared.length === 0 && !isCalled)) return;
    if (
      declared.some(({ tokens }) => tokens[0] === "typedef" || tokens.includes("{")) ||
      translation.linkName(name) !== name
    )
      return;
    this.sought.add(name);
    const variable = new RegExp(
      String.raw`^(?!extern|static)\w[^\n;(){}=]*[\s*]${name.replaceAll("$", "\\$")}\s*[=;[,]`,
      "m",
    );
    const files = declared.some(({ tokens }) => tokens.includes("extern"))
      ? this.filesWith(name, (code) => variable.test(code))
      : [];
    const isNew = [...this.filesDefining(name), ...files].some((file) => !this.translations.has(file));
    if (isNew && this.isFull) return void this.unreadable.set(name, TOO_FAR);
    const other = this.definer(name) ?? (files[0] === undefined ? undefined : this.translation(files[0]));
    if (other) this.addWithin(other, name);
  }

  private get isFull(): boolean {
    const all = [...this.translations.values()];
    return all.length >= MAX_COMPILED_FILES || all.reduce((sum, { size }) => sum + size, 0) > MAX_COMPILED_MIB << 20;
  }

  /** What is nearest to the function is read first. */
  add(translation: Translation, name: string): void {
    this.addWithin(translation, name);
    for (const wanted of this.elsewhere) this.fromOthers(...wanted);
    this.elsewhere.length = 0;
  }

  private addWithin(translation: Translation, name: string): void {
    if (!this.needed.has(translation)) this.needed.set(translation, new Set());
    const needed = this.needed.get(translation)!;
    const pending: [string, boolean][] = [[name, true]];
    for (const [next, called] of pending) {
      const declared = translation.named(next);
      const isIdle = !called && declared.some(({ tokens, fn }) => !fn && tokens.some((token) => IDLE_ROLE.test(token)));
      for (const declaration of declared) {
        if (needed.has(declaration) || (isIdle && declaration.fn)) continue;
        needed.add(declaration);
        const { tokens, uses } = declaration;
        const calls = new Set(tokens.filter((_, i) => tokens[i + 1] === "("));
        // The other names in a type or a prototype are those of members and parameters.
        const hasValues = declaration.fn !== undefined || (tokens.includes("=") && !isType(declaration));
        for (const used of uses)
          if (hasValues || translation.named(used).some(isType)) pending.push([used, calls.has(used)]);
      }
      if (!isIdle && !translation.definitionOf(next)) this.elsewhere.push([translation, next, called]);
    }
  }
}

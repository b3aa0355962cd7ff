// One way through a handler: the choices that it makes where a condition cannot be decided, and its budget.

/** The path cannot be followed any further. It is not an Error, since a stack trace would only cost time. */
export const GIVE_UP: unknown = Symbol("give up");

export function giveUp(): never {
  throw GIVE_UP;
}

/** One way that a context of unknown contents may be. */
export interface Assumptions {
  /** The conditions that are assumed to go the less plain way. */
  deviations: string[];
  /** The conditions that have come up, in order. */
  met: Set<string>;
}

export class Route {
  /** The choices made so far: those given, then `true` for each new one. */
  readonly choices: boolean[] = [];

  constructor(
    /** Undefined to give up at the first choice. */
    private readonly given: readonly boolean[] | undefined,
    public stepsLeft: number,
    private readonly assumptions?: Assumptions,
  ) {}

  spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) giveUp();
  }

  /**
   * Whether to take the less plain side of a condition on what the context holds, where either side can really occur.
   * @param key is the same for the same condition, on any route.
   */
  deviates(key: string, mayDeviate: boolean): boolean {
    if (!this.assumptions) return this.choose();
    if (mayDeviate) this.assumptions.met.add(key);
    return this.assumptions.deviations.includes(key);
  }

  choose(): boolean {
    if (!this.given) giveUp();
    const choice = this.given[this.choices.length] ?? true;
    this.choices.push(choice);
    return choice;
  }
}

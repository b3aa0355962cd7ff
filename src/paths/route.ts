// One way through a handler: the choices that it makes where a condition cannot be decided, and its budget.

/** The path cannot be followed any further. Not an Error, since a stack trace would only cost time. */
export const GIVE_UP: unknown = Symbol("give up");

export function giveUp(): never {
  throw GIVE_UP;
}

/** One way that an unknown context may be. */
export interface Beliefs {
  /** The conditions that go the less plain way. */
  deviations: string[];
  /** Those that have come up, in order. */
  met: Set<string>;
}

export class Route {
  /** The choices made so far: those given, then `true` for each new one. */
  readonly choices: boolean[] = [];

  constructor(
    /** Undefined to give up at the first choice. */
    private readonly given: readonly boolean[] | undefined,
    public stepsLeft: number,
    private readonly beliefs?: Beliefs,
  ) {}

  spend(steps: number): void {
    if ((this.stepsLeft -= steps) < 0) giveUp();
  }

  /**
   * Whether to take the less plain side of a condition on what the context holds, where either side can really occur.
   * @param key is the same for the same condition, on any route.
   */
  deviates(key: string, mayDeviate: boolean): boolean {
    if (mayDeviate) this.beliefs?.met.add(key);
    return this.beliefs ? this.beliefs.deviations.includes(key) : this.choose();
  }

  choose(): boolean {
    const choice = (this.given ?? giveUp())[this.choices.length] ?? true;
    this.choices.push(choice);
    return choice;
  }
}

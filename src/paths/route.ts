// One way through a handler: the choices that it makes where a condition cannot be decided, and its budget.

/** The path cannot be followed any further. Not an Error, since a stack trace would only cost time. */
export const GIVE_UP: unknown = Symbol("give up");

export function giveUp(): never {
  throw GIVE_UP;
}

export class Route {
  /** The choices made so far: those given, then `true` for each new one. */
  readonly choices: boolean[] = [];

  constructor(
    /** Undefined to give up at the first choice. */
    private readonly given: readonly boolean[] | undefined,
    public stepsLeft: number,
  ) {}

  spend(steps: number): void {
    if ((this.stepsLeft -= steps) < 0) giveUp();
  }

  choose(): boolean {
    const choice = (this.given ?? giveUp())[this.choices.length] ?? true;
    this.choices.push(choice);
    return choice;
  }
}

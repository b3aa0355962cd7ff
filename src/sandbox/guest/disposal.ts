// DisposableStack and SuppressedError, which TypeScript's library declares for `using`, and this QuickJS lacks.

class SuppressedError extends Error {
  constructor(
    readonly error: unknown,
    readonly suppressed: unknown,
    message?: string,
  ) {
    super(message);
  }
}
Object.defineProperty(SuppressedError.prototype, "name", {
  value: "SuppressedError",
  writable: true,
  configurable: true,
});

function requireFunction(value: unknown): asserts value is (...args: unknown[]) => unknown {
  if (typeof value !== "function") throw new TypeError("a resource must be disposed of by a function");
}

class DisposableStack {
  /** Undefined once it has been disposed of, or moved. */
  #callbacks: (() => unknown)[] | undefined = [];

  get disposed(): boolean {
    return this.#callbacks === undefined;
  }

  use(resource: unknown): unknown {
    const callbacks = this.#open();
    if (resource === null || resource === undefined) return resource;
    const dispose: unknown = Reflect.get(resource, Symbol.dispose);
    requireFunction(dispose);
    callbacks.push(() => Reflect.apply(dispose, resource, []));
    return resource;
  }

  adopt(value: unknown, onDispose: unknown): unknown {
    const callbacks = this.#open();
    requireFunction(onDispose);
    callbacks.push(() => onDispose(value));
    return value;
  }

  defer(onDispose: unknown): void {
    const callbacks = this.#open();
    requireFunction(onDispose);
    callbacks.push(() => onDispose());
  }

  move(): DisposableStack {
    const moved = new DisposableStack();
    moved.#callbacks = this.#open();
    this.#callbacks = undefined;
    return moved;
  }

  /** Every callback runs, the latest first. An error suppresses those that came before it. */
  dispose(): void {
    const callbacks = this.#callbacks ?? [];
    this.#callbacks = undefined;
    let thrown: { error: unknown } | undefined;
    for (const callback of callbacks.reverse()) {
      try {
        callback();
      } catch (error) {
        thrown = { error: thrown ? new SuppressedError(error, thrown.error) : error };
      }
    }
    if (thrown) throw thrown.error;
  }

  #open(): (() => unknown)[] {
    if (!this.#callbacks) throw new ReferenceError("the stack has been disposed of");
    return this.#callbacks;
  }
}

/** What to add to the global object. Symbol.dispose must be there by now. */
export function disposalGlobals(): Record<string, unknown> {
  const { prototype } = DisposableStack;
  const dispose: unknown = Reflect.get(prototype, "dispose");
  Object.defineProperty(prototype, Symbol.dispose, { value: dispose, writable: true, configurable: true });
  Object.defineProperty(prototype, Symbol.toStringTag, { value: "DisposableStack", configurable: true });
  return { DisposableStack, SuppressedError };
}

// Looks into the checked code's objects without running its getters.

const MAX_PROTOTYPES = 8;

function fieldOf(value: object, key: string): PropertyDescriptor | undefined {
  let holder: object | null = value;
  for (let depth = 0; holder && depth < MAX_PROTOTYPES; depth++) {
    const field = Reflect.getOwnPropertyDescriptor(holder, key);
    if (field) return field;
    holder = Reflect.getPrototypeOf(holder);
  }
  return undefined;
}

/** The value of a data property, own or inherited. */
export function plainField(value: object, key: string): unknown {
  return fieldOf(value, key)?.value;
}

export function hasSetter(value: object, key: string): boolean {
  return fieldOf(value, key)?.set !== undefined;
}

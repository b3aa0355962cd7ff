// Types that are not known. Each starts as a number, and becomes whatever the code uses it as.

export class Shape {
  sort: "number" | "pointer" | "struct" | "function" | "callback" = "number";
  readonly members = new Map<string, Shape>();
  target: Shape | undefined;

  /** @param tag that of the struct that it is, if it becomes one. */
  constructor(
    readonly name: string,
    readonly tag: string,
  ) {}
}

export class Shapes {
  private readonly byName = new Map<string, Shape>();
  private readonly roots: Shape[] = [];

  private make(name?: string, tag?: string): Shape {
    const own = `__guess_${this.byName.size}`;
    const shape = new Shape(name ?? own, tag ?? own);
    this.byName.set(shape.name, shape).set(shape.tag, shape);
    return shape;
  }

  add(name?: string, tag?: string): Shape {
    return this.roots[this.roots.push(this.make(name, tag)) - 1]!;
  }

  /** The shape that a type in one of Clang's messages is, or points at. */
  inType(type: string): Shape | undefined {
    return (type.match(/\w+/g) ?? []).map((word) => this.byName.get(word)).find(Boolean);
  }

  /** Makes it a pointer if it can be. Returns what it points at, or itself if it is a struct. */
  pointee(shape: Shape): Shape {
    if (shape.sort === "number") [shape.sort, shape.target] = ["pointer", this.make()];
    return shape.target ?? shape;
  }

  member(shape: Shape, name: string): Shape {
    const owner = shape.target ?? shape;
    if (owner.sort === "number") owner.sort = "struct";
    if (!owner.members.has(name)) owner.members.set(name, this.make());
    return owner.members.get(name)!;
  }

  /** Learns from text such as `.a->b[0]`, which follows a value of this shape. */
  follow(shape: Shape, text: string): void {
    let current = shape;
    for (const [, link, name] of text.matchAll(/\s*(?:(\.|->)\s*(\w+)|\[[^\]]*\])/gy)) {
      if (link !== ".") current = this.pointee(current);
      if (name !== undefined) current = this.member(current, name);
    }
  }

  private declare({ sort, name, tag, members, target }: Shape): string[] {
    const inner = [...members.values(), ...(target ? [target] : [])].flatMap((shape) => this.declare(shape));
    const fields = Array.from(members, ([member, shape]) => `${shape.name} ${member};`).join(" ");
    const declarator = {
      number: `long long ${name}`,
      pointer: `${target?.name} *${name}`,
      struct: `struct ${tag} { ${fields} long long __rest[4]; } ${name}`,
      function: `long long ${name}()`,
      callback: `long long (*${name})()`,
    }[sort];
    return [...inner, `typedef ${declarator};`];
  }

  lines(): string[] {
    return this.roots.flatMap((shape) => this.declare(shape));
  }
}

// Checked code reaches the prototypes of the model's views. It must neither change them nor make views of its own.

export function seal(view: { prototype: object }): void {
  Reflect.deleteProperty(view.prototype, "constructor");
  Object.freeze(view.prototype);
}

// The iterators that methods such as `keys()` and `entries()` give.
import { Sequence, type Value } from "../values.js";

/** @param items an iterator of the host's, which sees later changes to its array or map. */
export function sequenceOver<Item>(items: Iterable<Item>, convert: (item: Item) => Value): Sequence {
  return new Sequence((consume) => {
    for (const item of items) {
      if (!consume(convert(item))) return;
    }
  });
}

// Sets up what a handler finds when NDIS calls it. A lone handler's FILTER_MODULE is built in memory, with the queue of
// its entry state. Any other context is left to lazy initialisation.
import type { TrackedList } from "../../paths/lists.js";
import { levelName } from "../../results/levels.js";
import { LIST, MODULE } from "../layout.js";
import type { Execution } from "./execution.js";
import { constant, plus, POINTER_BYTES, type Value } from "./values.js";

const NULL = constant(0);

/** The lists that can now be reached from SendQueue.Head. */
function queuedLists({ context, memory, lists }: Execution): TrackedList[] {
  const queued = new Set<TrackedList>();
  let list = lists.containing(memory.load(plus(context, MODULE.Head), POINTER_BYTES));
  while (list && !queued.has(list.tracked)) {
    queued.add(list.tracked);
    list = lists.containing(memory.load(plus(list.address, LIST.Next), POINTER_BYTES));
  }
  return [...queued];
}

export function enterStandardContext(execution: Execution): void {
  const { pathState, memory, unknowns, lists, locks, context } = execution;
  const setField = (object: Value, offset: number, pointer: Value): void =>
    memory.store(plus(object, offset), POINTER_BYTES, pointer);

  const queue = pathState.sent.map((tracked) => lists.add(unknowns.fresh(), tracked).address);
  for (const [index, list] of queue.entries()) setField(list, LIST.Next, queue[index + 1] ?? NULL);

  execution.filterHandle = unknowns.fresh();
  memory.fill(context, Infinity, undefined);
  setField(context, MODULE.FilterHandle, execution.filterHandle);
  setField(context, MODULE.Head, queue[0] ?? NULL);
  setField(context, MODULE.Tail, queue.at(-1) ?? NULL);
  pathState.lists.queue = { lock: locks.at(plus(context, MODULE.Lock)), members: () => queuedLists(execution) };
}

/** No run may follow, so the path keeps a story to show with a finding, and judges the use of a list that is gone. */
export function enterUnknownContext({ pathState, site }: Execution, handlerName: string): void {
  const { path, lists } = pathState;
  path.story = [{ at: site(), text: `NDIS calls ${handlerName} at ${levelName(path.entry.irql)}` }];
  lists.judgesUseAfter = true;
}

// A call of a function that the checker has no code for. It may change what it is handed, and may forward only if it is
// handed CancelId. It keeps the IRQL, and leaves alone any lock but one that it is handed.
import { giveUp } from "../../paths/route.js";
import type { State } from "./state.js";
import { rootOf, valueOf, type Value } from "./values.js";

/** @param handed each argument, with the size of what it points at. */
export function callOutside(state: State, name: string, handed: [Value, number][]): Value {
  const { account, memory, lists, facts } = state;
  if (state.program.isUnreadable(name) || handed.some(([value, extent]) => state.isLock(value) && extent <= 16))
    giveUp();
  account.processor.callShim(name, state.site());
  account.say(state.site(), `calls ${name}, which is outside code`);
  const reached = memory.reach(handed);
  const fields = handed.filter(([value, extent]) => extent < Infinity && facts.resolve(value).unknown);
  if ([...reached].some((unknown) => rootOf(valueOf(unknown)) === lists.cancelId)) {
    state.mayHaveForwarded = true;
    account.useCancelId();
  }
  // A lone handler's scene is lost with its queue.
  if (
    state.isLone &&
    [...reached, ...fields.map(([value]) => facts.resolve(value).unknown!)].some(
      (unknown) => unknown === state.context.unknown || lists.around(valueOf(unknown)),
    )
  )
    giveUp();
  lists.loseSightOf(...handed.map(([value]) => value));
  for (const list of lists.all)
    if (reached.has(list.address.unknown!) || fields.some(([value]) => lists.around(value) === list))
      list.isOutOfSight = true;
  for (const [value, extent] of fields) {
    state.handed.add(facts.resolve(value).unknown!);
    memory.fill(value, extent, undefined);
  }
  for (const unknown of reached) {
    const isData =
      unknown.object === undefined
        ? memory.isUsed(unknown)
        : state.program.globals.get(unknown.name ?? "")?.isConstant !== true;
    state.handed.add(unknown);
    if (isData) memory.fill({ unknown, offset: -0x1000n }, Infinity, undefined);
  }
  state.hasRelinked ||= handed.some(([value]) => value.unknown);
  memory.version++;
  return state.unknowns.guess();
}

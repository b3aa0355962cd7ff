// Sets the scene for a C handler, and walks it for the account of each path. A lone handler's queue is made for it.
// Any other's context has unknown contents, which each path learns for itself.
import type { PathState } from "../../paths/path-state.js";
import { walkPaths, walkUnknownContext, type Walk } from "../../paths/entries.js";
import type { PathSet } from "../../results/events.js";
import type { Place } from "../../results/faults.js";
import { levelName } from "../../results/levels.js";
import { LIST, MODULE } from "../layout.js";
import type { Handler } from "../read/handlers.js";
import type { Program } from "../read/program.js";
import { Machine } from "./machine.js";
import { State } from "./state.js";
import { known, moved, valueOf, type Value } from "./values.js";

function setLoneScene(state: State): void {
  const { account, memory, unknowns, lists, context } = state;
  const addresses = account.sent.map(() => unknowns.object());
  const link = (from: Value, offset: number, to: Value = known(0)): void => memory.store(moved(from, offset), 8, to);
  addresses.forEach((address, i) => {
    link(address, LIST.Next, addresses[i + 1]);
    lists.add(address, account.sent[i]!);
  });
  memory.fill(context, Infinity, undefined);
  link(context, MODULE.FilterHandle, (state.handle = unknowns.object()));
  link(context, MODULE.Head, addresses[0]);
  link(context, MODULE.Tail, addresses.at(-1));
  const members = (): PathState["sent"] => {
    const found = new Set<PathState["sent"][number]>();
    for (
      let list = lists.around(memory.load(moved(context, MODULE.Head), 8));
      list && !found.has(list.tracked);
      list = lists.around(memory.load(list.address, 8))
    )
      found.add(list.tracked);
    return [...found];
  };
  account.lists.queue = { lock: state.lockAt(moved(context, MODULE.Lock)), members };
}

/** A match that is not given back, and that nothing shared leads to, is lost. */
function countLost({ account, memory, lists, restsOnNumbers }: State): void {
  const held = memory.reach(memory.sharedRoots().map((root) => [root, Infinity]));
  const matches = lists.all.filter(({ tracked }) => tracked.match === "yes");
  const lost = matches.filter(
    ({ tracked, address, isOutOfSight }) => !tracked.gone && !isOutOfSight && !held.has(address.unknown!),
  );
  account.path.exit!.matchesTaken = lost.length;
  if (!restsOnNumbers && matches.some(({ tracked }) => tracked.gone)) account.path.exit!.matchLostAt = lost[0]?.readAt;
}

export function analyse(program: Program, { name, linkName }: Handler, at: Place, isLone: boolean): PathSet[] {
  const keys = new Map<string, string>();
  const walk: Walk = (account, route) => {
    const state = new State(program, account, route, keys, isLone);
    state.site = () => at;
    if (isLone) setLoneScene(state);
    else {
      account.path.story = [{ at, text: `NDIS calls ${name} at ${levelName(account.path.entry.irql)}` }];
      account.lists.judgesUseAfter = true;
    }
    const run = (): void => {
      new Machine(state).run(program.functions.get(linkName)!, [state.context, valueOf(state.lists.cancelId)]);
      // No lock is known to have been held when outside code forwarded.
      if (state.mayHaveForwarded && !account.path.events.some(({ type }) => type === "forward"))
        account.path.events.push({
          type: "forward",
          at,
          args: [at, at],
          rightHandle: true,
          rightId: undefined,
          within: [],
        });
    };
    const limits = program.limits.get(linkName);
    account.cancel(
      () => true,
      () => (limits?.isPageable ? account.processor.callHelper(name, limits, at, run) : run()),
    );
    if (!isLone) countLost(state);
  };
  return isLone ? walkPaths("lone", program.shimLevels, walk) : walkUnknownContext(program.shimLevels, walk);
}

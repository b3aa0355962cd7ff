// How a static rule reads the paths of the analysis. It may report only what is sure to happen.
import type { Event, Path, StoryLine } from "../src/results/events.js";
import type { Fault, Place } from "../src/results/faults.js";
import type { AnalysedHandler, Observation } from "./rule.js";

export function eventsOf<Type extends Event["type"]>(path: Path, type: Type): Extract<Event, { type: Type }>[] {
  return path.events.filter((event): event is Extract<Event, { type: Type }> => event.type === type);
}

/** The story of a path as far as the fault, since what happens after it does not lead to it. */
function storyTo(at: Place, { story }: Path): StoryLine[] | undefined {
  if (!story) return undefined;
  const last = story.findLastIndex(
    (line) => line.at.file === at.file && line.at.start <= at.start && at.start < line.at.end,
  );
  return last > 0 ? story.slice(0, last + 1) : story;
}

function isAmong<Own extends Fault>(observations: Observation<Own>[], { kind, at }: Observation<Own>): boolean {
  return observations.some((other) => other.kind === kind && other.at.file === at.file && other.at.start === at.start);
}

/** What `find` reports on every path from some entry state, and so is sure to happen. */
export function certain<Own extends Fault>(
  { sets }: AnalysedHandler,
  find: (path: Path) => Observation<Own>[],
): Observation<Own>[] {
  const found: Observation<Own>[] = [];
  for (const [first, ...others] of sets) {
    if (!first) continue;
    const onOthers = others.map(find);
    for (const candidate of find(first)) {
      if (isAmong(found, candidate)) continue;
      if (!onOthers.every((observations) => isAmong(observations, candidate))) continue;
      found.push({ ...candidate, entry: first.entry, story: storyTo(candidate.at, first) });
    }
  }
  return found;
}

/** Whether every path was followed to its end, and none has such an event. */
export function never({ sets }: AnalysedHandler, test: (event: Event) => boolean): boolean {
  const mayBeOne = (event: Event): boolean => event.type === "queue-handed-out" || test(event);
  return sets.length > 0 && sets.every((set) => set.every((path) => path.exit && !path.events.some(mayBeOne)));
}

// Where a filter's handlers are named and registered, for the faults that no instruction marks.
import type { Place } from "../../results/faults.js";
import type { Anchor } from "../../results/simulation.js";
import type { Source } from "../../results/sources.js";
import type { Places } from "./places.js";
import { REGISTER } from "./roles.js";
import { codeOf, definitionOf } from "./tokens.js";

const ROLES = {
  send: ["SendNetBufferListsHandler", "FILTER_SEND_NET_BUFFER_LISTS"],
  complete: ["SendNetBufferListsCompleteHandler", "FILTER_SEND_NET_BUFFER_LISTS_COMPLETE"],
  pause: ["PauseHandler", "FILTER_PAUSE"],
  restart: ["RestartHandler", "FILTER_RESTART"],
} as const;

/** The first match of a pattern, and its first group. */
function find(pattern: string, sources: Source[]): [Place, string] | undefined {
  for (const source of sources) {
    const match = new RegExp(pattern).exec(codeOf(source));
    if (match) return [{ file: source.path, start: match.index, end: match.index + match[0].length }, match[1]!];
  }
  return undefined;
}

function registration(field: string, sources: Source[]): [Place, string] | undefined {
  return find(String.raw`\b${field}\s*=\s*(?:\(\w+\)\s*)?&?(\w+)`, sources);
}

/** The function that is registered for a role, or else declared with its type. */
export function registeredName(role: keyof typeof ROLES, sources: Source[]): string | undefined {
  const [field, type] = ROLES[role];
  const names = [registration(field, sources)?.[1], find(String.raw`\b${type}\s+(\w+)`, sources)?.[1]];
  return names.find((name) => sources.some((source) => definitionOf(codeOf(source), name ?? "") !== undefined));
}

/** @param handler the cancel handler's name, if there is one. */
export function anchorsOf(handler: Place | undefined, sources: Source[], places: Places): Record<Anchor, Place> {
  const defined = (name: string | undefined): Place | undefined => {
    for (const source of name === undefined ? [] : sources) {
      const start = definitionOf(codeOf(source), name!);
      if (start !== undefined) return places.nameFrom({ file: source.path, offset: start }, name!);
    }
    return undefined;
  };
  const home = find(String.raw`\b${REGISTER}(?=\s*\()`, sources)?.[0] ?? defined("DriverEntry") ?? handler!;
  const named = (role: keyof typeof ROLES): Place => defined(registeredName(role, sources)) ?? home;
  const cancel = registration("CancelSendNetBufferListsHandler", sources)?.[0] ?? home;
  return {
    cancel: handler ?? cancel,
    send: named("send"),
    complete: named("complete"),
    pause: named("pause"),
    restart: named("restart"),
    "cancel-registration": cancel,
    "complete-registration": registration(ROLES.complete[0], sources)?.[0] ?? home,
  };
}

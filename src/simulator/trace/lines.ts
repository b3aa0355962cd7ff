// The line of a trace that each event gives, if it gives one.
import { levelName } from "../../results/levels.js";
import { statusName } from "../../results/status.js";
import type { Event } from "../log/events.js";
import type { ContentOf } from "../log/log.js";
import { pointerWords } from "../log/words.js";
import { listName } from "../scenario/scenario.js";

export interface Line {
  kind: "ndis" | "code" | "print";
  text: string;
}

const MOST_NAMED = 4;
const MOST_IN_CHAIN = 8;

function ndis(text: string): Line {
  return { kind: "ndis", text };
}

function code(text: string): Line {
  return { kind: "code", text };
}

function namesOf(lists: number[]): string {
  return lists.length > MOST_NAMED ? `${lists.length} lists` : lists.map(listName).join(", ");
}

function rangeOf(lists: number[]): string {
  const ends = lists.filter((_, i) => i === 0 || i === lists.length - 1);
  return ends.map(listName).join(" to ");
}

function chainOf(lists: number[]): string {
  if (lists.length === 0) return "null";
  const names = lists.slice(0, MOST_IN_CHAIN).map(listName).join(" → ");
  return lists.length > MOST_IN_CHAIN ? `${names} → … ${lists.length} in all` : names;
}

function callOf({ role, module }: ContentOf<"handler-called">): string {
  if (role === "DriverEntry") return "Windows calls DriverEntry";
  return `NDIS calls the ${role} handler${module === undefined ? "" : ` of module ${module + 1}`}`;
}

function returnOf({ role, isNested }: ContentOf<"handler-returned">): Line | undefined {
  return role === "cancel" || isNested ? ndis(`the ${role} handler returns`) : undefined;
}

export function lineOf(event: Event): Line | undefined {
  switch (event.type) {
    case "handler-called":
      return ndis(callOf(event));
    case "cancel-called":
      return ndis(`NDIS calls the cancel handler of module ${event.module + 1} with ${event.id}`);
    case "handler-returned":
      return returnOf(event);
    case "cancel-bypassed":
      return ndis("a cancel comes, and NDIS goes around the filter");
    case "sent":
      return ndis(`the driver above sends ${namesOf(event.lists)}`);
    case "completed-below":
      return ndis(`the driver below ${event.hasFailed ? "fails" : "completes"} ${namesOf(event.lists)}`);
    case "queued":
      return ndis(`the send path queues ${rangeOf(event.lists)}`);
    case "head-taken":
      return ndis(`the send path takes ${listName(event.list)} off the head and sends it down`);
    case "send-blocked":
      return ndis("the driver above sends again at once, and the send path asks for Lock");
    case "deadlocked":
      return ndis(`deadlock: ${event.lock} is already held by this processor, which now spins for ever`);
    case "allocated":
      return code(`NdisAllocateNetBufferList() → ${listName(event.list)}`);
    case "id-read":
      return code(`reads the ID of ${listName(event.list)} → ${event.isCancelled ? "the cancelled ID" : event.id}`);
    case "id-setter-called":
      return code(`sets the ID of ${listName(event.list)} to ${event.id}`);
    case "next-read":
      return code(`reads ${listName(event.list)}.Next → ${pointerWords(event.next)}`);
    case "next-written":
      return code(`${listName(event.list)}.Next = ${pointerWords(event.next)}`);
    case "status-written":
      return code(`${listName(event.list)}.Status = ${statusName(event.status)}`);
    case "queue-read":
      return code(`reads ${event.field} → ${pointerWords(event.value)}`);
    case "queue-written":
      return code(`${event.field} = ${pointerWords(event.value)}`);
    case "kernel-called":
      return code(`${event.callee}(${event.argument})`);
    case "chain-passed":
      return code(`${event.callee}(${chainOf(event.lists)})`);
    case "irql-read":
      return code(`KeGetCurrentIrql() → ${levelName(event.level)}`);
    case "printed":
      return { kind: "print", text: event.text };
    case "step-began":
    case "module-created":
    case "list-created":
    case "cancel-opened":
    case "cancel-closed":
    case "trial-began":
    case "halted":
    case "cancel-broke-down":
    case "omitted":
    case "id-written":
    case "link-cut":
    case "source-written":
    case "holder-written":
    case "given-up":
    case "chain-completed":
    case "forwarded":
    case "lock-acquired":
    case "lock-released":
    case "irql-moved":
    case "wrong-helper-entered":
    case "wrong-helper-left":
    case "timer-created":
    case "timer-set":
      return undefined;
  }
}

// The queue as boxes and arrows.
import { drawQueue } from "../../report/replay.js";
import type { DrawnList, QueueDrawing } from "../../results/types.js";
import { html, type Markup } from "./markup.js";

const PITCH = 72;
const HALF_BOX = 22;
const [TOP, BOTTOM] = [28, 102];

function middle(slot: number): number {
  return 30 + slot * PITCH;
}

function word(slot: number, y: number, text: string): Markup {
  return html`<text x="${middle(slot)}" y="${y + 5}">${text}</text>`;
}

function box(slot: number, y: number, list: DrawnList, style = "name" in list && list.match ? "match" : ""): Markup {
  if (!("name" in list)) return word(slot, y, `+${list.folded}`);
  const label = list.name + (list.match ? "*" : "");
  return html`<rect class="${style}" x="${middle(slot) - HALF_BOX}" y="${y - 17}" width="${2 * HALF_BOX}" height="34" rx="5"></rect>${word(slot, y, label)}`;
}

function arrowInto(slot: number, y: number): Markup {
  return html`<path d="M${middle(slot - 1) + HALF_BOX} ${y}H${middle(slot) - HALF_BOX - 2}m-6 -5l6 5l-6 5"></path>`;
}

function linked({ chain, end, tail }: Extract<QueueDrawing, { kind: "linked" }>): Markup[] {
  const tailSlot = chain.findIndex((list) => "name" in list && list.name === tail) + 1;
  const parts = [
    word(0, TOP, "Head"),
    ...chain.map((list, i) => html`${arrowInto(i + 1, TOP)}${box(i + 1, TOP, list)}`),
    arrowInto(chain.length + 1, TOP),
    word(chain.length + 1, TOP, /^[A-Z]+$/.test(end) ? `↺ ${end}` : end),
    word(0, BOTTOM, "Tail"),
  ];
  if (tailSlot > 0)
    return [
      ...parts,
      html`<path d="M${middle(0) + HALF_BOX} ${BOTTOM}H${middle(tailSlot)}V${TOP + 20}m-5 6l5 -6l5 6"></path>`,
    ];
  if (tail === "null") return [...parts, arrowInto(1, BOTTOM), word(1, BOTTOM, tail)];
  return [
    ...parts,
    arrowInto(1, BOTTOM),
    box(1, BOTTOM, { name: tail, match: false }, "gone"),
    word(2.2, BOTTOM, "not in the queue"),
  ];
}

export function renderQueue(queue: QueueDrawing): Markup {
  const row = (title: string, y: number, lists: DrawnList[]): Markup[] => [
    word(0, y, title),
    ...(lists.length > 0 ? lists.map((list, i) => box(i + 1, y, list)) : [word(1, y, "none")]),
  ];
  const parts =
    queue.kind === "linked" ? linked(queue) : [...row("Held", TOP, queue.held), ...row("Below", BOTTOM, queue.below)];
  const slots = queue.kind === "linked" ? queue.chain.length + 2 : Math.max(queue.held.length, queue.below.length) + 1;
  return html`<svg class="queue" role="img" aria-label="${drawQueue(queue)}" viewBox="0 0 ${Math.max(slots, 4) * PITCH} 130" preserveAspectRatio="xMinYMid">${parts}</svg>`;
}

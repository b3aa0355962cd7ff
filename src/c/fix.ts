// Works out the edits for a rule's fix. Where there is more than one right answer, there is no fix.
import type { FixKind } from "../../rules/rule.js";
import type { StaticFault } from "../results/examination.js";
import type { Place } from "../results/faults.js";
import type { Source } from "../results/sources.js";
import type { Fix } from "../results/types.js";
import type { Handler } from "./read/handlers.js";
import type { Places } from "./text/places.js";
import { FORWARD, ROLE_TYPES } from "./text/roles.js";
import { blank, closing, codeOf, commentsOf, definitionOf, DIRECTIVE } from "./text/tokens.js";

export interface Context {
  /** The places of the finding, and of the handler's name. */
  at: Place;
  name: Place;
  handler: Handler;
  isLone: boolean;
  places: Places;
}

const ID_SLOT =
  /^(?:NET_BUFFER_LIST_INFO\s*\(([^]+),\s*NetBufferListCancelId\s*\)|([^]+?)\s*->\s*NetBufferListInfo\s*\[\s*NetBufferListCancelId\s*\])$/;

function lineBreakIn(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

function inserting(description: string, at: number, text: string): Fix {
  return { description, edits: [{ start: at, end: at, text }] };
}

/** Where the handler's definition begins, and where the code before it ends. Undefined if a macro makes it. */
function headOf({ name, handler, places }: Context): { start: number; previous: number; text: string } | undefined {
  const source = places.source(name.file);
  if (
    source.text.slice(name.start, name.end) !== handler.name ||
    definitionOf(codeOf(source), handler.name) !== name.start
  )
    return undefined;
  const before = codeOf(source)
    .slice(0, name.start)
    .replace(DIRECTIVE, (line) => ";".repeat(line.trimEnd().length).padEnd(line.length));
  const previous = Math.max(before.lastIndexOf(";"), before.lastIndexOf("}")) + 1;
  return { start: before.length - before.slice(previous).trimStart().length, previous, text: source.text };
}

function annotate(context: Context): Fix | undefined {
  const head = headOf(context);
  return head && inserting("Add _Use_decl_annotations_", head.start, `_Use_decl_annotations_${lineBreakIn(head.text)}`);
}

function declareRole(context: Context): Fix | undefined {
  const { name, kind, definition, linkName } = context.handler;
  const { parameters } = definition.fn!;
  const head = headOf(context);
  const fits =
    parameters.length === 2 &&
    parameters.every((tokens) => /\b(?:NDIS_HANDLE|PVOID|void \*) \w+$/.test(tokens.join(" ")));
  if (!head || !fits || !definition.tokens.slice(0, definition.tokens.indexOf(name)).includes("void")) return undefined;
  const { start, previous, text } = head;
  // It goes above the comments that lead into the function, so that they stay with it.
  const gap = [...text.slice(previous, start).matchAll(/(?:\r\n|\r|\n)[ \t]*(?:\r\n|\r|\n)/g)].find(({ index }) =>
    commentsOf(text).every((comment) => previous + index < comment.start || previous + index >= comment.end),
  );
  const declaration = `${linkName === name ? "" : "static "}${ROLE_TYPES[kind]} ${name};`;
  return inserting(
    `Declare it with ${ROLE_TYPES[kind]}`,
    gap ? previous + gap.index + gap[0].length : start,
    declaration + lineBreakIn(text).repeat(2),
  );
}

function replacing(
  description: string,
  { at, places }: Context,
  rewrite: (text: string) => string | undefined,
): Fix | undefined {
  const text = rewrite(places.source(at.file).text.slice(at.start, at.end));
  return text === undefined ? undefined : { description, edits: [{ start: at.start, end: at.end, text }] };
}

/** The filter handle, as the end of the handler's body can name it. */
function handleIn(body: string, contextName: string, isLone: boolean): string | undefined {
  let outer = body;
  for (let last; last !== outer;) [last, outer] = [outer, outer.replace(/\{[^{}]*\}/g, ";")];
  const variable = new RegExp(String.raw`(\w+)\s*=\s*(?:\([\w\s*]+\)\s*)?${contextName}\s*[;,]`).exec(outer)?.[1];
  const field = isLone
    ? "FilterHandle"
    : new RegExp(String.raw`\bNdisFSend\w+\s*\(\s*${variable}\s*->\s*(\w+)\s*,`).exec(body)?.[1];
  return field && `${variable ?? `((PFILTER_MODULE)${contextName})`}->${field}`;
}

function appendForward(context: Context): Fix | undefined {
  const { name, handler, places, isLone } = context;
  const source = places.source(name.file);
  const code = codeOf(source);
  const open = code.indexOf("{", name.end);
  const close = closing(code, open) - 1;
  const body = code.slice(open + 1, close);
  const [contextName = "", id = ""] = handler.definition.fn!.parameters.map((tokens) => tokens.at(-1)!);
  const handle = /^\w+$/.test(contextName) && handleIn(body, contextName, isLone);
  if (!headOf(context) || !handle || /^\s*#|\breturn\s*;\s*$/m.test(body)) return undefined;
  const indent = /^[ \t]+(?=\S)/m.exec(body)?.[0] ?? "    ";
  const margin = /(?<=[\r\n])[ \t]*$/.exec(source.text.slice(open, close))?.[0];
  const call = `${FORWARD}(${handle}, ${id});`;
  const description = "Forward the cancel at the end";
  return margin === undefined
    ? inserting(description, close, `${call} `)
    : inserting(description, close - margin.length, indent + call + lineBreakIn(code));
}

const PLANS: Record<FixKind, (context: Context) => Fix | undefined> = {
  annotate,
  "declare-role": declareRole,
  "append-forward": appendForward,
  "use-getter": (context) =>
    replacing("Read the ID with NDIS_GET_NET_BUFFER_LIST_CANCEL_ID", context, (text) => {
      const [, inMacro, before = inMacro] = ID_SLOT.exec(text) ?? [];
      return before && `NDIS_GET_NET_BUFFER_LIST_CANCEL_ID(${before.trim()})`;
    }),
  "use-send-aborted": (context) =>
    replacing("Use NDIS_STATUS_SEND_ABORTED", context, (text) =>
      /^(?:(?:NDIS_)?STATUS_\w+|\d\w*)$/.test(text) ? "NDIS_STATUS_SEND_ABORTED" : undefined,
    ),
};

export function planFix(kind: FixKind, context: Context): Fix | undefined {
  return PLANS[kind](context);
}

/** For a lone handler that was read as if it included the standard context's header. */
export function missingInclude(source: Source): StaticFault {
  const code = codeOf(source);
  const { index: start, 0: word } = /\bP?FILTER_MODULE\b|\S+/.exec(
    code.replace(/[^]*?(?=\bP?FILTER_MODULE\b)/, blank),
  )!;
  const top = code.search(/\S/);
  const fix = inserting("Include ndis-check.h", top, `#include <ndis-check.h>${lineBreakIn(code)}`);
  return { kind: "missing-include", at: { file: source.path, start, end: start + word.length }, fix };
}

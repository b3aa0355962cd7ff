// A replay, for people: the numbered trace, with the queue drawn wherever it changes.
import { levelName } from "../results/levels.js";
import { printable } from "../results/text.js";
import type { DrawnList, QueueDrawing, Replay, TraceStep } from "../results/types.js";
import { detailsOf } from "./common.js";
import { widthOf } from "./frame.js";
import { formatFinding, formatProblem, type PrettyOptions } from "./pretty.js";

function box(list: DrawnList): string {
  return "name" in list ? `[${list.name}${list.match ? "*" : ""}]` : `(${list.folded} more)`;
}

export function drawQueue(queue: QueueDrawing): string {
  const module = queue.module > 1 ? `module ${queue.module}: ` : "";
  if (queue.kind === "held") {
    const row = (lists: DrawnList[]): string => lists.map(box).join(" ") || "none";
    return `${module}held ${row(queue.held)}   below ${row(queue.below)}`;
  }
  return `${module}${["Head", ...queue.chain.map(box), queue.end].join(" → ")}   Tail → ${queue.tail}`;
}

function cellsOf({ processor, irql, locks, span }: TraceStep, index: number, mainFile: string): string[] {
  const file = span && span.file !== mainFile ? `${printable(span.file.replace(/.*\//, ""))}:` : "";
  return [
    String(index + 1),
    String(processor),
    span ? file + span.line : "",
    levelName(irql).replace("_LEVEL", ""),
    locks.join(", "),
  ];
}

function formatTrace({ trace, file }: Replay, { colours: c }: PrettyOptions): string {
  const heads = ["#", "cpu", "line", "IRQL", "locks"];
  const rows = trace.map((step, i) => cellsOf(step, i, file));
  const widths = heads.map((head, column) => Math.max(head.length, ...rows.map((row) => widthOf(row[column]!))));
  const columns = (cells: string[]): string =>
    widths
      .map((width, column) => {
        const cell = cells[column] ?? "";
        const padding = " ".repeat(width - widthOf(cell));
        return column < 3 ? padding + cell : cell + padding;
      })
      .join("  ");
  const lines = trace.flatMap(({ kind, text, queue }, i) => {
    const plain = printable(text);
    const said = {
      ndis: c.cyan(plain),
      code: `  ${plain}`,
      print: `  ${c.magenta(`DbgPrint: ${plain}`)}`,
      fault: c.bold(c.red(`✗ ${plain}`)),
    }[kind];
    const line = `${c.dim(columns(rows[i]!))}  ${said}`;
    return queue ? [line, `${columns([])}      ${c.yellow(printable(drawQueue(queue)))}`] : [line];
  });
  return [c.bold(`${columns(heads)}  what happens`), ...lines].join("\n");
}

export function formatReplay(replay: Replay, options: PrettyOptions): string {
  const c = options.colours;
  const result = { ...replay, handlers: [] };
  const verdict = {
    fail: c.red("This scenario still fails."),
    error: c.red("This scenario could not be run."),
    pass: c.green("This scenario passes."),
    skipped: "",
  };
  const blocks = [
    `${c.bold(printable(replay.file))}: ${printable(replay.scenario)}`,
    replay.trace.length > 0 && formatTrace(replay, options),
    ...replay.findings.map((finding) =>
      formatFinding(finding, detailsOf({ ...finding, scenario: undefined, replay: undefined }, result), options),
    ),
    ...formatProblem(result, options),
    c.bold(verdict[replay.verdict]),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

// One student's page. It holds nothing of anyone else's, and links nowhere, so it can be handed out alone.
import { detailsOf } from "../../report/common.js";
import { levelName } from "../../results/levels.js";
import type { Finding, Span, TraceStep } from "../../results/types.js";
import type { Graded } from "../grade.js";
import { TOTAL } from "../overrides-file.js";
import type { AppliedOverride, CriterionGrade } from "../types.js";
import { stepThrough } from "./behaviour.js";
import { html, page, type Markup } from "./markup.js";
import { renderQueue } from "./queue.js";
import { lineId, renderSource } from "./source.js";

function renderOverride({ points, was, comment }: AppliedOverride): Markup {
  const change = points === undefined ? "Your instructor's comment" : `Set by your instructor, in place of ${was}`;
  return html`<div class="override"><b>${change}${comment ? ":" : "."}</b> <span>${comment}</span></div>`;
}

function renderCriterion(
  { title, score, maxScore, reason }: CriterionGrade,
  override: AppliedOverride | undefined,
): Markup {
  const isEarned = override?.points === undefined ? !reason : score === maxScore;
  const sign = isEarned ? "✓" : score === 0 && "✗";
  return html`<tr><th scope="row">${title}${reason && html`<div class="soft">${reason}</div>`}${override && renderOverride(override)}</th><td class="number ${isEarned ? "earned" : score === 0 && "lost"}">${sign} ${score} / ${maxScore}</td></tr>`;
}

function renderTrace(trace: TraceStep[], finding: Finding, idOf: (span: Span) => string): Markup {
  const drawings: Markup[] = [];
  const steps = trace.map(({ kind, processor, irql, locks, text, span, queue }) => {
    if (queue)
      drawings.push(
        html`<div class="drawing" hidden>${queue.module > 1 && html`<p class="soft">Module ${queue.module}</p>`}${renderQueue(queue)}</div>`,
      );
    const machine = `Processor ${processor} · ${levelName(irql)} · ${locks.length > 0 ? `holds ${locks.join(", ")}` : "no lock held"}`;
    const said = `${processor > 0 ? `[cpu ${processor}] ` : ""}${kind === "print" ? "DbgPrint: " : ""}${text}`;
    return html`<li class="${kind !== "code" && kind}" data-drawing="${drawings.length - 1}" data-line="${span && idOf(span)}" data-machine="${machine}">${said}</li>`;
  });
  const own = trace.findIndex(({ kind, text }) => kind === "fault" && text.startsWith(finding.rule));
  return html`<div class="trace pair" role="group" aria-label="The failure, step by step" data-fault="${own < 0 ? trace.length : own}">
    <div class="stage">
      <div class="controls"><button>Start</button><button>Back</button><button>Next</button><button>Go to the fault</button></div>
      <p class="state" aria-live="polite"></p>
      <p class="machine soft"></p>
      ${drawings}
      <div class="code"><div class="row"></div></div>
    </div>
    <ol class="steps" tabindex="0" aria-label="Steps. Use the arrow keys.">${steps}</ol>
  </div>`;
}

export function renderStudent({ grade, files, textOf }: Graded): string {
  const { student, score, maxScore, verdict, criteria, findings, notes, late, overrides = [] } = grade;
  const overrideOf = (id: string): AppliedOverride | undefined => overrides.find(({ criterion }) => criterion === id);
  const ofTotal = overrideOf(TOTAL);
  const idOf = ({ file, line }: Span): string => lineId(files.indexOf(file), line);
  const renderFinding = (finding: Finding, index: number): Markup => {
    const details = detailsOf(finding, { file: grade.file ?? finding.file, handlers: [] });
    return html`<section id="finding-${index}">
      <h2>${finding.message}</h2>
      <p><span class="badge ${finding.severity}">${finding.severity}</span> <code>${finding.rule}</code> at <a href="#${idOf(finding)}">${finding.file}:${finding.line}</a></p>
      <dl class="details">${details.map(([heading, text]) => html`<dt>${heading}</dt><dd>${heading === "replay" ? html`<code>${text}</code>` : text}</dd>`)}</dl>
      ${finding.trace?.[0] && renderTrace(finding.trace, finding, idOf)}
    </section>`;
  };
  const body = html`<header>
      <div><p class="soft">Cancel-send handler: feedback</p><h1><bdi>${student}</bdi></h1></div>
      <div><span class="big">${score} / ${maxScore}</span> <span class="badge ${verdict}">${verdict}</span> ${late && html`<span class="badge warning">late</span>`}</div>
    </header>
    ${notes.length > 0 && html`<section><h2>Notes</h2>${notes.map((note) => html`<p>${note}</p>`)}</section>`}
    <section><h2>Marks</h2><table><tbody>${criteria.map((one) => renderCriterion(one, one.id === TOTAL ? undefined : overrideOf(one.id)))}${ofTotal && html`<tr><th scope="row">Total${renderOverride(ofTotal)}</th><td class="number"><b>${score} / ${maxScore}</b></td></tr>`}</tbody></table></section>
    ${findings.map(renderFinding)} ${files.map((file, i) => renderSource(file, i, textOf(file), findings))}`;
  return page(`Feedback for ${student}`, body, stepThrough);
}

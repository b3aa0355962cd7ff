// index.html: the class at a glance, for the instructor.
import { RULES } from "../../../rules/index.js";
import { count } from "../../results/text.js";
import type { Finding } from "../../results/types.js";
import { listsOf, type Filled } from "../gradebook.js";
import { describeOverride } from "../overrides.js";
import type { Criterion } from "../rubric.js";
import { round } from "../score.js";
import type { SubmissionGrade } from "../types.js";
import { sortAndFilter } from "./behaviour.js";
import { html, page, type Markup } from "./markup.js";

const MISTAKES_SHOWN = 5;
/** Ten bands of a tenth each, and one for full marks. */
const BANDS = 11;

export function statistics(grades: SubmissionGrade[]): { mean: number; median: number } {
  const scores = grades.map(({ score }) => score).sort((a, b) => a - b);
  const middle = (scores.length - 1) / 2;
  return {
    mean: round(scores.reduce((sum, score) => sum + score, 0) / scores.length),
    median: round((scores[Math.floor(middle)]! + scores[Math.ceil(middle)]!) / 2),
  };
}

function renderHistogram(grades: SubmissionGrade[]): Markup {
  const counts = new Array<number>(BANDS).fill(0);
  for (const { score, maxScore } of grades) counts[Math.floor((score * 10) / maxScore + 1e-9)]!++;
  const bars = counts.map((students, band) => {
    const height = Math.max(1, Math.round((students / Math.max(...counts)) * 130));
    const x = band * 40 + 20;
    return html`<rect x="${x - 16}" y="${152 - height}" width="32" height="${height}" rx="3"></rect>
      <text x="${x}" y="${146 - height}">${students > 0 && students}</text><text class="tick" x="${x}" y="170">${band * 10}%</text>`;
  });
  const summary = counts.flatMap((students, band) =>
    students > 0 ? [`${count(students, "student")} from ${band * 10}%`] : [],
  );
  return html`<svg class="histogram" viewBox="0 0 440 176" role="img" aria-label="Histogram of scores: ${summary.join(", ")}">${bars}</svg>`;
}

function renderMistakes(grades: SubmissionGrade[]): Markup {
  const mistakes = new Map<string, { example: Finding; students: Set<SubmissionGrade> }>();
  for (const grade of grades) {
    for (const finding of grade.findings) {
      if (!mistakes.has(finding.messageId)) mistakes.set(finding.messageId, { example: finding, students: new Set() });
      mistakes.get(finding.messageId)!.students.add(grade);
    }
  }
  if (mistakes.size === 0) return html`<p>There were no findings.</p>`;
  const rows = [...mistakes.values()]
    .sort((a, b) => b.students.size - a.students.size)
    .slice(0, MISTAKES_SHOWN)
    .map(
      ({ example: { rule, message }, students }) =>
        html`<tr><th scope="row"><code title="${RULES[rule].summary}">${rule}</code> <div class="soft small">${message}</div></th><td class="number">${count(students.size, "student")}</td></tr>`,
    );
  return html`<table><tbody>${rows}</tbody></table>`;
}

function renderRow({
  student,
  id,
  page: link,
  score,
  criteria,
  verdict,
  late,
  needsReview,
  notes,
  findings,
  overrides = [],
}: SubmissionGrade): Markup {
  const kinds = [
    verdict,
    ...(needsReview ? ["review"] : []),
    ...(overrides.length > 0 ? ["override"] : []),
    ...new Set(findings.map(({ rule }) => rule)),
  ];
  return html`<tr data-kinds="${kinds.join(" ")}">
    <th scope="row"><a href="${encodeURI(link)}"><bdi>${student}</bdi></a> ${id && html`<span class="soft">${id}</span>`}</th>
    <td class="number"><b>${score}</b></td>
    ${criteria.map((criterion) => html`<td class="number ${criterion.score < criterion.maxScore ? "lost" : "soft"}">${criterion.score}</td>`)}
    <td><span class="badge ${verdict}">${verdict}</span></td>
    <td>${needsReview && html`<span class="badge warning">review</span>`} ${late && html`<span class="badge warning">late</span>`} ${overrides.length > 0 && html`<span class="badge skipped">override</span> ${overrides.map(describeOverride).join(" | ")}`} ${notes.join(" ")}</td>
  </tr>`;
}

function renderRoster(filled: Filled): Markup {
  const list = (title: string, names: string[]): Markup | false =>
    names.length > 0 &&
    html`<section><h2>${title}</h2><ul>${names.map((name) => html`<li><bdi>${name}</bdi></li>`)}</ul></section>`;
  return html`${listsOf(filled).map(([title, lines]) => list(title, lines) || html``)}`;
}

export function renderClass(grades: SubmissionGrade[], rubric: Criterion[], gradebook: Filled | undefined): string {
  const { mean, median } = statistics(grades);
  const figures = {
    Students: grades.length,
    Mean: mean,
    Median: median,
    "To review": grades.filter(({ needsReview }) => needsReview).length,
  };
  const head = (title: string, style = ""): Markup =>
    html`<th scope="col" class="${style}"><button>${title}</button></th>`;
  const rules = [...new Set(grades.flatMap(({ findings }) => findings.map(({ rule }) => rule)))].sort();
  const body = html`<header>
      <div><p class="soft">Cancel-send handler, out of ${grades[0]!.maxScore}</p><h1>Class results</h1></div>
      <dl class="figures">${Object.entries(figures).map(([name, value]) => html`<div><dt class="soft">${name}</dt><dd class="big">${value}</dd></div>`)}</dl>
    </header>
    <div class="pair">
      <section><h2>Scores</h2>${renderHistogram(grades)}</section>
      <section><h2>Commonest mistakes</h2>${renderMistakes(grades)}</section>
    </div>
    <section>
      <h2>Students</h2>
      <div class="controls">
        <label>Find <input id="search" type="search" placeholder="name or note" /></label>
        <label>Show <select id="show">
          <option value="">everyone</option><option value="review">to review</option><option value="override">overridden</option><option value="pass">passed</option><option value="fail">failed</option>
          ${rules.map((rule) => html`<option value="${rule}">${rule}</option>`)}
        </select></label>
        <span id="shown" class="soft" aria-live="polite"></span>
      </div>
      <div class="scroll" tabindex="0" role="region" aria-label="Students">
        <table id="class">
          <thead><tr>${head("Student")}${head("Score", "number")}${rubric.map(({ id }) => head(id, "number"))}${head("Verdict")}${head("Notes")}</tr></thead>
          <tbody>${grades.map(renderRow)}</tbody>
        </table>
      </div>
    </section>
    ${gradebook && renderRoster(gradebook)}`;
  return page("Class results", body, sortAndFilter);
}

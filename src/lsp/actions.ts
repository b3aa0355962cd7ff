// What an editor offers on a finding: its fix, a comment that suppresses it, and its rule's page.

import {
  CodeActionKind,
  MarkupKind,
  type CodeAction,
  type Hover,
  type Position,
  type Range,
  type TextEdit,
} from "vscode-languageserver/node";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { RULES } from "../../rules/index.js";
import { rulePageMarkdown } from "../report/explain.js";
import { splitLines } from "../results/text.js";
import type { Finding } from "../results/types.js";
import type { Placed } from "./diagnostics.js";

function suppress(document: TextDocument, { rule, line }: Finding): TextEdit {
  const text = document.getText();
  const lines = splitLines(text);
  const listed = /^\s*\/\/\s*ndis-check-disable-next-line +(?=\w)/.exec(lines[line - 2] ?? "")?.[0];
  const at = listed ? { line: line - 2, character: listed.length } : { line: line - 1, character: 0 };
  const comment = `${/^[ \t]*/.exec(lines[line - 1]!)![0]}// ndis-check-disable-next-line ${rule}${/\r\n|\r|\n/.exec(text)?.[0] ?? "\n"}`;
  return { range: { start: at, end: at }, newText: listed ? `${rule}, ` : comment };
}

/** @param placed those that were found in the document's text as it now is. */
export function actionsAt(document: TextDocument, { start, end }: Range, placed: Placed[]): CodeAction[] {
  // A fix's offsets count from after a byte-order mark.
  const at = (offset: number): Position =>
    document.positionAt(offset + Number(document.getText().startsWith("\uFEFF")));
  return placed.flatMap(({ diagnostic, finding, isSuppressible }) => {
    if (!finding || diagnostic.range.end.line < start.line || diagnostic.range.start.line > end.line) return [];
    const action = (title: string, edits: TextEdit[], isPreferred: boolean): CodeAction => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred,
      edit: { changes: { [document.uri]: edits } },
    });
    const { fix, rule } = finding;
    const edits = fix?.edits.map((edit) => ({
      range: { start: at(edit.start), end: at(edit.end) },
      newText: edit.text,
    }));
    return [
      ...(fix ? [action(fix.description, edits!, true)] : []),
      ...(isSuppressible ? [action(`Suppress ${rule} on this line`, [suppress(document, finding)], false)] : []),
    ];
  });
}

export function hoverAt(document: TextDocument, position: Position, placed: Placed[]): Hover | null {
  const offset = document.offsetAt(position);
  const here = placed.filter(
    ({ diagnostic: { range } }) => document.offsetAt(range.start) <= offset && offset <= document.offsetAt(range.end),
  );
  const pages = [...new Set(here.flatMap(({ finding }) => finding?.rule ?? []))].map((rule) =>
    rulePageMarkdown(RULES[rule]),
  );
  return pages.length > 0 ? { contents: { kind: MarkupKind.Markdown, value: pages.join("\n\n") } } : null;
}

// The side-by-side page. It has no script, and every text in it passes through escape.

import type { Diff } from "./protocol";
import { alignRows, type Cell, type Gap, type Row } from "./rows";

/** The page is rebuilt on every edit, and a browser takes about a second to lay out this many rows. */
const maxRows = 5000;
/** Only minified code has longer lines; they are cut to the part around their first change. */
const maxColumns = 1000;

export const openCommand = "kindred.openLine";

export interface Side {
  title: string;
  text: string;
  /** The line of the file that the text starts on, from 0. */
  firstLine: number;
  /** The file that line numbers link to; a revision has none. */
  uri?: string;
}

export interface Comparison {
  diff: Diff & { error?: string };
  old: Side;
  new: Side;
  /** How many unchanged lines to show around a change. */
  context: number;
}

export function renderPage(comparison: Comparison, stylesheet: string, styleSource: string): string {
  const { diff, old, context } = comparison;
  const rows = diff.error ? [] : alignRows(diff, old.text, comparison.new.text, context);
  const body = rows.slice(0, maxRows).map((row) => renderRow(row, comparison));
  if (rows.length > maxRows) {
    body.push(banner(`${rows.length - maxRows} more rows are not shown; "kindred git" prints them all`));
  }
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${styleSource}; base-uri 'none'; form-action 'none'">
<link rel="stylesheet" href="${escape(stylesheet)}">
<title>Kindred</title>
</head>
<body>
<p class="summary">${escape(summary(diff))}</p>
<table>
<colgroup><col class="number"><col><col class="number"><col></colgroup>
<thead><tr><th colspan="2">${escape(old.title)}</th><th colspan="2">${escape(comparison.new.title)}</th></tr></thead>
<tbody>
${body.join("\n")}
</tbody>
</table>
</body>
</html>`;
}

function summary({ hunks, moves, exact, error }: Comparison["diff"]): string {
  if (error) {
    return `Cannot compare: ${error}`;
  }
  if (hunks.length === 0) {
    return "No differences";
  }
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  return [
    counted(hunks.length, "hunk"),
    ...(moves.length > 0 ? [counted(moves.length, "move")] : []),
    ...(exact ? [] : ["the search was cut short, so hunks may be larger than needed"]),
  ].join(" · ");
}

function banner(text: string): string {
  return `<tr class="gap"><td colspan="4">${escape(text)}</td></tr>`;
}

function renderRow(row: Row | Gap, comparison: Comparison): string {
  if ("skipped" in row) {
    return banner(`${row.skipped} unchanged lines`);
  }
  return `<tr>${renderCell(row.old, "old", comparison)}${renderCell(row.new, "new", comparison)}</tr>`;
}

function renderCell(cell: Cell | undefined, which: "old" | "new", comparison: Comparison): string {
  if (!cell) {
    return '<td class="filler" colspan="2"></td>';
  }
  const { uri, firstLine } = comparison[which];
  const line = firstLine + cell.line;
  const target = `command:${openCommand}?${encodeURIComponent(JSON.stringify([uri, line]))}`;
  const number = uri === undefined ? `${line + 1}` : `<a href="${escape(target)}">${line + 1}</a>`;
  const kind = kindOf(cell, which);
  return `<td class="number ${kind}">${number}</td><td class="text ${kind}">${moveNote(cell, which, comparison)}${renderText(cell)}</td>`;
}

function kindOf(cell: Cell, which: "old" | "new"): string {
  if (cell.class === "moved") {
    return `moved ${which}`;
  }
  return cell.class === undefined || cell.class === "kept" ? "kept" : `changed ${which}`;
}

function moveNote(cell: Cell, which: "old" | "new", comparison: Comparison): string {
  const move = comparison.diff.moves[cell.move ?? -1];
  if (which === "old" && move?.from.line === cell.line) {
    return `<span class="note">moved to ${comparison.new.firstLine + move.to.line + 1}</span>`;
  }
  if (which === "new" && move?.to.line === cell.line) {
    return `<span class="note">moved from ${comparison.old.firstLine + move.from.line + 1}</span>`;
  }
  return "";
}

function renderText({ text, class: kind, spans = [] }: Cell): string {
  const first = text.length > maxColumns ? Math.max(0, (spans[0]?.[0] ?? 0) - maxColumns / 10) : 0;
  const last = Math.min(text.length, first + maxColumns);
  let html = first > 0 ? "…" : "";
  let at = first;
  for (const [start, end] of kind === "edited" ? spans.filter(([start]) => start < last) : []) {
    html += escape(text.slice(at, start));
    at = Math.min(end, last);
    html += `<mark>${escape(text.slice(start, at))}</mark>`;
  }
  return html + escape(text.slice(at, last)) + (last < text.length ? "…" : "");
}

/** Makes text safe in HTML, and spells out the characters that would hide or reorder it. */
function escape(text: string): string {
  return text
    .replace(/(?!\t)[\p{Cc}\p{Bidi_Control}]/gu, (c) => `<U+${c.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`)
    .replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
}

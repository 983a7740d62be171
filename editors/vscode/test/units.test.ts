// The parts of the extension that need no editor.

import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { locateServer } from "../src/locate";
import { renderPage } from "../src/page";
import type { Change, ChangedFile, Diff, Line, Part } from "../src/protocol";
import { alignRows } from "../src/rows";
import { stopsFrom } from "../src/stops";

/** Returns a diff with one hunk, in which lines are put in before an old line. */
function insertion(at: number, inserted: Line[]): Diff {
  const rows = inserted.map((_, index): [number, number] => [-1, index]);
  const hunk = { old: { line: at, count: 0 }, new: { line: at, count: inserted.length }, deleted: [], inserted, rows };
  return { exact: true, moves: [], hunks: [hunk] };
}

function pageOf(lines: Line[], title = "new"): string {
  const side = { title, text: lines.map((line) => line.text).join("\n"), firstLine: 0, uri: title };
  return renderPage({ diff: insertion(0, lines), old: { ...side, text: "" }, new: side, context: 3 }, "diff.css", "'self'");
}

test("rows stay level after a hunk, and far lines fold", () => {
  const diff = insertion(4, [{ line: 4, text: "X", class: "new", spans: [] }]);
  const layout = (context: number) =>
    alignRows(diff, "a\nb\nc\nd\ne\nf\n", "a\r\nb\r\nc\r\nd\r\nX\r\ne\r\nf", context)
      .map((row) => ("skipped" in row ? `(${row.skipped})` : `${row.old?.text ?? "-"}${row.new?.text ?? "-"}`))
      .join(" ");
  assert.equal(layout(1), "(3) dd -X ee ff");
  assert.equal(layout(0), "(4) -X (2)");
  assert.equal(layout(Infinity), "aa bb cc dd -X ee ff");
});

test("markup and hidden characters stay text, in lines and in names", () => {
  const hostile = '"><script>\u001b\u202e&amp;';
  const html = pageOf([{ line: 0, text: hostile, class: "edited", spans: [[2, 10]] }], hostile);
  assert.ok(!["<script", "\u001b", "\u202e", "&amp;"].some((raw) => html.includes(raw)), html);
  assert.ok(html.includes("<mark>&#60;script&#62;</mark>&#60;U+001B&#62;&#60;U+202E&#62;&#38;amp;"), html);
  assert.match(html, /Content-Security-Policy" content="default-src 'none'; style-src 'self';/);
});

test("a file that has lost its base is not called unchanged", () => {
  const side = { title: "a.go", text: "line\n".repeat(20), firstLine: 0 };
  const diff = { exact: true, hunks: [], moves: [], error: "no <object>" };
  const html = renderPage({ diff, old: side, new: side, context: 3 }, "diff.css", "'self'");
  assert.match(html, /Cannot compare: no &#60;object/);
  assert.doesNotMatch(html, /No differences|unchanged/);
});

test("a huge line is cut to its change, and a huge diff says what it leaves out", () => {
  const text = `${"a".repeat(2e6)}NEW${"b".repeat(3e6)}`;
  const cut = pageOf([{ line: 0, text, class: "edited", spans: [[2e6, 2e6 + 3], [4e6, 4e6 + 1]] }]);
  assert.match(cut, /…a{100}<mark>NEW<\/mark>b{897}…/);

  const many = Array.from({ length: 5007 }, (_, line): Line => ({ line, text: "x", class: "new", spans: [] }));
  assert.match(pageOf(many), /7 more rows are not shown/);
});

test("the server is found on PATH or in GOPATH, and never by a relative path", (t) => {
  const home = mkdtempSync(path.join(tmpdir(), "kindred-"));
  t.after(() => rmSync(home, { recursive: true }));
  const bin = path.join(home, "bin");
  const server = path.join(bin, process.platform === "win32" ? "kindred-lsp.exe" : "kindred-lsp");
  mkdirSync(bin);
  writeFileSync(server, "", { mode: 0o755 });

  assert.equal(locateServer("", { PATH: bin, GOPATH: bin }), server);
  assert.equal(locateServer("", { GOPATH: home }), server);
  assert.equal(locateServer(server, {}), server);
  assert.throws(() => locateServer("", { PATH: path.relative(".", bin), GOPATH: bin }), /not found.*go install/);
  assert.throws(() => locateServer(path.relative(".", server), {}), /must be an absolute path/);
  assert.throws(() => locateServer(bin, {}), /not a program/);
});

test("a review goes on from any line, on either side", () => {
  const counts = { new: 0, removed: 0, edited: 0, moved: 0, reformatted: 0, repeated: 0 };
  const flags = { untracked: false, unsaved: false, binary: false, special: false, read: false };
  const file = (uri: string, ...lines: number[]): ChangedFile => {
    const hunks = lines.map((line) => ({ old: { line: line + 10, count: 1 }, new: { line, count: 2 }, read: false }));
    return { uri, path: uri, status: "modified", remarks: [], counts, hunks, ...flags };
  };
  const files = [file("a", 3, 30), file("binary"), file("c", 5)];
  const change: Change = { base: "...", files, repeats: [], stale: [], notes: [], problems: [] };
  const from = (uri: string, side: "old" | "new", line: number, step: 1 | -1) =>
    stopsFrom(change, { uri, side, line, lastLine: 99 }, step).map((stop) => `${stop.uri}:${stop.new.line}`);

  assert.deepEqual(from("a", "new", 4, 1), ["a:30", "binary:0", "c:5"]);
  assert.deepEqual(from("a", "new", 4, -1), []);
  assert.deepEqual(from("a", "new", 5, -1), ["a:3"]);
  assert.deepEqual(from("a", "old", 35, 1), ["a:30", "binary:0", "c:5"]);
  assert.deepEqual(from("c", "new", 0, -1), ["binary:0", "a:30", "a:3"]);
  assert.deepEqual(from("unchanged", "new", 0, 1), ["a:3", "a:30", "binary:0", "c:5"]);

  // Two repeats and a hunk on one line are each visited once.
  const places = [{ uri: "a", range: { start: { line: 3, character: 0 }, end: { line: 4, character: 0 } } }];
  change.repeats = ["x", "y"].map((id) => ({ id, title: id, old: "", new: "", places, left: [], read: false }));
  const ahead = (visited?: Part) => stopsFrom(change, { uri: "a", side: "new", line: 3, lastLine: 99, visited }, 1).length;
  assert.deepEqual([ahead({ repeat: "x" }), ahead({ repeat: "y" }), ahead()], [5, 4, 3]);
});

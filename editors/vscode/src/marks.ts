import * as vscode from "vscode";
import { at } from "./places";
import type { Diff, DocumentDiff } from "./protocol";
import { documentOf } from "./server";

/** Draws the live diff's changed words and moves. Added and deleted lines are left to VS Code's own gutter. */
export class Marks implements vscode.Disposable {
  private diffs = new WeakMap<vscode.TextDocument, DocumentDiff>();
  private readonly words = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("kindred.changedWordBackground"),
    borderRadius: "2px",
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly moves = vscode.window.createTextEditorDecorationType({
    backgroundColor: new vscode.ThemeColor("kindred.movedLineBackground"),
    isWholeLine: true,
  });
  private readonly notes = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor("editorCodeLens.foreground"), fontStyle: "italic", margin: "0 0 0 3ch" },
  });

  update(diff: DocumentDiff): void {
    const document = documentOf(diff);
    if (document) {
      this.diffs.set(document, diff);
      this.redraw(vscode.window.visibleTextEditors.filter((editor) => editor.document === document));
    }
  }

  clear(): void {
    this.diffs = new WeakMap();
    this.redraw();
  }

  redraw(editors = vscode.window.visibleTextEditors): void {
    const enabled = vscode.workspace.getConfiguration("kindred").get<boolean>("marks.enabled", true);
    for (const editor of editors) {
      const diff = enabled ? this.diffs.get(editor.document) : undefined;
      if (diff && diff.textDocument.version !== editor.document.version) {
        continue; // A newer diff is on its way.
      }
      editor.setDecorations(this.words, diff ? changedWords(diff) : []);
      editor.setDecorations(this.moves, diff ? movedLines(diff) : []);
      editor.setDecorations(this.notes, diff ? moveNotes(diff, editor.document) : []);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.words, this.moves, this.notes).dispose();
  }
}

function changedWords(diff: Diff): vscode.Range[] {
  return diff.hunks
    .flatMap((hunk) => hunk.inserted)
    .filter((line) => line.class === "edited")
    .flatMap(({ line, spans }) => spans.map(([start, end]) => new vscode.Range(line, start, line, end)));
}

function movedLines({ moves, hunks }: Diff): vscode.Range[] {
  const arrived = hunks.flatMap((hunk) => hunk.inserted).filter((line) => line.elsewhere);
  const runs = [...moves.map(({ to }) => to), ...arrived.map(({ line }) => ({ line, count: 1 }))];
  return runs.map(({ line, count }) => new vscode.Range(line, 0, line + count - 1, 0));
}

function moveNotes(diff: Diff, document: vscode.TextDocument): vscode.DecorationOptions[] {
  const note = (line: number, origin: string): vscode.DecorationOptions => {
    const { end } = document.lineAt(line).range;
    return { range: new vscode.Range(end, end), renderOptions: { after: { contentText: `moved from ${origin}` } } };
  };
  const within = diff.moves.map(({ from, to, similarity }) => {
    return note(to.line, `line ${from.line + 1}${similarity < 1 ? ", and edited" : ""}`);
  });
  const between = diff.hunks.flatMap(({ inserted }) =>
    inserted.flatMap(({ line, elsewhere }, index) => {
      const startsRun = elsewhere && elsewhere.uri !== inserted[index - 1]?.elsewhere?.uri;
      return startsRun ? [note(line, at(elsewhere.uri, elsewhere.line))] : [];
    }),
  );
  return [...within, ...between];
}

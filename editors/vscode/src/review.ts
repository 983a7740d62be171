import * as path from "node:path";
import * as vscode from "vscode";
import { inform } from "./messages";
import type { Change, Part } from "./protocol";
import type { Server } from "./server";
import { type Cursor, type Stop, stopAt, stopsFrom, stopsOf, stopsOfFile } from "./stops";

/** The scheme of a file's text in the base. The query "none" gives a deleted file's empty text, and "remarks" those of a file. */
const baseScheme = "kindred-base";
/** To the server, the fork point from the default branch. */
export const forkPoint = "...";

/** A review of the whole change, which shows each file in VS Code's diff editor, where the language's server works too. */
export class Review implements vscode.TextDocumentContentProvider, vscode.Disposable {
  /** The change, while a review is going on. */
  change?: Change;
  private base?: string;
  private visited?: Part;
  private marking = false;
  private readonly updates = new vscode.EventEmitter<undefined>();
  readonly onUpdate = this.updates.event;
  private readonly baseTexts = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.baseTexts.event;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(baseScheme, this);
  private readonly ticks = vscode.window.createTextEditorDecorationType({
    after: { contentText: "✓ read", color: new vscode.ThemeColor("editorCodeLens.foreground"), margin: "0 0 0 3ch" },
  });

  constructor(private readonly server: Server) {}

  async begin(base = forkPoint): Promise<void> {
    await this.server.request("kindred/base", { base });
    this.base = base;
    await this.refresh();
    await vscode.commands.executeCommand("kindred.change.focus");
    await this.goToUnread(undefined);
  }

  async beginAgainst(): Promise<void> {
    const prompt = "The base of the review: a revision, or as in main... the fork point from one";
    const base = await vscode.window.showInputBox({ prompt, value: this.base });
    if (base) {
      await this.begin(base);
    }
  }

  async end(): Promise<void> {
    this.base = undefined;
    this.update(undefined);
    await this.server.request("kindred/base", { base: "" });
  }

  /** Tells a server that has started anew of the base. */
  async resume(): Promise<void> {
    if (this.base !== undefined && this.server.isRunning) {
      await this.server.request("kindred/base", { base: this.base });
      await this.refresh();
    }
  }

  async refresh(): Promise<void> {
    const base = this.base;
    if (base === undefined) {
      return;
    }
    const change = await this.server.request("kindred/change", {});
    if (base === this.base) {
      this.update(withOwnUris(change));
    }
  }

  /** Goes to the next or the previous change, in this file or another. */
  async jump(step: 1 | -1): Promise<void> {
    const [stop] = stopsFrom(this.current(), this.cursor(), step);
    await this.goTo(stop, step === 1 ? "There is no later change." : "There is no earlier change.");
  }

  /** Marks the change at the cursor as read and goes on, or marks one that is read as unread. */
  async markAtCursor(): Promise<void> {
    if (this.marking) {
      return; // The cursor has not gone on yet, so this would undo the last mark.
    }
    this.marking = true;
    try {
      const from = this.cursor();
      await this.refresh();
      const { part, read } = this.changeAt(from);
      await this.mark(part, !read);
      if (!read) {
        await this.goToUnread(from);
      }
    } finally {
      this.marking = false;
    }
  }

  async mark(part: Part, read: boolean): Promise<void> {
    // After a failure too, since a check box has then been ticked for nothing.
    await this.server.request("kindred/mark", { ...part, undo: !read }).finally(() => this.refresh());
  }

  /** Stages a part, or else the change at the cursor. */
  async stage(part: Part | undefined, undo: boolean): Promise<void> {
    const at = this.cursor();
    await this.refresh();
    await this.server.request("kindred/stage", { ...(part ?? this.changeAt(at).part), undo });
    vscode.window.setStatusBarMessage(undo ? "Kindred: unstaged" : "Kindred: staged", 3000);
  }

  /** Shows a file beside its base, at a line or else at its first unread hunk. */
  async open(uri: string, line?: number, visited?: Part): Promise<void> {
    this.visited = visited;
    const file = this.current().files.find((file) => file.uri === uri);
    const stops = file ? stopsOfFile(file) : [];
    line ??= (stops.find(({ read }) => !read) ?? stops[0])?.new.line;
    const options = { selection: line === undefined ? undefined : new vscode.Range(line, 0, line, 0), preview: true };
    const present = vscode.Uri.parse(uri);
    const deleted = file?.status === "deleted";
    if (file?.special || (file?.binary && deleted)) {
      await vscode.window.showTextDocument(present.with({ scheme: baseScheme, query: "remarks" }), options);
      return;
    }
    if (!file || file.binary) {
      await vscode.commands.executeCommand("vscode.open", present, options);
      return;
    }
    const old = present.with({ scheme: baseScheme });
    const former = file.oldUri && `was ${vscode.workspace.asRelativePath(vscode.Uri.parse(file.oldUri))}`;
    const title = `${path.basename(present.fsPath)} (${deleted ? "deleted" : (former ?? "review")})`;
    const shown = deleted ? old.with({ query: "none" }) : present;
    await vscode.commands.executeCommand("vscode.diff", old, shown, title, options);
  }

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    if (uri.query === "none") {
      return "";
    }
    if (uri.query === "remarks") {
      return this.change?.files.find((file) => file.uri === fileOf(uri))?.remarks.join("\n") ?? "";
    }
    return (await this.server.request("kindred/diff", { textDocument: { uri: fileOf(uri) } })).baseText;
  }

  /** Ticks the hunks that are read. */
  redraw(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const hunks = this.change?.files.find(({ uri }) => uri === document.uri.toString())?.hunks ?? [];
      const lines = hunks.filter(({ read }) => read).map((hunk) => Math.min(hunk.new.line, document.lineCount - 1));
      editor.setDecorations(this.ticks, lines.map((line) => document.lineAt(line).range));
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.provider, this.ticks, this.updates, this.baseTexts).dispose();
  }

  private update(change: Change | undefined): void {
    this.change = change;
    void vscode.commands.executeCommand("setContext", "kindred.reviewing", change !== undefined);
    for (const { uri } of change ? vscode.workspace.textDocuments : []) {
      if (uri.scheme === baseScheme) {
        this.baseTexts.fire(uri);
      }
    }
    this.redraw();
    this.updates.fire(undefined);
  }

  private current(): Change {
    if (!this.change) {
      throw new Error('No review is going on. Run "Kindred: Review Branch".');
    }
    return this.change;
  }

  private cursor(): Cursor | undefined {
    const at = activeCursor();
    return at && { ...at, visited: this.visited };
  }

  private changeAt(at: Cursor | undefined): Stop {
    const change = this.current();
    // Any place of a repeat stands for it.
    const repeats = change.repeats.flatMap((repeat) => repeat.places.map((place) => ({ ...repeat, places: [place] })));
    const places = at?.side === "new" ? stopsOf({ ...change, repeats, files: [] }) : [];
    const stop = at && stopAt([...change.files.flatMap(stopsOfFile), ...places], at);
    if (!stop) {
      throw new Error("The cursor is on no change.");
    }
    return stop;
  }

  /** Goes on from a place, and round at the end. A file may be unread though its hunks are read, as for its mode. */
  private async goToUnread(from: Cursor | undefined): Promise<void> {
    const change = this.current();
    const stop = [...stopsFrom(change, from, 1), ...stopsOf(change)].find(({ read }) => !read);
    const file = change.files.find(({ read }) => !read);
    await this.goTo(stop, file ? `The hunks are read, but not all of ${file.path}.` : "Nothing is left to read.");
  }

  private async goTo(stop: Stop | undefined, otherwise: string): Promise<void> {
    if (stop) {
      await this.open(stop.uri, stop.new.line, stop.part);
    } else {
      inform(otherwise);
    }
  }
}

function fileOf(uri: vscode.Uri): string {
  return uri.with({ scheme: "file", query: "" }).toString();
}

function activeCursor(): Cursor | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    // A binary file has an editor of another kind.
    const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input as { uri?: vscode.Uri } | undefined;
    return input?.uri && { uri: fileOf(input.uri), side: "new", line: 0, lastLine: 0 };
  }
  const { uri, lineCount } = editor.document;
  const side = uri.scheme === baseScheme && uri.query === "" ? "old" : "new";
  const isOurs = uri.scheme === "file" || uri.scheme === baseScheme;
  return isOurs ? { uri: fileOf(uri), side, line: editor.selection.active.line, lastLine: lineCount - 1 } : undefined;
}

/** Spells every URI as VS Code does, so that they can be compared as strings. */
function withOwnUris(change: Change): Change {
  const places = [...change.repeats.flatMap(({ places, left }) => [...places, ...left]), ...change.stale.flatMap(({ left }) => left)];
  for (const holder of [...change.files, ...change.notes, ...places]) {
    holder.uri = vscode.Uri.parse(holder.uri).toString();
  }
  return change;
}

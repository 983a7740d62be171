import * as vscode from "vscode";
import type { Note } from "./protocol";
import type { Review } from "./review";
import type { Server } from "./server";
import { linesOf } from "./stops";

/** Shows a review's notes as comment threads, and makes new ones from the gutter. */
export class Notes implements vscode.Disposable {
  private readonly controller = vscode.comments.createCommentController("kindred", "Kindred");
  private readonly threads = new Map<string, vscode.CommentThread>();
  private reviewing = false;

  constructor(
    private readonly server: Server,
    private readonly review: Review,
  ) {
    this.controller.options = { placeHolder: "A note for the author" };
  }

  refresh(): void {
    this.offerInGutter(this.review.change !== undefined);
    const notes = new Map(this.review.change?.notes.map((note) => [note.id, note]));
    for (const [id, thread] of this.threads) {
      if (notes.get(id)?.uri !== thread.uri.toString()) {
        thread.dispose();
        this.threads.delete(id);
      }
    }
    for (const note of notes.values()) {
      this.draw(note);
    }
  }

  /** Stores what was typed into a new thread. If that fails, the thread keeps the text. */
  async add({ thread, text }: vscode.CommentReply): Promise<void> {
    const range = { start: { line: thread.range.start.line, character: 0 }, end: { line: thread.range.end.line, character: 1 } };
    try {
      await this.server.request("kindred/note", { uri: thread.uri.toString(), range, text });
    } catch (error) {
      thread.comments = [...thread.comments, comment(text, "not saved")];
      throw error;
    }
    thread.dispose();
    await this.review.refresh();
  }

  async resolve(thread: vscode.CommentThread, undo: boolean): Promise<void> {
    const [id] = [...this.threads].find(([, own]) => own === thread) ?? [];
    if (id !== undefined) {
      await this.server.request("kindred/resolve", { id, undo });
      await this.review.refresh();
    }
  }

  dispose(): void {
    this.controller.dispose();
  }

  /** VS Code asks for the ranges again only when the provider is set. */
  private offerInGutter(reviewing: boolean): void {
    if (reviewing !== this.reviewing) {
      this.reviewing = reviewing;
      this.controller.commentingRangeProvider = {
        provideCommentingRanges: ({ uri, lineCount }) =>
          reviewing && uri.scheme === "file" ? [new vscode.Range(0, 0, lineCount - 1, 0)] : [],
      };
    }
  }

  private draw({ id, uri, range, text, outdated, resolved }: Note): void {
    const { line, count } = linesOf(range);
    const lines = new vscode.Range(line, 0, line + Math.max(count - 1, 0), 0);
    const thread = this.threads.get(id) ?? this.controller.createCommentThread(vscode.Uri.parse(uri), lines, []);
    this.threads.set(id, thread);
    thread.range = lines;
    thread.canReply = false;
    thread.label = resolved ? "Resolved note" : "Note";
    thread.comments = [comment(text, outdated ? "outdated" : undefined)];
    const state = resolved ? "resolved" : "open";
    if (thread.contextValue !== state) {
      const { Collapsed, Expanded } = vscode.CommentThreadCollapsibleState;
      thread.contextValue = state;
      thread.state = resolved ? vscode.CommentThreadState.Resolved : vscode.CommentThreadState.Unresolved;
      thread.collapsibleState = resolved ? Collapsed : Expanded;
    }
  }
}

/** A body that is a string is not read as Markdown. */
function comment(body: string, label?: string): vscode.Comment {
  return { body, label, mode: vscode.CommentMode.Preview, author: { name: "Review" } };
}

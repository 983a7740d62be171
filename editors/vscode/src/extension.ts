import * as vscode from "vscode";
import { ChangeTree, openChangeCommand, type Row } from "./changeTree";
import { Commands, toggleMarks } from "./commands";
import { applyCommand, applyEdit } from "./edits";
import { Families, type Member } from "./families";
import { Marks } from "./marks";
import { complain } from "./messages";
import { Notes } from "./notes";
import { openCommand } from "./page";
import { DiffPanel } from "./panel";
import { openLine } from "./places";
import { Review } from "./review";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server: Server = new Server(reporting((command, args) => commands.intercept(command, args)));
  const panel = new DiffPanel(server, vscode.Uri.joinPath(context.extensionUri, "media"));
  const commands = new Commands(server, panel);
  const families = new Families(server);
  const marks = new Marks();
  const review = new Review(server);
  const tree = new ChangeTree(review);
  const notes = new Notes(server, review);

  const handlers: Record<string, (...args: never[]) => unknown> = {
    "kindred.showDiff": () => commands.showDiff(),
    "kindred.compareWithCopy": () => commands.compareWithCopy(),
    "kindred.compareMember": (member: Member) => commands.compareMember(member),
    "kindred.showCopies": () => commands.showCopies(),
    "kindred.findSimilar": () => commands.findSimilar(),
    "kindred.toggleMarks": toggleMarks,
    "kindred.refreshFamilies": () => families.refresh(),
    "kindred.restart": () => server.restart(),
    "kindred.review.begin": () => review.begin(),
    "kindred.review.beginAgainst": () => review.beginAgainst(),
    "kindred.review.end": () => review.end(),
    "kindred.review.next": () => review.jump(1),
    "kindred.review.previous": () => review.jump(-1),
    "kindred.review.mark": () => review.markAtCursor(),
    "kindred.review.stage": (row?: Row) => review.stage(row?.part, false),
    "kindred.review.unstage": (row?: Row) => review.stage(row?.part, true),
    "kindred.review.addNote": (reply: vscode.CommentReply) => notes.add(reply),
    "kindred.review.resolve": (thread: vscode.CommentThread) => notes.resolve(thread, false),
    "kindred.review.reopen": (thread: vscode.CommentThread) => notes.resolve(thread, true),
    [openChangeCommand]: (uri: string, line?: number) => review.open(uri, line),
    [applyCommand]: applyEdit,
    [openCommand]: openLine,
  };

  context.subscriptions.push(
    panel,
    families,
    marks,
    review,
    tree,
    notes,
    ...Object.entries(handlers).map(([name, handler]) => vscode.commands.registerCommand(name, reporting(handler))),
    server.onDiff((diff) => {
      marks.update(diff);
      panel.update(diff);
    }),
    server.onStateChange(() => {
      marks.clear();
      families.refresh();
    }),
    server.onStateChange(reporting(() => review.resume())),
    server.onChange(reporting(() => review.refresh())),
    review.onUpdate(() => {
      tree.refresh();
      notes.refresh();
    }),
    vscode.window.onDidChangeActiveTextEditor((editor) => tree.follow(editor)),
    vscode.window.onDidChangeVisibleTextEditors(() => {
      marks.redraw();
      review.redraw();
    }),
    vscode.workspace.onDidSaveTextDocument(() => families.refresh()),
    vscode.workspace.onDidChangeWorkspaceFolders(() => families.refresh()),
    vscode.workspace.onDidChangeConfiguration(
      reporting(async (change) => {
        if (change.affectsConfiguration("kindred")) {
          marks.redraw();
          await server.applySettings(change);
          families.refresh();
        }
      }),
    ),
  );

  running = server;
  void server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** Wraps a handler so that its failure reaches the user as plain text. */
function reporting<Args extends unknown[]>(handler: (...args: Args) => unknown): (...args: Args) => Promise<void> {
  return async (...args) => {
    try {
      await handler(...args);
    } catch (error) {
      void complain(error);
    }
  };
}

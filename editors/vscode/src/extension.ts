import * as vscode from "vscode";
import { Commands, toggleMarks } from "./commands";
import { applyCommand, applyEdit } from "./edits";
import { Families, type Member } from "./families";
import { Marks } from "./marks";
import { complain } from "./messages";
import { openCommand } from "./page";
import { DiffPanel } from "./panel";
import { openLine } from "./places";
import { Server } from "./server";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server: Server = new Server(reporting((command, args) => commands.intercept(command, args)));
  const panel = new DiffPanel(server, vscode.Uri.joinPath(context.extensionUri, "media"));
  const commands = new Commands(server, panel);
  const families = new Families(server);
  const marks = new Marks();

  const handlers: Record<string, (...args: never[]) => unknown> = {
    "kindred.showDiff": () => commands.showDiff(),
    "kindred.compareWithCopy": () => commands.compareWithCopy(),
    "kindred.compareMember": (member: Member) => commands.compareMember(member),
    "kindred.showCopies": () => commands.showCopies(),
    "kindred.findSimilar": () => commands.findSimilar(),
    "kindred.toggleMarks": toggleMarks,
    "kindred.refreshFamilies": () => families.refresh(),
    "kindred.restart": () => server.restart(),
    [applyCommand]: applyEdit,
    [openCommand]: openLine,
  };

  context.subscriptions.push(
    panel,
    families,
    marks,
    ...Object.entries(handlers).map(([name, handler]) => vscode.commands.registerCommand(name, reporting(handler))),
    server.onDiff((diff) => {
      marks.update(diff);
      panel.update(diff);
    }),
    server.onStateChange(() => {
      marks.clear();
      families.refresh();
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => marks.redraw()),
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

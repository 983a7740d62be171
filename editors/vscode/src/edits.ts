// Applies the edits of code actions, and only to the text that they were made for. A file can change while the menu is
// open, and VS Code would apply the edit all the same.

import * as vscode from "vscode";
import type { Location, Range } from "vscode-languageclient";
import { openLine } from "./places";
import type { ActionData, Expected } from "./protocol";

export const applyCommand = "kindred.applyEdit";

export interface GuardedEdit {
  edit: vscode.WorkspaceEdit;
  expected?: Expected[];
  twin?: Location;
}

/** Turns an action's edit into a command, since VS Code has no hook before it applies an edit. */
export function guard(action: vscode.CodeAction | vscode.Command): void {
  if (!(action instanceof vscode.CodeAction) || !action.edit) {
    return;
  }
  const guarded: GuardedEdit = {
    edit: action.edit,
    expected: (action as { data?: ActionData }).data?.expected,
    twin: action.command?.command === "kindred.show" ? (action.command.arguments?.[0] as Location) : undefined,
  };
  action.command = { title: action.title, command: applyCommand, arguments: [guarded] };
  action.edit = undefined;
}

export async function applyEdit({ edit, expected, twin }: GuardedEdit): Promise<void> {
  if (!expected) {
    throw new Error("Nothing was changed: kindred-lsp is older than this extension. Install it again.");
  }
  const checks = await Promise.all(
    expected.map(async (lines) => ({ ...lines, document: await vscode.workspace.openTextDocument(vscode.Uri.parse(lines.uri)) })),
  );
  // Nothing is awaited from here to applyEdit, which refuses a document that changes after the call.
  for (const { document, range, text } of checks) {
    if (textIn(document, range) !== text) {
      throw new Error(`Nothing was changed: ${vscode.workspace.asRelativePath(document.uri)} is not as Kindred saw it. Try again.`);
    }
  }
  if (!(await vscode.workspace.applyEdit(edit))) {
    throw new Error("Nothing was changed: the file is read-only, or has just been edited.");
  }
  if (twin) {
    await openLine(twin.uri, twin.range.start.line);
  }
}

function textIn(document: vscode.TextDocument, { start, end }: Range): string {
  // To the end of the line, where the text has no final line break: that line may have grown.
  const stop = end.character === 0 ? 0 : Number.MAX_SAFE_INTEGER;
  return document.getText(new vscode.Range(start.line, start.character, end.line, stop)).replaceAll("\r\n", "\n");
}

import * as vscode from "vscode";

/** Returns an error's message. */
export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Breaks the two kinds of markup that VS Code reads in plain strings: links, which can run commands, and $(icons). */
export function plain(text: string): string {
  return text.replace(/([\]$])\(/g, "$1\u200b(");
}

export function inform(text: string): void {
  void vscode.window.showInformationMessage(`Kindred: ${plain(text)}`);
}

/** Shows an error, and resolves to the button that the user pressed. */
export function complain(error: unknown, ...buttons: string[]): Thenable<string | undefined> {
  return vscode.window.showErrorMessage(`Kindred: ${plain(reason(error))}`, ...buttons);
}

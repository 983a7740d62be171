import * as vscode from "vscode";
import { plain } from "./messages";
import type { Place } from "./protocol";

/** Returns a place's path and lines, as "shop/orders.go:12–30". */
export function where({ uri, range }: Place): string {
  return `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${range.start.line + 1}–${range.end.line + 1}`;
}

/** Returns a line of a file, as "shop/orders.go:12". */
export function at(uri: string, line: number): string {
  return `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}:${line + 1}`;
}

export function describe(place: Place): string {
  return place.name ? `${place.name} · ${where(place)}` : where(place);
}

/** Rounds down, so that only an exact copy is 100%. */
export function percent(similarity: number): string {
  return `${Math.floor(similarity * 100 + 1e-9)}%`;
}

export async function openLine(uri: string, line: number): Promise<void> {
  const file = vscode.Uri.parse(uri);
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document.uri.toString() === file.toString());
  await vscode.window.showTextDocument(file, { selection: new vscode.Range(line, 0, line, 0), viewColumn: shown?.viewColumn });
}

/** Lets the user choose among places. */
export async function pickPlace(places: Place[], title: string): Promise<Place | undefined> {
  const items = places.map((place) => ({
    place,
    label: plain(describe(place)),
    description: place.similarity === undefined ? undefined : `${percent(place.similarity)} alike`,
  }));
  return (await vscode.window.showQuickPick(items, { title }))?.place;
}

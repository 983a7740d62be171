import * as vscode from "vscode";

/** The settings that belong to the server, named as in its settings file. */
const forwarded = [
  "diff.base",
  "similar.enabled",
  "similar.threshold",
  "similar.min-lines",
  "similar.tests",
  "similar.exclude",
  "similar.underline",
  "drift.enabled",
  "drift.threshold",
];

/** Returns only what the user has set, so that .kindred.toml decides the rest. */
export function chosenSettings(): Map<string, unknown> {
  const settings = vscode.workspace.getConfiguration("kindred");
  const chosen = new Map<string, unknown>();
  for (const name of forwarded) {
    const levels = settings.inspect(name);
    const value = levels?.workspaceValue ?? levels?.globalValue;
    if (value !== undefined && value !== null && value !== "") {
      chosen.set(name, value);
    }
  }
  return chosen;
}

/** Turns names such as "drift.enabled" into the nested tables that the server reads. */
export function asTables(settings: Map<string, unknown>): object {
  const tables: Record<string, Record<string, unknown>> = {};
  for (const [name, value] of settings) {
    const [table, key] = name.split(".") as [string, string];
    (tables[table] ??= {})[key] = value;
  }
  return { kindred: tables };
}

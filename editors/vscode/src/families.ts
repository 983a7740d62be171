import * as vscode from "vscode";
import { reason } from "./messages";
import { openCommand } from "./page";
import { percent, where } from "./places";
import type { Family, Place } from "./protocol";
import type { Server } from "./server";

/** Saves that come closer together than this, in milliseconds, cause one search of the whole workspace. */
const refreshDelay = 500;

export interface Member {
  family: Family;
  place: Place;
}

/** The tree of families. VS Code asks for it only while it is visible. */
export class Families implements vscode.TreeDataProvider<Family | Member>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView("kindred.families", { treeDataProvider: this, showCollapseAll: true });
  private timer?: NodeJS.Timeout;

  constructor(private readonly server: Server) {}

  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.changes.fire(undefined), refreshDelay);
  }

  async getChildren(parent?: Family | Member): Promise<(Family | Member)[]> {
    if (parent) {
      return "members" in parent ? parent.members.map((place) => ({ family: parent, place })) : [];
    }
    try {
      const { families } = await this.server.request("kindred/families", {});
      this.view.message = families.length === 0 ? "No near-copies in this workspace." : undefined;
      return families;
    } catch (error) {
      this.view.message = reason(error);
      return [];
    }
  }

  getTreeItem(node: Family | Member): vscode.TreeItem {
    if ("members" in node) {
      const names = node.members.map((place) => place.name ?? where(place));
      const item = new vscode.TreeItem(names[0] ?? node.id, vscode.TreeItemCollapsibleState.Collapsed);
      item.description = `${node.members.length} copies, ${percent(node.similarity)} alike`;
      item.tooltip = names.join("\n");
      item.iconPath = new vscode.ThemeIcon("files");
      return item;
    }
    const { place } = node;
    const item = new vscode.TreeItem(place.name ?? where(place));
    item.description = place.name === undefined ? undefined : where(place);
    item.tooltip = where(place);
    item.iconPath = new vscode.ThemeIcon("symbol-function");
    item.contextValue = "member";
    item.command = { title: "Open", command: openCommand, arguments: [place.uri, place.range.start.line] };
    return item;
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.view.dispose();
  }
}

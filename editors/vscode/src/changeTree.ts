import * as path from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import { complain } from "./messages";
import { at } from "./places";
import type { Change, ChangedFile, Part, Repeat } from "./protocol";
import { forkPoint, type Review } from "./review";

export const openChangeCommand = "kindred.review.open";

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const { Checked, Unchecked } = vscode.TreeItemCheckboxState;

export interface Row extends Pick<vscode.TreeItem, keyof vscode.TreeItem> {
  /** What its check box marks. */
  part?: Part;
  children?: Row[];
}

/** The tree of a review: its repeats, what they left behind, and its files. */
export class ChangeTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changes.event;
  private readonly view = vscode.window.createTreeView("kindred.change", {
    treeDataProvider: this,
    manageCheckboxStateManually: true,
  });
  private rows: Row[] = [];
  /** What the tree shows, unless the user has ticked a box since. */
  private drawn?: Change;

  constructor(private readonly review: Review) {
    this.view.onDidChangeCheckboxState(({ items }) => {
      this.drawn = undefined;
      for (const [{ part }, state] of items) {
        if (part) {
          review.mark(part, state === Checked).catch(complain);
        }
      }
    });
  }

  refresh(): void {
    const { change } = this.review;
    if (change && isDeepStrictEqual(change, this.drawn)) {
      return; // A click on a row that is being rebuilt is lost.
    }
    this.drawn = change;
    const files = change?.files ?? [];
    const unread = files.filter(({ read }) => !read).length;
    const base = change?.base === forkPoint ? "the fork point" : change?.base;
    this.rows = change ? rowsOf(change) : [];
    this.view.message = change && `${files.length - unread} of ${files.length} files read, against ${base}`;
    this.view.badge = { value: unread, tooltip: "Files left to read" };
    this.changes.fire(undefined);
  }

  /** Selects the file that is on show. */
  follow(editor: vscode.TextEditor | undefined): void {
    const row = this.rows.find(({ resourceUri }) => resourceUri && resourceUri.path === editor?.document.uri.path);
    if (row && this.view.visible) {
      this.view.reveal(row).then(undefined, () => undefined); // It fails if the tree was rebuilt meanwhile.
    }
  }

  getChildren(parent?: Row): Row[] {
    return parent ? (parent.children ?? []) : this.rows;
  }

  getParent(row: Row): Row | undefined {
    return this.rows.find(({ children }) => children?.includes(row));
  }

  getTreeItem(row: Row): vscode.TreeItem {
    return Object.assign(new vscode.TreeItem(""), { label: undefined }, row);
  }

  dispose(): void {
    this.view.dispose();
  }
}

function rowsOf({ problems, repeats, stale, files }: Change): Row[] {
  return [
    ...problems.map((label) => ({ label, tooltip: label, iconPath: new vscode.ThemeIcon("error") })),
    ...repeats.map(repeatRow),
    ...stale.map(({ name, left }) => ({
      label: name,
      description: "was removed, and still stands",
      iconPath: new vscode.ThemeIcon("warning"),
      collapsibleState: Expanded,
      children: left.map(leftRow),
    })),
    ...files.map(fileRow),
  ];
}

function readable(id: string, part: Part, read: boolean): Row {
  return { id, part, contextValue: "part", checkboxState: { state: read ? Checked : Unchecked, tooltip: "Read" } };
}

function opening(uri: string, line?: number): vscode.Command {
  return { title: "Open", command: openChangeCommand, arguments: line === undefined ? [uri] : [uri, line] };
}

function placeRow({ uri, range }: Location): Row {
  return { label: at(uri, range.start.line), command: opening(uri, range.start.line) };
}

/** It opens the file itself, since Quick Fix gives no menu in the diff editor. */
function leftRow(place: Location): Row {
  const { line } = place.range.start;
  const target = [vscode.Uri.parse(place.uri), { selection: new vscode.Range(line, 0, line, 0) }];
  const command = { title: "Open", command: "vscode.open", arguments: target };
  return { ...placeRow(place), command, description: "still stands", iconPath: new vscode.ThemeIcon("warning") };
}

function repeatRow(repeat: Repeat): Row {
  const { id, title, places, left, read } = repeat;
  return {
    ...readable(`repeat ${id}`, { repeat: id }, read),
    label: title,
    description: `was ${repeat.old.trim().replace(/\s*\n\s*/g, " ")}`,
    tooltip: `${title}\n- ${repeat.old}\n+ ${repeat.new}`,
    iconPath: new vscode.ThemeIcon(left.length > 0 ? "warning" : "replace-all"),
    collapsibleState: Collapsed,
    children: [...left.map(leftRow), ...places.map(placeRow)],
  };
}

function fileRow(file: ChangedFile): Row {
  const facts = [
    ...(file.status === "modified" || file.untracked ? [] : [file.status]),
    ...(["untracked", "unsaved"] as const).filter((flag) => file[flag]),
    ...Object.entries(file.counts).flatMap(([kind, count]) => (count > 0 ? [`${count} ${kind}`] : [])),
    ...file.remarks,
  ].join(", ");
  const folder = path.posix.dirname(file.path);
  const former = file.oldUri ? `\nwas ${vscode.workspace.asRelativePath(vscode.Uri.parse(file.oldUri))}` : "";
  return {
    ...readable(file.uri, { uri: file.uri }, file.read),
    resourceUri: vscode.Uri.parse(file.uri),
    description: folder === "." ? facts : `${folder} · ${facts}`,
    tooltip: `${file.path}\n${facts}${former}`,
    collapsibleState: None,
    command: opening(file.uri),
  };
}

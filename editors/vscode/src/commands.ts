import * as vscode from "vscode";
import type { Location } from "vscode-languageclient";
import type { Member } from "./families";
import { inform } from "./messages";
import type { DiffPanel } from "./panel";
import { openLine, pickPlace } from "./places";
import type { Place, Unit } from "./protocol";
import type { Server } from "./server";

/** What the palette, the menus, the lens and the code actions run. */
export class Commands {
  constructor(
    private readonly server: Server,
    private readonly panel: DiffPanel,
  ) {}

  /** Runs one of the server's commands with the extension's own views, or else passes it on. */
  async intercept(command: string, args: unknown[]): Promise<void> {
    switch (command) {
      case "kindred.compare":
        return this.panel.compare(args[0] as Place, args[1] as Place);
      case "kindred.copies":
        return goTo(args[1] as Place[], "Copies");
      case "kindred.find":
        return this.find(args[0] as Location);
      default:
        await this.server.request("workspace/executeCommand", { command, arguments: args });
    }
  }

  async showDiff(): Promise<void> {
    await this.panel.showDiff(activeEditor().document);
  }

  async showCopies(): Promise<void> {
    const unit = await this.unitAtCursor();
    if (unit) {
      await goTo(unit.copies, "Copies");
    }
  }

  async compareWithCopy(): Promise<void> {
    const unit = await this.unitAtCursor();
    if (unit) {
      await this.compareWithOneOf(unit, unit.copies);
    }
  }

  async compareMember({ family, place }: Member): Promise<void> {
    const others = family.members.filter((member) => member !== place);
    await this.compareWithOneOf(place, others);
  }

  async findSimilar(): Promise<void> {
    const { document, selection } = activeEditor();
    if (selection.isEmpty) {
      inform("Select the code to look for.");
      return;
    }
    const position = ({ line, character }: vscode.Position) => ({ line, character });
    await this.find({ uri: document.uri.toString(), range: { start: position(selection.start), end: position(selection.end) } });
  }

  private async find({ uri, range }: Location): Promise<void> {
    const { matches } = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: "Finding similar code" },
      () => this.server.request("kindred/find", { textDocument: { uri }, range }),
    );
    if (matches.length === 0) {
      inform("Nothing in the workspace is like the selection.");
      return;
    }
    await goTo(matches, "Similar code");
  }

  private async compareWithOneOf(place: Place, copies: Place[]): Promise<void> {
    const copy = copies.length === 1 ? copies[0] : await pickPlace(copies, "Compare with");
    if (copy) {
      await this.panel.compare(place, copy);
    }
  }

  /** Returns the innermost unit around the cursor that has copies, or says that there is none. */
  private async unitAtCursor(): Promise<Unit | undefined> {
    const { document, selection } = activeEditor();
    const { line } = selection.active;
    const { units } = await this.server.request("kindred/copies", { textDocument: { uri: document.uri.toString() } });
    const unit = units.findLast(({ range }) => range.start.line <= line && line <= range.end.line);
    if (!unit) {
      inform("The code at the cursor has no near-copies.");
    }
    return unit;
  }
}

/** Flips the marks at the level of the settings that decides them. */
export async function toggleMarks(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("kindred");
  const global = settings.inspect("marks.enabled")?.workspaceValue === undefined;
  await settings.update("marks.enabled", !settings.get("marks.enabled"), global);
}

async function goTo(places: Place[], title: string): Promise<void> {
  const place = await pickPlace(places, title);
  if (place) {
    await openLine(place.uri, place.range.start.line);
  }
}

function activeEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.uri.scheme !== "file") {
    throw new Error("This command needs a file from disk in the active editor.");
  }
  return editor;
}

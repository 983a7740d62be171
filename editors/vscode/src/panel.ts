import * as path from "node:path";
import * as vscode from "vscode";
import { type Comparison, openCommand, renderPage } from "./page";
import { describe } from "./places";
import type { DocumentDiff, Place } from "./protocol";
import { documentOf, type Server } from "./server";

/** As many unchanged lines around a hunk as git shows. */
const contextLines = 3;
/** Edits that come closer together than this, in milliseconds, redraw the page once. */
const redrawDelay = 150;

/** The side-by-side view. There is one, which each comparison reuses. */
export class DiffPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  /** The document whose live diff is on show, if any. */
  private followed?: string;
  private redraw?: NodeJS.Timeout;

  constructor(
    private readonly server: Server,
    private readonly media: vscode.Uri,
  ) {}

  async showDiff(document: vscode.TextDocument): Promise<void> {
    const uri = document.uri.toString();
    const text = document.getText();
    const diff = await this.server.request("kindred/diff", { textDocument: { uri } });
    this.open(`${path.basename(document.fileName)} (weighted diff)`, uri);
    this.render(againstBase(diff, document, documentOf(diff)?.getText() ?? text));
  }

  async compare(place: Place, copy: Place): Promise<void> {
    const diff = await this.server.request("kindred/compare", { place, copy });
    const side = (of: Place, text: string) => ({ title: describe(of), text, firstLine: of.range.start.line, uri: of.uri });
    const name = (of: Place) => of.name ?? path.basename(vscode.Uri.parse(of.uri).fsPath);
    this.open(`${name(copy)} ↔ ${name(place)}`);
    this.render({ diff, old: side(copy, diff.oldText), new: side(place, diff.newText), context: Infinity });
  }

  update(diff: DocumentDiff): void {
    const document = documentOf(diff);
    if (document && document.uri.toString() === this.followed) {
      const comparison = againstBase(diff, document, document.getText());
      clearTimeout(this.redraw);
      this.redraw = setTimeout(() => this.render(comparison), redrawDelay);
    }
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private open(title: string, followed?: string): void {
    clearTimeout(this.redraw);
    this.followed = followed;
    if (this.panel) {
      this.panel.title = title;
      this.panel.reveal();
      return;
    }
    this.panel = vscode.window.createWebviewPanel("kindred.diff", title, vscode.ViewColumn.Active, {
      enableScripts: false,
      enableCommandUris: [openCommand],
      localResourceRoots: [this.media],
    });
    this.panel.onDidDispose(() => {
      this.panel = this.followed = undefined;
    });
  }

  private render(comparison: Comparison): void {
    const webview = this.panel?.webview;
    if (webview) {
      const stylesheet = webview.asWebviewUri(vscode.Uri.joinPath(this.media, "diff.css"));
      webview.html = renderPage(comparison, stylesheet.toString(), webview.cspSource);
    }
  }
}

function againstBase(diff: DocumentDiff, document: vscode.TextDocument, text: string): Comparison {
  return {
    diff,
    old: { title: diff.base, text: diff.baseText, firstLine: 0 },
    new: { title: vscode.workspace.asRelativePath(document.uri), text, firstLine: 0, uri: document.uri.toString() },
    context: contextLines,
  };
}

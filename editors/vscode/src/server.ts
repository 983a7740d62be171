import * as vscode from "vscode";
import {
  LanguageClient,
  type LanguageClientOptions,
  MessageType,
  type ShowMessageParams,
  State,
  type StaticFeature,
} from "vscode-languageclient/node";
import { guard } from "./edits";
import { locateServer } from "./locate";
import { complain, inform, plain, reason } from "./messages";
import type { DocumentDiff, Requests } from "./protocol";
import { asTables, chosenSettings } from "./settings";

const liveUpdates: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { kindredDiff: true, kindredChange: true };
  },
  getState: () => ({ kind: "static" }),
  initialize: () => undefined,
  clear: () => undefined,
};

/** Runs kindred-lsp, and outlives its restarts. */
export class Server {
  private readonly log = vscode.window.createOutputChannel("Kindred", { log: true });
  private readonly diffs = new vscode.EventEmitter<DocumentDiff>();
  private readonly changes = new vscode.EventEmitter<void>();
  private readonly states = new vscode.EventEmitter<void>();
  private client?: LanguageClient;
  private failure = "The server is not running.";
  private initialSettings = new Map<string, unknown>();
  /** Starts and stops queue here, so that two servers never run at once. */
  private transition = Promise.resolve();

  /** Fires with each live diff; documentOf tells whether it still fits. */
  readonly onDiff = this.diffs.event;
  /** Fires when kindred/change would give another answer. */
  readonly onChange = this.changes.event;
  /** Fires when the server starts or stops. */
  readonly onStateChange = this.states.event;

  /** intercept runs in place of the server's own commands. */
  constructor(private readonly intercept: (command: string, args: unknown[]) => Promise<void>) {}

  get isRunning(): boolean {
    return this.client?.isRunning() ?? false;
  }

  restart(): Promise<void> {
    return (this.transition = this.stop().then(() => this.start()));
  }

  stop(): Promise<void> {
    return (this.transition = this.transition.then(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose().catch((error: unknown) => this.log.warn(reason(error)));
    }));
  }

  async request<M extends keyof Requests>(method: M, params: Requests[M]["params"]): Promise<Requests[M]["result"]> {
    await this.transition;
    if (!this.client?.isRunning()) {
      throw new Error(this.failure);
    }
    return this.client.sendRequest(method, params);
  }

  async applySettings(change: vscode.ConfigurationChangeEvent): Promise<void> {
    await this.transition;
    const settings = chosenSettings();
    // What the server got at its start can be overridden, but not taken back.
    const withdrawn = [...this.initialSettings.keys()].some((name) => !settings.has(name));
    if (withdrawn || change.affectsConfiguration("kindred.server.path")) {
      await this.restart();
    } else if (this.client?.isRunning()) {
      await this.client.sendNotification("workspace/didChangeConfiguration", { settings: asTables(settings) });
    }
  }

  private async start(): Promise<void> {
    try {
      const command = locateServer(vscode.workspace.getConfiguration("kindred").get("server.path", ""), process.env);
      const client = new LanguageClient("kindred", "Kindred", { command }, this.options());
      client.registerFeature(liveUpdates);
      client.onNotification("kindred/diffChanged", (diff: DocumentDiff) => this.diffs.fire(diff));
      client.onNotification("kindred/changeChanged", () => this.changes.fire());
      // These quote settings and paths; the client's own handler would render links in them.
      client.onNotification("window/showMessage", ({ type, message }: ShowMessageParams) => {
        if (type === MessageType.Info) {
          inform(message);
        } else {
          void vscode.window.showErrorMessage(plain(message));
        }
      });
      client.onDidChangeState(({ newState }) => {
        if (newState !== State.Starting) {
          this.states.fire();
        }
      });
      this.client = client;
      this.failure = 'The server has stopped. See the Kindred output, then run "Kindred: Restart Server".';
      await client.start();
    } catch (error) {
      this.failure = reason(error);
      void this.offerRemedies();
    }
  }

  private options(): LanguageClientOptions {
    return {
      documentSelector: [{ scheme: "file" }],
      outputChannel: this.log,
      initializationOptions: () => asTables((this.initialSettings = chosenSettings())),
      middleware: {
        executeCommand: (command, args) => this.intercept(command, args),
        provideCodeActions: async (document, range, context, token, next) => {
          const actions = await next(document, range, context, token);
          actions?.forEach(guard);
          return actions;
        },
        // Copies would be mixed into the language's own references; the lens and "Go to a Copy" list them.
        provideReferences: () => undefined,
      },
    };
  }

  private async offerRemedies(): Promise<void> {
    const choice = await complain(this.failure, "Open Settings", "Retry");
    if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "kindred.server.path");
    } else if (choice === "Retry") {
      await this.restart();
    }
  }
}

/** Returns the open document that a diff describes, unless it has changed since. */
export function documentOf({ textDocument }: DocumentDiff): vscode.TextDocument | undefined {
  const uri = vscode.Uri.parse(textDocument.uri).toString();
  return vscode.workspace.textDocuments.find((open) => open.uri.toString() === uri && open.version === textDocument.version);
}

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { locate } from "./locate";

/** The notification evb/status, which sums up one project. */
export interface Status {
  versions: Record<string, number>;
  checking: boolean;
  summary: string;
}

const installing = "https://github.com/evb-toolkit/evb/blob/main/docs/install.md";

/** Runs `evb lsp`, or says what to do if it cannot. */
export class Server {
  client: LanguageClient | undefined;
  private readonly log = vscode.window.createOutputChannel("Event-B");
  private latest = Promise.resolve();

  constructor(private readonly onStatus: (status: Status) => void) {}

  /** Restarts follow each other, however quickly the settings change. */
  restart(): Promise<void> {
    this.latest = this.latest.then(() => this.stop()).then(() => this.start());
    return this.latest;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose().catch(() => undefined); // It may have died already.
  }

  private async start(): Promise<void> {
    const settings = vscode.workspace.getConfiguration("evb");
    const named = settings.get("path", "");
    const command = locate(named, vscode.workspace.workspaceFolders?.[0]?.uri.fsPath);
    if (command === undefined) {
      void advise(named ? "The setting evb.path names no program. Correct it, or empty it to use PATH." : "evb was not found on PATH. Install it, or give its place in the setting evb.path.");
      return;
    }
    const args = ["lsp", ...(settings.get("ascii", false) ? ["--ascii"] : []), ...settings.get<string[]>("arguments", [])];
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "eventb" }));
    const client = new LanguageClient("evb", "Event-B", { command, args }, { documentSelector, outputChannel: this.log, initializationFailedHandler: () => false });
    client.onNotification("evb/status", this.onStatus);
    try {
      await client.start();
      this.client = client;
    } catch {
      this.log.show(true);
      void advise("evb lsp did not start; the output panel says why. An evb without that command needs an upgrade.");
    }
  }
}

async function advise(message: string): Promise<void> {
  const [install, configure] = ["How to Install", "Open Settings"];
  const choice = await vscode.window.showErrorMessage(message, install, configure);
  if (choice === install) await vscode.env.openExternal(vscode.Uri.parse(installing));
  if (choice === configure) await vscode.commands.executeCommand("workbench.action.openSettings", "evb.path");
}

import * as vscode from "vscode";
import type { Server, Status } from "./server";

/** Shows evb's HTML report beside a model, and renews it after each check. */
export class Report {
  private shown: { panel: vscode.WebviewPanel; uri: string } | undefined;

  constructor(private readonly server: Server) {}

  async show(document: vscode.TextDocument): Promise<void> {
    const panel = this.shown?.panel ?? this.newPanel();
    this.shown = { panel, uri: document.uri.toString() };
    panel.reveal(undefined, true);
    await this.renew();
  }

  async onStatus(status: Status): Promise<void> {
    if (this.shown === undefined || !(this.shown.uri in status.versions)) return;
    this.shown.panel.title = "Event-B report (out of date)";
    if (!status.checking) await this.renew();
  }

  private newPanel(): vscode.WebviewPanel {
    // The page escapes the model's text, and its own policy allows just its one script.
    const panel = vscode.window.createWebviewPanel("evb.report", "Event-B report", { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true }, { enableScripts: true, localResourceRoots: [] });
    panel.onDidDispose(() => (this.shown = undefined));
    return panel;
  }

  private async renew(): Promise<void> {
    const shown = this.shown;
    if (shown === undefined) return;
    let page: string;
    try {
      page = (await this.server.client?.sendRequest<string | null>("evb/report", { textDocument: { uri: shown.uri } })) ?? notice("There is no report: evb is not running, or the model is closed.");
    } catch (error) {
      page = notice(`There is no report: ${error instanceof Error ? error.message : String(error)}`);
    }
    if (this.shown === shown) {
      shown.panel.title = "Event-B report";
      shown.panel.webview.html = page;
    }
  }
}

function notice(text: string): string {
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'none'"><p>${escaped}</p>`;
}

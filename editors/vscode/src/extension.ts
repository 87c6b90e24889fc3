// The extension starts `evb lsp`, which does the work. It adds a status bar, the report and a palette of symbols.
import * as vscode from "vscode";
import { Report } from "./report";
import { Server, type Status } from "./server";

interface Operator {
  symbol: string;
  ascii: string;
  meaning: string;
}

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const summaries = new Map<string, string>(); // by URI
  const bar = vscode.window.createStatusBarItem("evb.status", vscode.StatusBarAlignment.Left);
  bar.name = "Event-B verdicts";
  bar.command = "evb.showReport";
  const showSummary = () => {
    const summary = summaries.get(vscode.window.activeTextEditor?.document.uri.toString() ?? "");
    bar.text = `Event-B: ${summary}`;
    if (summary === undefined) bar.hide();
    else bar.show();
  };

  const server = new Server((status: Status) => {
    for (const uri of Object.keys(status.versions)) summaries.set(uri, status.summary);
    showSummary();
    void report.onStatus(status);
  });
  const report = new Report(server);
  const restart = () => {
    summaries.clear();
    showSummary();
    return server.restart();
  };
  const showReport = async () => {
    const editor = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find((e) => e?.document.languageId === "eventb");
    if (editor) await report.show(editor.document);
  };

  context.subscriptions.push(
    bar,
    vscode.window.onDidChangeActiveTextEditor(showSummary),
    vscode.workspace.onDidCloseTextDocument((document) => summaries.delete(document.uri.toString())),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("evb") && restart()),
    vscode.commands.registerCommand("evb.restart", restart),
    vscode.commands.registerCommand("evb.showReport", showReport),
    vscode.commands.registerCommand("evb.insertSymbol", () => insertSymbol(server)),
  );
  running = server;
  await restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

async function insertSymbol(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (server.client === undefined) await server.restart();
  const operators = await server.client?.sendRequest<Operator[]>("evb/operators");
  if (editor === undefined || operators === undefined) return;
  const items = operators.map(({ symbol, ascii, meaning }) => ({ label: symbol, description: `${ascii}   ${meaning}` }));
  const chosen = await vscode.window.showQuickPick(items, { matchOnDescription: true, placeHolder: "A symbol, its keyboard spelling or its meaning" });
  if (chosen) await editor.edit((edit) => editor.selections.forEach((selection) => edit.replace(selection, chosen.label)));
}

// The entry point: wires the server, the status item and the commands together.
import * as vscode from "vscode";
import { isScript } from "./languages.ts";
import { registerJavaReferences, registerEarlyMoves } from "./outside.ts";
import { Server } from "./server.ts";
import { registerSettingsFile } from "./settings/provider.ts";
import { registerSnippets } from "./snippets.ts";
import { Status } from "./status.ts";
import { registerTreeView } from "./tree.ts";

const INSTALL_CHECK_INTERVAL_MS = 5_000;

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("Fourfold", { log: true });
  const status = new Status();
  const server = (running = new Server(context, log, status));

  const startFor = (document: vscode.TextDocument): void => {
    if (!server.wanted && isScript(document)) void server.restart();
  };
  const chooseAgain = (): void => {
    if (server.wanted) void server.restart();
  };
  const installCheck = setInterval(() => {
    if (vscode.window.state.focused) void server.pickUpInstalled();
  }, INSTALL_CHECK_INTERVAL_MS);

  context.subscriptions.push(
    new vscode.Disposable(() => {
      clearInterval(installCheck);
    }),
    log,
    status,
    registerTreeView(server),
    registerSettingsFile(context),
    registerSnippets(context, server),
    registerJavaReferences(server),
    registerEarlyMoves(server),
    vscode.commands.registerCommand("fourfold.showTour", () =>
      vscode.commands.executeCommand("workbench.action.openWalkthrough", `${context.extension.id}#tour`),
    ),
    vscode.commands.registerCommand("fourfold.restart", () => server.restart()),
    vscode.commands.registerCommand("fourfold.showLog", () => {
      log.show(true);
    }),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidGrantWorkspaceTrust(chooseAgain),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["fourfold.path", "fourfold.python"].some((name) => change.affectsConfiguration(name))) chooseAgain();
      else if (change.affectsConfiguration("fourfold")) void server.settingsChanged();
    }),
  );
  vscode.workspace.textDocuments.forEach(startFor);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

// A script's tree as a read-only document beside it, which follows the edits.
import path from "node:path";
import * as vscode from "vscode";
import { isScript } from "./languages.ts";
import { reason } from "./locate.ts";
import type { Server } from "./server.ts";

const SCHEME = "fourfold-tree";
const REFRESH_DELAY_MS = 300;

function treeUri(script: vscode.Uri): vscode.Uri {
  return vscode.Uri.from({
    scheme: SCHEME,
    path: `/${path.posix.basename(script.path)}.tree`,
    query: script.toString(),
  });
}

export function registerTreeView(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let timer: NodeJS.Timeout | undefined;

  async function provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    try {
      const answer = await server.request<{ tree: string } | null>("fourfold/tree", {
        textDocument: { uri: uri.query },
      });
      return answer?.tree ?? "The script is not open.";
    } catch (error) {
      return `There is no tree to show. ${reason(error)}`;
    }
  }

  function refreshAll(): void {
    // An edit in one file can change the tree of another, through Smile's #include.
    for (const { uri } of vscode.workspace.textDocuments) {
      if (uri.scheme === SCHEME) changed.fire(uri);
    }
  }

  async function show(): Promise<void> {
    const script = vscode.window.activeTextEditor?.document;
    if (!script || !isScript(script)) {
      void vscode.window.showInformationMessage("Open an s2, whcl, Skripty or Smile script to see its tree.");
      return;
    }
    refreshAll();
    const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true, preview: true };
    await vscode.window.showTextDocument(treeUri(script.uri), options);
  }

  return vscode.Disposable.from(
    changed,
    vscode.commands.registerCommand("fourfold.showTree", show),
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent,
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (!isScript(document)) return;
      clearTimeout(timer);
      timer = setTimeout(refreshAll, REFRESH_DELAY_MS);
    }),
  );
}

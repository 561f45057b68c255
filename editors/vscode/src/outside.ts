// Features that are used from outside a script, and so may have to start the server.
import * as vscode from "vscode";
import { ReferencesRequest, WillRenameFilesRequest } from "vscode-languageclient/node";
import type { Server } from "./server.ts";

const VOCABULARY_FILES = [
  { language: "java", scheme: "file" },
  { pattern: "**/fourfold.toml", scheme: "file" },
];
const IMPORTING_SCRIPTS = "**/*.{s2,whcl,sm}";
const IMPORTING_SCRIPT = /\.(s2|whcl|sm)$/i;

async function exists(pattern: vscode.GlobPattern): Promise<boolean> {
  return (await vscode.workspace.findFiles(pattern, undefined, 1)).length > 0;
}

/** Lists the Skripty lines that use a pattern. VS Code adds them to what a Java extension finds. */
export function registerJavaReferences(server: Server): vscode.Disposable {
  return vscode.languages.registerReferenceProvider(VOCABULARY_FILES, {
    async provideReferences(document, position, _, token) {
      // The server reads this file from the disk, so a position in unsaved text would mean nothing to it.
      if (document.isDirty || !(server.wanted || (await exists("**/*.sk")))) return [];
      const client = await server.demand();
      if (!client) return [];
      const params = client.code2ProtocolConverter.asReferenceParams(document, position, { includeDeclaration: false });
      const locations = await client.sendRequest(ReferencesRequest.type, params, token);
      return client.protocol2CodeConverter.asReferences(locations, token);
    },
  });
}

/** Updates the imports when scripts are moved before any has been opened. Later, the language client does it. */
export function registerEarlyMoves(server: Server): vscode.Disposable {
  async function holdsScripts(uri: vscode.Uri): Promise<boolean> {
    if (IMPORTING_SCRIPT.test(uri.path)) return true;
    const isFolder = (await vscode.workspace.fs.stat(uri)).type === vscode.FileType.Directory;
    return isFolder && exists(new vscode.RelativePattern(uri, IMPORTING_SCRIPTS));
  }

  async function importEdits(event: vscode.FileWillRenameEvent): Promise<vscode.WorkspaceEdit | undefined> {
    const moved = await Promise.all(event.files.map(({ oldUri }) => holdsScripts(oldUri)));
    const client = moved.includes(true) ? await server.demand() : undefined;
    if (!client) return undefined;
    const params = client.code2ProtocolConverter.asWillRenameFilesParams(event);
    return client.protocol2CodeConverter.asWorkspaceEdit(await client.sendRequest(WillRenameFilesRequest.type, params));
  }

  return vscode.workspace.onWillRenameFiles((event) => {
    if (!server.wanted) event.waitUntil(importEdits(event));
  });
}

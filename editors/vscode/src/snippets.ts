// Offers the snippets in the completion list, but only where their code can stand.
//
// VS Code would offer a snippet that has a `prefix` at every word, even at the name of a new variable. So the
// snippet files have a `word` instead. VS Code ignores it, and still lists them under "Insert Snippet".
import fs from "node:fs";
import * as vscode from "vscode";
import { SCRIPTS } from "./languages.ts";
import type { Server } from "./server.ts";

interface Snippet {
  /** What is typed to get it. Skripty's snippets have none, because they fit only one vocabulary. */
  word?: string;
  body: string | string[];
  /** Whether it is a value. Any other snippet is a statement. */
  isValue?: boolean;
}

const STATEMENT_START = /(^|;)\s*$/;
const VALUE_START = /[\s(,=]$/;

function itemFor(title: string, { word = title, body }: Snippet, language: string): vscode.CompletionItem {
  const item = new vscode.CompletionItem({ label: word, description: title }, vscode.CompletionItemKind.Snippet);
  const text = [body].flat().join("\n");
  item.insertText = new vscode.SnippetString(text);
  const preview = text.replace(/\$\{\d+:?([^}]*)\}|\$\d+/g, "$1").replaceAll("\\$", "$");
  item.documentation = new vscode.MarkdownString().appendCodeblock(preview, language);
  return item;
}

export function registerSnippets(context: vscode.ExtensionContext, server: Server): vscode.Disposable {
  function snippetsOf(language: string): [string, Snippet][] {
    const text = fs.readFileSync(context.asAbsolutePath(`snippets/${language}.json`), "utf8");
    return Object.entries(JSON.parse(text) as Record<string, Snippet>);
  }

  /** The server offers nothing in a string or a comment, or where a new name or a plain word stands. */
  async function holdsCode(document: vscode.TextDocument, { line, character }: vscode.Position): Promise<boolean> {
    if (!server.isRunning) return true;
    const answer = await server.request<{ items: unknown[] } | null>("textDocument/completion", {
      textDocument: { uri: document.uri.toString() },
      position: { line, character },
    });
    return Boolean(answer?.items.length);
  }

  return vscode.languages.registerCompletionItemProvider(SCRIPTS, {
    async provideCompletionItems(document, position) {
      const start = document.getWordRangeAtPosition(position)?.start ?? position;
      const typed = document.getText(new vscode.Range(start, position));
      const before = document.lineAt(start).text.slice(0, start.character);
      const fitting = snippetsOf(document.languageId).filter(
        ([, { word, isValue }]) => word?.startsWith(typed) && (isValue ? VALUE_START : STATEMENT_START).test(before),
      );
      if (!fitting.length || !(await holdsCode(document, start))) return [];
      return fitting.map(([title, snippet]) => itemFor(title, snippet, document.languageId));
    },
  });
}

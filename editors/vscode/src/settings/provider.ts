// Completion and hover in fourfold.toml, with or without a TOML extension.
import fs from "node:fs";
import * as vscode from "vscode";
import { cursorAt, type Cursor } from "./cursor.ts";
import { offers, schemaAt, type Schema } from "./schema.ts";

const SETTINGS_FILE = { pattern: "**/fourfold.toml" };
const KEY = /[\w-]+/;

function cursorIn(document: vscode.TextDocument, position: vscode.Position): Cursor | undefined {
  return cursorAt(document.getText().slice(0, document.offsetAt(position)));
}

function complete(schema: Schema, document: vscode.TextDocument, position: vscode.Position): vscode.CompletionItem[] {
  const cursor = cursorIn(document, position);
  if (!cursor) return [];
  // The editor has usually closed the quote already.
  const rest = /^[\w-]*"?/.exec(document.lineAt(position).text.slice(position.character))?.[0] ?? "";
  const range = new vscode.Range(document.positionAt(cursor.start), position.translate(0, rest.length));
  const kind = cursor.place === "value" ? vscode.CompletionItemKind.EnumMember : vscode.CompletionItemKind.Property;
  return offers(schema, cursor).map(({ label, snippet, description, hasChoices }) => {
    const item = new vscode.CompletionItem(label, kind);
    item.range = range;
    item.insertText = new vscode.SnippetString(snippet);
    if (description) item.documentation = new vscode.MarkdownString(description);
    if (hasChoices) item.command = { command: "editor.action.triggerSuggest", title: "Choose a value" };
    return item;
  });
}

function describe(schema: Schema, document: vscode.TextDocument, position: vscode.Position): vscode.Hover | undefined {
  const word = document.getWordRangeAtPosition(position, KEY);
  const cursor = word && cursorIn(document, word.start);
  if (!cursor || cursor.place === "value") return undefined;
  const description = schemaAt(schema, [...cursor.path, document.getText(word)])?.description;
  return description ? new vscode.Hover(description, word) : undefined;
}

export function registerSettingsFile(context: vscode.ExtensionContext): vscode.Disposable {
  const schema = JSON.parse(fs.readFileSync(context.asAbsolutePath("schemas/fourfold.schema.json"), "utf8")) as Schema;
  return vscode.Disposable.from(
    vscode.languages.registerCompletionItemProvider(
      SETTINGS_FILE,
      { provideCompletionItems: (document, position) => complete(schema, document, position) },
      "[",
      ".",
      '"',
    ),
    vscode.languages.registerHoverProvider(SETTINGS_FILE, {
      provideHover: (document, position) => describe(schema, document, position),
    }),
  );
}

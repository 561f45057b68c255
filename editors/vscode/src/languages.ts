// Which documents are the server's.
import type * as vscode from "vscode";

const LANGUAGES = ["s2", "whcl", "skripty", "smile"];
const SCHEMES = ["file", "untitled"];

export const SCRIPTS = LANGUAGES.flatMap((language) => SCHEMES.map((scheme) => ({ language, scheme })));

export function isScript(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId) && SCHEMES.includes(document.uri.scheme);
}

// Colours text with VS Code's own TextMate engine, and the grammars that the manifest lists.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import manifest from "../../package.json" with { type: "json" };

const EXTENSION = path.resolve(import.meta.dirname, "../..");
const MARKDOWN = "code-server/lib/vscode/extensions/markdown-basics/syntaxes/markdown.tmLanguage.json";

const { grammars } = manifest.contributes;
const files = new Map(grammars.map((grammar) => [grammar.scopeName, path.join(EXTENSION, grammar.path)]));
files.set("text.html.markdown", path.join(process.env.EDITORS_CACHE ?? "", MARKDOWN));

await oniguruma.loadWASM(fs.readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));

const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  getInjections: (scope) =>
    grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) => scopeName),
  loadGrammar: async (scope) => {
    const file = files.get(scope);
    return file ? textmate.parseRawGrammar(await fs.promises.readFile(file, "utf8"), file) : null;
  },
});

/** The scopes of each UTF-16 unit of `text`, outermost first. */
export async function scopesOf(scope: string, text: string): Promise<string[][]> {
  const grammar = await registry.loadGrammar(scope);
  if (!grammar) throw new Error(`There is no grammar for ${scope}.`);
  let state = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, index) => tokens.findLast((token) => token.startIndex <= index)?.scopes ?? [],
    );
  });
}

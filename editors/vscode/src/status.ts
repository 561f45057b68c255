// The status bar item, shown beside a script, and the menu that it opens.
import * as vscode from "vscode";
import { isScript } from "./languages.ts";
import type { Program } from "./locate.ts";

export function lacksTreeSitter(cause: string): string {
  return (
    "Fourfold cannot read a Skripty vocabulary from Java, s2 and whcl globals from C, or scripts in Markdown, " +
    `because this Python cannot load tree-sitter (${cause}). Install Fourfold with pip, ` +
    "in the workspace's virtual environment or on PATH. It will be picked up by itself."
  );
}

const MENU_COMMAND = "fourfold.showMenu";
const MENU = [
  { label: "$(list-tree) Show Tree", command: "fourfold.showTree" },
  { label: "$(output) Show Log", command: "fourfold.showLog" },
  { label: "$(debug-restart) Restart Server", command: "fourfold.restart" },
  { label: "$(book) Show Tour", command: "fourfold.showTour" },
];

export class Status {
  readonly #item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, 100);
  readonly #subscriptions: vscode.Disposable;

  constructor() {
    this.#item.name = "Fourfold";
    this.#item.command = MENU_COMMAND;
    const follow = (): void => {
      const document = vscode.window.activeTextEditor?.document;
      if (document && isScript(document)) this.#item.show();
      else this.#item.hide();
    };
    this.#subscriptions = vscode.Disposable.from(
      this.#item,
      vscode.commands.registerCommand(MENU_COMMAND, showMenu),
      vscode.window.onDidChangeActiveTextEditor(follow),
      // A change of language arrives as the document opening anew.
      vscode.workspace.onDidOpenTextDocument(follow),
    );
    follow();
  }

  starting(): void {
    this.#show("loading~spin", "Fourfold is starting.");
  }

  /** `hostProblem` is the server's message about a host program that it could not read. */
  running({ version, origin, missing }: Program, hostProblem?: string): void {
    const summary = `Fourfold ${version} is running from ${origin}.`;
    const warning = missing ? lacksTreeSitter(missing) : hostProblem;
    if (!warning) this.#show("check", summary);
    else this.#show("warning", `${summary}\n\n${warning}`, new vscode.ThemeColor("statusBarItem.warningBackground"));
  }

  failed(message: string): void {
    this.#show("error", message, new vscode.ThemeColor("statusBarItem.errorBackground"));
  }

  #show(icon: string, tooltip: string, background?: vscode.ThemeColor): void {
    this.#item.text = `$(${icon}) Fourfold`;
    this.#item.tooltip = tooltip;
    this.#item.accessibilityInformation = { label: tooltip };
    this.#item.backgroundColor = background;
  }

  dispose(): void {
    this.#subscriptions.dispose();
  }
}

async function showMenu(): Promise<void> {
  const choice = await vscode.window.showQuickPick(MENU, { placeHolder: "Fourfold" });
  if (choice) await vscode.commands.executeCommand(choice.command);
}

// Starts, stops and restarts the language server.
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";
import { SCRIPTS } from "./languages.ts";
import { locate, NoServer, reason, type Program } from "./locate.ts";
import { LACKS_TREE_SITTER, type Status } from "./status.ts";

const TOLD_OF_TREE_SITTER = "toldOfTreeSitter";

export class Server {
  readonly #context: vscode.ExtensionContext;
  readonly #log: vscode.LogOutputChannel;
  readonly #status: Status;
  #client: LanguageClient | undefined;
  /** Starts and stops run one after another, however fast they are asked for. */
  #queue = Promise.resolve();
  #wanted = false;

  constructor(context: vscode.ExtensionContext, log: vscode.LogOutputChannel, status: Status) {
    this.#context = context;
    this.#log = log;
    this.#status = status;
  }

  /** Whether anything has asked for the server yet. */
  get wanted(): boolean {
    return this.#wanted;
  }

  restart(): Promise<void> {
    this.#wanted = true;
    return (this.#queue = this.#queue.then(() => this.#stop()).then(() => this.#start()));
  }

  stop(): Promise<void> {
    return (this.#queue = this.#queue.then(() => this.#stop()));
  }

  async request<Result>(method: string, params: object): Promise<Result> {
    await this.#queue;
    if (!this.#client?.isRunning()) throw new Error("The server is not running. Its log says why.");
    return this.#client.sendRequest<Result>(method, params);
  }

  /** Prompts the server to ask for its settings again. */
  async settingsChanged(): Promise<void> {
    await this.#queue;
    if (!this.#client?.isRunning()) return;
    await this.#client.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  async #stop(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    try {
      if (client?.isRunning()) await client.dispose();
    } catch (error) {
      this.#log.warn(`The server did not stop by itself. ${reason(error)}`);
    }
  }

  async #start(): Promise<void> {
    this.#status.starting();
    try {
      const program = await this.#locate();
      this.#log.info(`Starting Fourfold ${program.version} from ${program.origin}.`);
      this.#client = this.#connect(program);
      await this.#client.start();
      if (!program.complete) this.#tellOfTreeSitter();
    } catch (error) {
      void this.#reportFailure(error);
    }
  }

  #locate(): Promise<Program> {
    // In an untrusted workspace VS Code hides the workspace's values of these two settings.
    const settings = vscode.workspace.getConfiguration("fourfold");
    const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
    return locate({
      pathSetting: settings.get("path", ""),
      pythonSetting: settings.get("python", ""),
      folders: folders.map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      launcher: this.#context.asAbsolutePath("bundled/launch.py"),
      env: process.env,
      log: (line) => {
        this.#log.info(line);
      },
    });
  }

  #connect(program: Program): LanguageClient {
    const { command, args, cwd } = program;
    const client = new LanguageClient(
      "fourfold",
      "Fourfold",
      { command, args, options: { cwd } },
      {
        documentSelector: SCRIPTS,
        outputChannel: this.#log,
        initializationOptions: () => ({
          fourfold: vscode.workspace.getConfiguration().get("fourfold"),
          // Only pushed findings reach files that are no scripts: fourfold.toml and a host's Java.
          diagnostics: "push",
        }),
      },
    );
    client.onDidChangeState(({ newState }) => {
      if (client !== this.#client) return;
      if (newState === State.Running) this.#status.running(program);
      else if (newState === State.Starting) this.#status.starting();
      else this.#status.failed("The server has stopped. Its log says why.");
    });
    return client;
  }

  #tellOfTreeSitter(): void {
    this.#log.info(LACKS_TREE_SITTER);
    if (this.#context.globalState.get(TOLD_OF_TREE_SITTER)) return;
    void this.#context.globalState.update(TOLD_OF_TREE_SITTER, true);
    // Without a button, VS Code shows only the first few words.
    void vscode.window.showInformationMessage(LACKS_TREE_SITTER, "OK");
  }

  async #reportFailure(error: unknown): Promise<void> {
    const message = error instanceof NoServer ? error.message : `Fourfold could not start. ${reason(error)}`;
    this.#log.error(message);
    this.#status.failed(message);
    const setting = error instanceof NoServer ? error.setting : "fourfold.path";
    const choice = await vscode.window.showErrorMessage(message, "Open Setting", "Restart Server", "Show Log");
    if (choice === "Open Setting") await vscode.commands.executeCommand("workbench.action.openSettings", setting);
    else if (choice === "Restart Server") await this.restart();
    else if (choice === "Show Log") this.#log.show();
  }
}

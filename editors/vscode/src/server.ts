// Starts, stops and restarts the language server.
import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient, State } from "vscode-languageclient/node";
import { SCRIPTS } from "./languages.ts";
import { fingerprint, locate, NoServer, reason, type Program, type Search } from "./locate.ts";
import { lacksTreeSitter, type Status } from "./status.ts";

function isUnreadableHost({ code }: vscode.Diagnostic): boolean {
  return (typeof code === "object" ? code.value : code) === "unreadable-host";
}

export class Server {
  readonly #context: vscode.ExtensionContext;
  readonly #log: vscode.LogOutputChannel;
  readonly #status: Status;
  #client: LanguageClient | undefined;
  /** Starts and stops run one after another, however fast they are asked for. */
  #queue = Promise.resolve();
  #wanted = false;
  /** The program that was chosen last, and the fingerprint of those that it was chosen from. */
  #choice: { program?: Program; among: string } | undefined;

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

  /** Changes to a better server, if one has been installed since the bundled one was chosen or none was found. */
  pickUpInstalled(): Promise<void> {
    return (this.#queue = this.#queue.then(async () => {
      const choice = this.#choice;
      if (!choice || choice.program?.isBundled === false) return;
      const search = this.#search();
      const among = await fingerprint(search);
      if (among === choice.among) return;
      choice.among = among;
      const found = await locate(search).catch(() => undefined);
      if (!found || found.command === choice.program?.command) return;
      await this.#stop();
      await this.#start();
    }));
  }

  /** The running client. The server is started if nothing has asked for it yet. */
  async demand(): Promise<LanguageClient | undefined> {
    await (this.#wanted ? this.#queue : this.restart());
    return this.isRunning ? this.#client : undefined;
  }

  get isRunning(): boolean {
    return this.#client?.isRunning() ?? false;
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
      const search = this.#search();
      this.#choice = { among: await fingerprint(search) };
      const program = (this.#choice.program = await locate(search));
      this.#log.info(`Starting Fourfold ${program.version} from ${program.origin}.`);
      this.#client = this.#connect(program);
      await this.#client.start();
      if (program.missing) this.#log.warn(lacksTreeSitter(program.missing));
    } catch (error) {
      void this.#reportFailure(error);
    }
  }

  #search(): Search {
    // In an untrusted workspace VS Code hides the workspace's values of these two settings.
    const settings = vscode.workspace.getConfiguration("fourfold");
    const folders = (vscode.workspace.workspaceFolders ?? []).filter(({ uri }) => uri.scheme === "file");
    return {
      pathSetting: settings.get("path", ""),
      pythonSetting: settings.get("python", ""),
      folders: folders.map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
      launcher: this.#context.asAbsolutePath("bundled/launch.py"),
      env: process.env,
      platform: process.platform,
      log: (line) => {
        this.#log.info(line);
      },
    };
  }

  #connect(program: Program): LanguageClient {
    const { command, args, cwd } = program;
    const hostProblems = new Map<string, string>();
    const showRunning = (): void => {
      this.#status.running(program, [...hostProblems.values()][0]);
    };
    const client: LanguageClient = new LanguageClient(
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
        middleware: {
          // Nobody who has only a script open would see a finding in its host's source.
          handleDiagnostics: (uri, diagnostics, next) => {
            next(uri, diagnostics);
            const problem = diagnostics.find(isUnreadableHost);
            if (problem) hostProblems.set(uri.path, `${vscode.workspace.asRelativePath(uri)}: ${problem.message}`);
            if ((problem || hostProblems.delete(uri.path)) && client === this.#client) showRunning();
          },
        },
      },
    );
    client.onDidChangeState(({ newState }) => {
      if (client !== this.#client) return;
      if (newState === State.Running) showRunning();
      else if (newState === State.Starting) this.#status.starting();
      else this.#status.failed("The server has stopped. Its log says why.");
    });
    return client;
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

// A real VS Code (code-server, on the loopback address) with the packaged extension, and a browser showing it.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { chromium, type Browser } from "playwright-core";
import { eventually, TIMEOUT_MS } from "./waiting.ts";
import { Workbench } from "./workbench.ts";

export interface Setup {
  /** All that is on PATH: a Python with no packages, or nothing. That folder is `../tools/bin` from the workspace. */
  onPath: "python" | "nothing";
  askForTrust?: boolean;
  /** How many pixels of a screenshot make one of the page. */
  scale?: number;
  /** Fills the workspace before it is opened. */
  prepare?: (workspace: string) => void;
}

export const SAMPLES = path.resolve(import.meta.dirname, "../../../samples");
export const REPOSITORY = path.resolve(SAMPLES, "../..");

/** These only keep the window quiet and offline. All that concerns typing is left at its default. */
const USER_SETTINGS = {
  "chat.disableAIFeatures": true,
  "editor.fontFamily": "DejaVu Sans Mono",
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "files.autoSave": "off",
  "git.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Dark Modern",
  "workbench.enableExperiments": false,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};

export function variable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set. Run these tests with \`make test-vscode\`.`);
  return value;
}

export function write(folder: string, file: string, text: string): void {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(path.join(folder, file), text, { mode: 0o755 });
}

function searchPath(home: string, onPath: Setup["onPath"]): string {
  const venv = variable("FOURFOLD_VENV");
  const bin = path.join(home, "tools/bin");
  fs.mkdirSync(bin, { recursive: true });
  if (onPath === "python")
    execFileSync(path.join(venv, "bin/python"), ["-m", "venv", "--without-pip", path.dirname(bin)]);
  return bin;
}

export function launchBrowser(): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM || execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  return chromium.launch({
    executablePath: executablePath.trim(),
    timeout: TIMEOUT_MS,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ],
  });
}

/** Runs `body` in a fresh VS Code, whose workspace holds the samples, and removes everything afterwards. */
export async function withEditor(setup: Setup, body: (editor: Workbench) => Promise<void>): Promise<void> {
  const home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fourfold-vscode-")));
  const workspace = path.join(home, "shop");
  const data = path.join(home, "data");
  fs.cpSync(SAMPLES, workspace, { recursive: true });
  setup.prepare?.(workspace);
  fs.mkdirSync(path.join(data, "User"), { recursive: true });
  fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(USER_SETTINGS));

  // VSCODE_CLI keeps VS Code from asking a login shell for a fuller PATH.
  const env = {
    HOME: home,
    PATH: searchPath(home, setup.onPath),
    LANG: "C.UTF-8",
    EXTENSIONS_GALLERY: "{}",
    VSCODE_CLI: "1",
  };
  const common = [
    path.join(variable("EDITORS_CACHE"), "code-server/out/node/entry.js"),
    ...["--user-data-dir", data, "--extensions-dir", path.join(home, "extensions")],
    ...["--disable-telemetry", "--disable-update-check"],
  ];
  execFileSync(process.execPath, [...common, "--install-extension", variable("FOURFOLD_VSIX")], { env, stdio: "pipe" });
  const serving = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
  if (!setup.askForTrust) serving.push("--disable-workspace-trust");
  // Its own process group, so that the extension host and the language server end with it.
  const server = spawn(process.execPath, [...common, ...serving], { env, detached: true });
  const exited = once(server, "exit");
  const stop = (): void => {
    if (server.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid, "SIGKILL");
  };
  const interrupted = (): never => process.exit(1);
  process.once("exit", stop).once("SIGINT", interrupted).once("SIGTERM", interrupted);
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream.on("data", (chunk) => (output += String(chunk)));

  let browser: Browser | undefined;
  try {
    browser = await launchBrowser();
    const address = await eventually(() => {
      const found = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(output)?.[1];
      if (!found) throw new Error(`code-server is not listening:\n${output}`);
      return found;
    });
    const deviceScaleFactor = setup.scale ?? 1;
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor });
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(`${address}/?folder=${encodeURIComponent(workspace)}`);
    const editor = new Workbench(page, workspace);
    await editor.ready();
    await body(editor);
  } finally {
    await browser?.close();
    stop();
    await exited;
    process.off("exit", stop).off("SIGINT", interrupted).off("SIGTERM", interrupted);
    fs.rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  }
}

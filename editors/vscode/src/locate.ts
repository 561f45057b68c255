// Chooses the program that serves. It imports nothing of VS Code, so plain Node can test it.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export interface Search {
  pathSetting: string;
  pythonSetting: string;
  folders: string[];
  trusted: boolean;
  /** The script that starts the bundled server. */
  launcher: string;
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
  log: (line: string) => void;
}

export interface Program {
  command: string;
  args: string[];
  cwd: string;
  version: string;
  origin: string;
  isBundled: boolean;
  /** Why tree-sitter, which reads Java, C and Markdown, cannot be loaded. */
  missing?: string;
}

/** No server can start; the message says what to do, and `setting` is the one that would help. */
export class NoServer extends Error {
  readonly setting: string;

  constructor(message: string, setting: string) {
    super(message);
    this.setting = setting;
  }
}

const ENVIRONMENTS = [".venv", "venv", "env"];
const PYTHONS = ["python3", "python", "py", "python3.15", "python3.14", "python3.13", "python3.12", "python3.11"];
const PROBE_TIMEOUT_MS = 60_000;

export async function locate(search: Search): Promise<Program> {
  const chosen = await fromSetting(search, "fourfold.path", search.pathSetting, installed);
  if (chosen) return chosen;

  const found =
    (await firstWorking(search, installedCandidates(search), installed)) ??
    (await fromSetting(search, "fourfold.python", search.pythonSetting, bundled)) ??
    (await bestBundled(search));
  if (found) return found;
  throw new NoServer(
    "Fourfold needs Python 3.11 or later, and found none. Install Python, " +
      "or name a Python in the setting `fourfold.python`.",
    "fourfold.python",
  );
}

/** A text that changes when a program that `locate` would try is installed, replaced or removed. */
export async function fingerprint(search: Search): Promise<string> {
  const named = [search.pathSetting, search.pythonSetting].flatMap((value) => namedBy(search, value));
  const files = [...named, ...installedCandidates(search), ...pythonCandidates(search)];
  const stamps = files.map((file) =>
    fs.promises.lstat(file).then(
      ({ mtimeMs }) => `${file} ${mtimeMs}\n`,
      () => "",
    ),
  );
  return (await Promise.all(stamps)).join("");
}

type Probe = (search: Search, command: string) => Promise<Program>;

async function installed(search: Search, command: string): Promise<Program> {
  // Version managers choose a program by files in the working folder.
  const cwd = (search.trusted ? search.folders[0] : undefined) ?? path.dirname(search.launcher);
  const answer = await run(command, ["--version"], cwd, search.env);
  const version = /^fourfold (\d\S*)/i.exec(answer)?.[1];
  if (!version) throw new Error("It does not answer `--version` as Fourfold does.");
  return { command, args: ["serve", "--stdio"], cwd, version, origin: command, isBundled: false };
}

async function bundled(search: Search, command: string): Promise<Program> {
  const cwd = path.dirname(search.launcher);
  // -E keeps a PYTHONPATH from swapping the bundled libraries for others. UTF-8 mode reads file names in any locale.
  const args = ["-E", "-X", "utf8", search.launcher];
  // Without -3, Windows's launcher follows its user's default, which may be Python 2.
  if (path.basename(command, ".exe").toLowerCase() === "py") args.unshift("-3");
  const answer = await run(command, [...args, "--describe"], cwd, search.env);
  const { version, missing, python } = JSON.parse(answer) as { version: string; missing?: string; python: string };
  const origin = `the bundled server, on ${python}`;
  return { command, args: [...args, "serve", "--stdio"], cwd, version, origin, isBundled: true, missing };
}

/** The first Python that can load tree-sitter, or else the first that runs the server at all. */
async function bestBundled(search: Search): Promise<Program | undefined> {
  let incomplete: Program | undefined;
  const complete = await firstWorking(search, pythonCandidates(search), async (_, command) => {
    const program = await bundled(search, command);
    if (!program.missing) return program;
    incomplete ??= program;
    throw new Error(`It cannot load tree-sitter: ${program.missing}`);
  });
  return complete ?? incomplete;
}

/** The files that a setting's value may mean: one for a path, and one in each folder of PATH for a bare name. */
function namedBy(search: Search, value: string): string[] {
  if (!value.trim()) return [];
  const folder = search.folders[0] ?? os.homedir();
  const expanded = value
    .trim()
    .replace(/^~(?=$|[\\/])/, () => os.homedir())
    .replaceAll("${workspaceFolder}", () => folder);
  const isBareName = path.basename(expanded) === expanded;
  return isBareName ? filesIn(search, pathFolders(search), [expanded]) : [path.resolve(folder, expanded)];
}

/** A setting that does not work is an error, since a quiet fallback would hide the mistake. */
async function fromSetting(search: Search, name: string, value: string, probe: Probe): Promise<Program | undefined> {
  if (!value.trim()) return undefined;
  const command = namedBy(search, value).find(exists);
  if (command && !allowed(search, command)) {
    search.log(`Ignored ${name}: ${command} is inside a workspace that is not trusted.`);
    return undefined;
  }
  try {
    if (!command) throw new Error("There is no such program.");
    return await probe(search, command);
  } catch (error) {
    throw new NoServer(`The setting \`${name}\` names \`${value}\`, which cannot be used. ${reason(error)}`, name);
  }
}

async function firstWorking(search: Search, commands: string[], probe: Probe): Promise<Program | undefined> {
  for (const command of commands.filter((candidate) => exists(candidate) && allowed(search, candidate))) {
    try {
      return await probe(search, command);
    } catch (error) {
      search.log(`Skipped ${command}. ${reason(error)}`);
    }
  }
  return undefined;
}

function installedCandidates(search: Search): string[] {
  return filesIn(search, [...environmentFolders(search), ...pathFolders(search)], ["fourfold"]);
}

function pythonCandidates(search: Search): string[] {
  return filesIn(search, [...environmentFolders(search), ...pathFolders(search), ...windowsFolders(search)], PYTHONS);
}

/** Where Windows keeps the `py` launcher and the Microsoft Store's Python, which PATH does not always list. */
function windowsFolders({ platform, env }: Search): string[] {
  if (platform !== "win32") return [];
  const inside = (root: string | undefined, folder: string): string[] => (root ? [path.join(root, folder)] : []);
  return [
    ...inside(env.LOCALAPPDATA, "Programs/Python/Launcher"),
    ...inside(env.SystemRoot, "."),
    ...inside(env.LOCALAPPDATA, "Microsoft/WindowsApps"),
  ];
}

function environmentFolders(search: Search): string[] {
  const roots = search.folders.flatMap((folder) => ENVIRONMENTS.map((name) => path.join(folder, name)));
  const active = [search.env.VIRTUAL_ENV, search.env.CONDA_PREFIX].flatMap((root) => root || []);
  return [...roots, ...active].map((root) => path.join(root, search.platform === "win32" ? "Scripts" : "bin"));
}

function pathFolders(search: Search): string[] {
  return (search.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

function filesIn(search: Search, folders: string[], names: string[]): string[] {
  const files = names.map((name) => (search.platform === "win32" && !name.endsWith(".exe") ? `${name}.exe` : name));
  return [...new Set(folders.flatMap((folder) => files.map((file) => path.join(folder, file))))];
}

/** The Microsoft Store installs aliases that can be run but not followed, so `fs.existsSync` denies them. */
function exists(file: string): boolean {
  try {
    return !fs.lstatSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** An untrusted workspace supplies no program, whether it holds the file, a link to it, or a link's target. */
function allowed(search: Search, command: string): boolean {
  if (search.trusted) return true;
  const places = [command, realPath(command), realPath(path.dirname(command))];
  const folders = search.folders.flatMap((folder) => [folder, realPath(folder)]);
  return !places.some((place) => folders.some((folder) => contains(folder, place)));
}

function contains(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : file;
}

function run(command: string, args: string[], cwd: string, env: NodeJS.ProcessEnv): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, timeout: PROBE_TIMEOUT_MS, windowsHide: true }, (error, stdout, stderr) => {
      if (error) reject(new Error(stderr.trim().split("\n").at(-1) || error.message.trim()));
      else resolve(stdout.trim());
    });
  });
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

// The order in which programs are tried, with shell scripts standing in for them.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { fingerprint, locate, type Search } from "../../src/locate.ts";

const FOURFOLD = "echo fourfold 1.2.3";
const PYTHON = `echo '{"version": "1.2.3", "python": "python"}'`;
const PYTHON_WITHOUT_WHEELS = `echo '{"version": "1.2.3", "python": "python", "missing": "No module"}'`;
const OLD_PYTHON = "echo It is Python 3.9.2, and Fourfold needs 3.11 or later. >&2; exit 1";

/** A folder with the programs; `work` in it is the workspace, and `bin` is on PATH. */
function machine(context: TestContext, programs: Record<string, string>) {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "fourfold-locate-"));
  context.after(() => {
    fs.rmSync(root, { recursive: true });
  });
  const at = (file: string): string => path.join(root, file);
  fs.mkdirSync(at("work"));
  fs.writeFileSync(at("ran"), "");
  for (const [file, script] of Object.entries(programs)) {
    fs.mkdirSync(path.dirname(at(file)), { recursive: true });
    fs.writeFileSync(at(file), `#!/bin/sh\necho ${file} >> "${at("ran")}"\n${script}\n`, { mode: 0o755 });
  }
  const search: Search = {
    pathSetting: "",
    pythonSetting: "",
    folders: [at("work")],
    trusted: true,
    launcher: at("launch.py"),
    env: { PATH: at("bin") },
    platform: "linux",
    log: () => undefined,
  };
  return {
    at,
    search,
    ran: () => fs.readFileSync(at("ran"), "utf8").trim().split("\n"),
    choose: async (changes: Partial<Search> = {}) =>
      path.relative(root, (await locate({ ...search, ...changes })).command),
  };
}

test("the setting, then the workspace's environment, then PATH, then the bundled server", async (context) => {
  const order = ["work/.venv/bin/fourfold", "bin/fourfold", "work/.venv/bin/python3", "bin/python3"];
  const programs = Object.fromEntries(order.map((file) => [file, file.endsWith("fourfold") ? FOURFOLD : PYTHON]));
  const { at, choose } = machine(context, { ...programs, "work/my tools/lint": FOURFOLD });
  for (const pathSetting of ["my tools/lint", "${workspaceFolder}/my tools/lint", at("work/my tools/lint")]) {
    assert.equal(await choose({ pathSetting }), "work/my tools/lint");
  }
  assert.equal(await choose({ pathSetting: "fourfold" }), "bin/fourfold");
  for (const file of order) {
    assert.equal(await choose(), file);
    fs.rmSync(at(file));
  }
  await assert.rejects(choose(), /needs Python 3\.11 or later, and found none/);
});

test("a broken install, a namesake and an old Python are passed over", async (context) => {
  const { choose } = machine(context, {
    "work/.venv/bin/fourfold": "exit 127",
    "bin/fourfold": "echo Another Tool 4.0",
    "bin/python3": OLD_PYTHON,
    "bin/python3.12": PYTHON,
  });
  assert.equal(await choose(), "bin/python3.12");
});

test("a setting that does not work is an error that names the cause", async (context) => {
  const { choose } = machine(context, { "bin/python3": PYTHON, "bin/old": OLD_PYTHON });
  await assert.rejects(
    choose({ pathSetting: "gone/fourfold" }),
    /`fourfold.path` names `gone\/fourfold`.*no such program/,
  );
  await assert.rejects(choose({ pythonSetting: "old" }), /`fourfold.python` names `old`.*It is Python 3\.9\.2/);
});

test("nothing in an untrusted workspace is run", async (context) => {
  const { at, choose, ran } = machine(context, {
    "work/.venv/bin/fourfold": FOURFOLD,
    "work/.venv/bin/python3": PYTHON,
    "work/bin/fourfold": FOURFOLD,
    "work/..tools/fourfold": FOURFOLD,
    "bin/python3": PYTHON,
  });
  fs.symlinkSync(at("work/bin/fourfold"), at("bin/fourfold"));
  const env = {
    PATH: [at("work/bin"), at("work/..tools"), at("bin")].join(path.delimiter),
    VIRTUAL_ENV: at("work/.venv"),
  };
  const settings = { pathSetting: "bin/fourfold", pythonSetting: "${workspaceFolder}/.venv/bin/python3" };
  assert.equal(await choose({ trusted: false, env, ...settings }), "bin/python3");
  assert.deepEqual(ran(), ["bin/python3"]);
});

test("a Python that can load tree-sitter comes before one that cannot", async (context) => {
  const { at, choose, search } = machine(context, { "bin/python3": PYTHON_WITHOUT_WHEELS, "bin/python3.12": PYTHON });
  assert.equal(await choose(), "bin/python3.12");
  fs.rmSync(at("bin/python3.12"));
  assert.equal((await locate(search)).missing, "No module");
});

test("on Windows, the Store's alias is found, although it cannot be followed", async (context) => {
  const alias = "local/Microsoft/WindowsApps/python3.exe";
  const { at, choose } = machine(context, { [alias]: PYTHON });
  const refuse = (): never => {
    throw Object.assign(new Error("permission denied"), { code: "EACCES" });
  };
  context.mock.method(fs, "existsSync", () => false);
  context.mock.method(fs, "statSync", refuse);
  context.mock.method(fs, "realpathSync", refuse);
  for (const env of [{ PATH: path.dirname(at(alias)) }, { LOCALAPPDATA: at("local") }]) {
    assert.equal(await choose({ platform: "win32", env }), alias);
    assert.equal(await choose({ platform: "win32", env, trusted: false, pythonSetting: at(alias) }), alias);
  }
  context.mock.restoreAll();
});

test("on Windows, the py launcher is tried after the Store's placeholder, even off PATH", async (context) => {
  const { at, choose } = machine(context, {
    "bin/python.exe": "echo Python was not found >&2; exit 49",
    "Windows/py.exe": `test "$1" = -3 && ${PYTHON}`,
  });
  const env = { PATH: at("bin"), SystemRoot: at("Windows") };
  assert.equal(await choose({ platform: "win32", env }), "Windows/py.exe");
});

test("the fingerprint changes with the programs, and with nothing else", async (context) => {
  const { at, search } = machine(context, { "bin/python3": PYTHON });
  const before = await fingerprint(search);
  fs.writeFileSync(at("bin/other"), "");
  assert.equal(await fingerprint(search), before);
  fs.writeFileSync(at("bin/fourfold"), "");
  assert.notEqual(await fingerprint(search), before);
});

// What the extension does by itself, in VS Code: commands, fourfold.toml, trust, and the choice of a server.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { variable, withEditor, write } from "./host.ts";
import { ATTEMPT, eventually } from "./waiting.ts";

/** A program in the workspace that notes each run, then acts as `fourfold`. */
function addProgram(workspace: string, file: string): void {
  const real = path.join(variable("FOURFOLD_VENV"), "bin/fourfold");
  write(workspace, file, `#!/bin/sh\necho ${file} $1 >> "${workspace}/../runs"\nexec "${real}" "$@"\n`);
}

function runs(workspace: string): string[] {
  const notes = path.join(workspace, "../runs");
  return fs.existsSync(notes) ? fs.readFileSync(notes, "utf8").trim().split("\n") : [];
}

function addProject(workspace: string): void {
  addProgram(workspace, ".venv/bin/fourfold");
  write(workspace, "fourfold.toml", "");
  write(workspace, ".vscode/settings.json", "{}");
}

function addPrograms(workspace: string): void {
  for (const file of ["tools/named", ".venv/bin/fourfold", ".venv/bin/python3"]) addProgram(workspace, file);
  write(workspace, ".vscode/settings.json", JSON.stringify({ "fourfold.path": "${workspaceFolder}/tools/named" }));
}

test("commands and buffers, with the workspace's environment", (context) =>
  withEditor({ onPath: "nothing", prepare: addProject }, async (editor) => {
    await editor.step(context, "an untitled buffer", async () => {
      await editor.press("Control+Alt+N");
      await editor.inEditor(".view-lines").waitFor();
      await editor.command("Change Language Mode");
      await editor.choose("Select Language Mode", "s2");
      await editor.typeAtEnd("var a = 1 1");
      await editor.expectFindings(1);
      await editor.press("Backspace", "Backspace");
      await editor.expectFindings(0);
    });

    await editor.step(context, "the tree follows edits", async () => {
      await editor.command("Fourfold: Show Tree");
      const tree = editor.page.locator(".editor-group-container:not(.active)");
      await tree.locator(".view-line", { hasText: "var" }).first().waitFor();
      await editor.typeAtEnd("2345");
      await tree.locator(".view-line", { hasText: "12345" }).first().waitFor();
      await editor.command("View: Close Editors in Other Groups");
      await tree.waitFor({ state: "detached" });
    });

    await editor.step(context, "restart and log", async () => {
      await editor.open("shop.s2");
      await editor.status().click();
      await editor.choose("Fourfold", "Restart Server");
      await eventually(() => {
        assert.equal(runs(editor.workspace).filter((run) => run === ".venv/bin/fourfold serve").length, 2);
      });
      await editor.expectStatus(/is running/);
      await editor.expectFindings(1);
      await editor.command("Fourfold: Show Log");
      await eventually(async () => {
        assert.equal(
          await editor.page.locator(".part.panel .monaco-select-box").first().inputValue(ATTEMPT),
          "Fourfold",
        );
      });
    });

    await editor.step(context, "a changed setting reaches the running server", async () => {
      await editor.open("callers.s2");
      const hint = editor.inEditor(".view-line").filter({ hasText: /invoice\(total:/ });
      await hint.waitFor();
      await eventually(async () => {
        write(editor.workspace, ".vscode/settings.json", '{ "fourfold.inlayHints.parameterNames": false }');
        await hint.waitFor({ state: "detached", ...ATTEMPT });
      });
    });

    await editor.step(context, "completion in fourfold.toml", async () => {
      await editor.open("fourfold.toml");
      await editor.page.keyboard.type("rul");
      await editor.complete("rules");
      await editor.saveAndExpect("[rules]\n");
      await editor.page.keyboard.type("unused-n");
      await editor.complete("unused-name");
      await editor.saveAndExpect("[rules]\nunused-name = ");
      await editor.page.keyboard.type('"of');
      await editor.complete('"off"');
      await editor.saveAndExpect('[rules]\nunused-name = "off"');
    });
  }));

test("workspace trust", (context) =>
  withEditor({ onPath: "python", askForTrust: true, prepare: addPrograms }, async (editor) => {
    await editor.step(context, "an untrusted workspace's programs are not run", async () => {
      await editor.open("shop.s2");
      await editor.expectStatus(/is running from the bundled server/);
      await editor.expectFindings(1);
      assert.deepEqual(runs(editor.workspace), []);
    });

    await editor.step(context, "once trusted, its setting wins", async () => {
      await editor.command("Workspaces: Manage Workspace Trust");
      await editor.page
        .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
        .first()
        .click();
      await eventually(() => {
        assert.ok(runs(editor.workspace).includes("tools/named serve"));
      });
    });
  }));

/** Stands for a Python that the bundle has no wheels for, by taking the wheels out of the installed extension. */
function addPythonWithoutWheels(workspace: string): void {
  const extensions = path.join(workspace, "../extensions");
  const extension = fs.readdirSync(extensions).find((name) => name.startsWith("fourfold")) ?? "";
  fs.rmSync(path.join(extensions, extension, "bundled/native"), { recursive: true });
  const python = path.join(variable("FOURFOLD_VENV"), "bin/python");
  write(workspace, "../tools/bin/python3", `#!/bin/sh\nexec "${python}" -S "$@"\n`);
}

test("programs that are installed later", (context) =>
  withEditor({ onPath: "nothing" }, async (editor) => {
    await editor.step(context, "with no Python, it says what to do", async () => {
      await editor.open("shop.s2");
      await editor.expectStatus(/needs Python 3\.11 or later/);
      await editor.expectMessage("Install Python");
    });

    await editor.step(context, "a Python is picked up, with a warning if it cannot read hosts", async () => {
      addPythonWithoutWheels(editor.workspace);
      await editor.expectStatus(/is running from the bundled server[^]*cannot load tree-sitter/);
      await editor.status(".codicon-warning").waitFor();
      await editor.expectFindings(1);
    });

    await editor.step(context, "an installed server is picked up", async () => {
      addProgram(editor.workspace, "../tools/bin/fourfold");
      await editor.expectStatus(/is running from \S+\/tools\/bin\/fourfold\.$/);
      await editor.status(".codicon-check").waitFor();
      await editor.expectFindings(1);
    });
  }));

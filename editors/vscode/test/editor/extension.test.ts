// What the extension does by itself, in VS Code: commands, fourfold.toml, trust, and a machine with no Python.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { variable, withEditor } from "./host.ts";
import { ATTEMPT, eventually } from "./waiting.ts";

function write(workspace: string, file: string, text: string): void {
  fs.mkdirSync(path.dirname(path.join(workspace, file)), { recursive: true });
  fs.writeFileSync(path.join(workspace, file), text, { mode: 0o755 });
}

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
      await editor.page.locator('[id="fourfold.fourfold.status"]').click();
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

test("with no Python", (context) =>
  withEditor({ onPath: "nothing" }, (editor) =>
    editor.step(context, "it says what to do", async () => {
      await editor.open("shop.s2");
      await editor.expectStatus(/needs Python 3\.11 or later/);
      await editor.expectMessage("Install Python");
    }),
  ));

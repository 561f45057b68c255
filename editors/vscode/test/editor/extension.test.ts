// What the extension does by itself, in VS Code: commands, fourfold.toml, trust, and a machine with no Python.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { variable, withEditor } from "./host.ts";
import { eventually } from "./waiting.ts";

function write(workspace: string, file: string, text: string): void {
  fs.mkdirSync(path.dirname(path.join(workspace, file)), { recursive: true });
  fs.writeFileSync(path.join(workspace, file), text, { mode: 0o755 });
}

/** Programs that the workspace holds or names. Each notes that it ran, then acts as the real one. */
function addPrograms(workspace: string): void {
  const real = path.join(variable("FOURFOLD_VENV"), "bin/fourfold");
  for (const file of ["tools/named", ".venv/bin/fourfold", ".venv/bin/python3"]) {
    write(workspace, file, `#!/bin/sh\necho ${file} >> "${workspace}/../ran"\nexec "${real}" "$@"\n`);
  }
  write(workspace, ".vscode/settings.json", JSON.stringify({ "fourfold.path": "${workspaceFolder}/tools/named" }));
}

test("commands and buffers", (context) =>
  withEditor(
    {
      onPath: "fourfold",
      prepare: (workspace) => {
        write(workspace, "fourfold.toml", "");
      },
    },
    async (editor) => {
      await editor.step(context, "an untitled buffer", async () => {
        await editor.command("File: New Untitled Text File");
        await editor.command("Change Language Mode");
        await editor.choose("s2");
        await editor.inEditor(".view-lines").click();
        await editor.page.keyboard.type("var a = 1 1");
        await editor.squiggles().waitFor();
        await editor.press("Backspace", "Backspace");
        await editor.squiggles().waitFor({ state: "detached" });
      });

      await editor.step(context, "the tree follows edits", async () => {
        await editor.command("Fourfold: Show Tree");
        const tree = editor.page.locator(".editor-group-container:not(.active)");
        await tree.locator(".view-line", { hasText: "var" }).first().waitFor();
        await editor.inEditor(".view-lines").click();
        await editor.page.keyboard.type("2345");
        await tree.locator(".view-line", { hasText: "12345" }).first().waitFor();
        await editor.command("View: Close Editors in Other Groups");
        await tree.waitFor({ state: "detached" });
      });

      await editor.step(context, "restart and log", async () => {
        await editor.open("shop.s2");
        await editor.page.locator('[id="fourfold.fourfold.status"]').click();
        await editor.choose("Restart Server");
        await eventually(() => {
          assert.equal(editor.log().match(/Starting Fourfold/g)?.length, 2);
        });
        await editor.expectStatus(/is running/);
        await editor.squiggles().waitFor();
        await editor.command("Fourfold: Show Log");
        await editor.page.locator(".output-view .view-line", { hasText: "Starting Fourfold" }).first().waitFor();
      });

      await editor.step(context, "completion in fourfold.toml", async () => {
        await editor.open("fourfold.toml");
        await editor.page.keyboard.type("rul");
        await (await editor.suggestion("rules")).click();
        await editor.saveAndExpect("[rules]\n");
        await editor.page.keyboard.type("unused-n");
        await (await editor.suggestion("unused-name")).click();
        await editor.saveAndExpect("[rules]\nunused-name = ");
        const off = await editor.suggestion('"off"');
        await editor.picture("settings");
        await off.click();
        await editor.saveAndExpect('[rules]\nunused-name = "off"');
      });
    },
  ));

test("workspace trust", (context) =>
  withEditor({ onPath: "python", askForTrust: true, prepare: addPrograms }, async (editor) => {
    const ran = path.join(editor.workspace, "../ran");

    await editor.step(context, "an untrusted workspace's programs are not run", async () => {
      await editor.open("shop.s2");
      await editor.expectStatus(/is running from the bundled server/);
      await editor.squiggles().waitFor();
      assert.equal(fs.existsSync(ran), false);
    });

    await editor.step(context, "once trusted, its setting wins", async () => {
      await editor.command("Workspaces: Manage Workspace Trust");
      await editor.page
        .locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust/ })
        .first()
        .click();
      await eventually(() => {
        assert.match(editor.log(), /Starting Fourfold \S+ from \S+\/tools\/named/);
      });
      assert.match(fs.readFileSync(ran, "utf8"), /^tools\/named$/m);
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

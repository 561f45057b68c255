// Work on a project of several files, with only the extension and a bare Python.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { REPOSITORY, withEditor, write } from "./host.ts";
import { ATTEMPT, eventually } from "./waiting.ts";
import type { Workbench } from "./workbench.ts";

function prepare(workspace: string): void {
  fs.cpSync(path.join(REPOSITORY, "examples/skripty"), path.join(workspace, "garden"), { recursive: true });
  write(workspace, "lib/tax.s2", "print(1);\n");
  write(workspace, "main.s2", 'import("lib/tax.s2");\n');
  write(workspace, "fixable.s2", "const f = proc(){ return 1 }\nprint(f());\n");
  const settings = { "editor.codeActionsOnSave": { "source.fixAll.fourfold": "explicit" } };
  write(workspace, ".vscode/settings.json", JSON.stringify(settings));
}

async function renameInExplorer(editor: Workbench, from: string, to: string): Promise<void> {
  await eventually(async () => {
    await editor.press("Escape");
    await editor.page.locator(".explorer-item").getByText(from, { exact: true }).click(ATTEMPT);
    await editor.press("F2");
    await editor.page.locator(".explorer-item input").fill(to, ATTEMPT);
  });
  await editor.press("Enter");
  // VS Code asks before it lets an extension change other files.
  await editor.page.locator(".monaco-dialog-box").getByRole("button", { name: "OK" }).click();
  await editor.page.locator(".explorer-item").getByText(to, { exact: true }).waitFor();
}

test("a project", (context) =>
  withEditor({ onPath: "python", prepare }, async (editor) => {
    await editor.step(context, "renaming a folder updates the imports, before a script is open and after", async () => {
      // Once the log is shown the extension is active, and the server has not started.
      await editor.command("Fourfold: Show Log");
      await editor.page.locator(".part.panel .monaco-select-box").first().waitFor();
      await editor.press("Control+J");
      for (const [from, to] of [
        ["lib", "parts"],
        ["parts", "pieces"],
      ] as const) {
        await renameInExplorer(editor, from, to);
        await editor.open("main.s2");
        await editor.saveAndExpect(`import("${to}/tax.s2");\n`);
      }
    });

    await editor.step(context, "greenhouse.sk is clean, and definition jumps into its Java", async () => {
      await editor.openPath("garden/greenhouse.sk");
      await editor.expectStatus(/is running from the bundled server, on \S+\.$/);
      // One finding shows that the server has looked at the file.
      await editor.typeAtEnd("qqq");
      await editor.expectFindings(1);
      await editor.press("Escape", "Backspace", "Backspace", "Backspace");
      await editor.expectFindings(0);
      await editor.goTo('^water "basil"');
      await editor.press("F12");
      await editor.expectActive("Water.java");
    });

    await editor.step(context, "references from the Java lead back to the script", async () => {
      await editor.press("Shift+F12");
      await editor.page.locator(".reference-zone-widget", { hasText: /water.."?basil/ }).waitFor();
      await editor.press("Escape");
    });

    await editor.step(context, "source.fixAll runs on save", async () => {
      await editor.open("fixable.s2");
      await editor.expectFindings(1);
      await editor.saveAndExpect("const f = proc(){ return 1 };\nprint(f());\n");
    });

    await editor.step(context, "a finding's code leads to its rule's page", async () => {
      await editor.open("shop.s2");
      await editor.expectFindings(1);
      await editor.goTo('é", ^baske');
      const hover = await editor.hover("unresolved-name");
      await hover.locator("a", { hasText: "unresolved-name" }).click();
      await editor.page.locator(".tab.active", { hasText: "rules.md" }).waitFor();
      await editor.inEditor(".view-line").filter({ hasText: /^#+\s.?unresolved-name/ }).waitFor();
    });

    await editor.step(context, "the tour shows its pictures", async () => {
      await editor.command("Fourfold: Show Tour");
      await eventually(async () => {
        const picture = editor.page.locator(".getting-started-media img");
        assert.ok(await picture.evaluate((image: HTMLImageElement) => image.naturalWidth, null, ATTEMPT));
      });
    });
  }));

// Takes the pictures of VS Code that the manual and the extension's tour show.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY, withEditor } from "../editor/host.ts";
import { ATTEMPT, eventually } from "../editor/waiting.ts";

/** Leaves a tidy project, with a script in each language. */
function prepare(workspace: string): void {
  const at = (file: string): string => path.join(workspace, file);
  const copy = (from: string, to: string): void => {
    fs.cpSync(path.join(REPOSITORY, from), at(to), { recursive: true });
  };
  for (const file of fs.readdirSync(workspace).filter((name) => name !== "callers.s2")) fs.rmSync(at(file));
  copy("examples/skripty", "garden");
  fs.rmSync(at("garden/mistakes.sk"));
  copy("editors/programs/order.s2", "shop.s2");
  copy("editors/programs/order.sm", "prices.sm");
  copy("editors/programs/order.sk", "confirm.sk");
  const whcl = fs.readFileSync(path.join(REPOSITORY, "editors/programs/order.whcl"), "utf8");
  fs.writeFileSync(at("order.whcl"), whcl.replace("$lang $total", "$lang $totl"));
}

await withEditor({ onPath: "python", prepare, scale: 1.5 }, async (editor) => {
  const { page } = editor;
  async function photograph(name: string): Promise<void> {
    await page.screenshot({ path: path.join(REPOSITORY, `docs/images/${name}.png`) });
  }

  await editor.open("callers.s2");
  await page.setViewportSize({ width: 1180, height: 480 });
  await editor.expectFindings(1);
  await editor.inEditor(".view-line .mtki.mtkb").first().waitFor();
  await page.locator(".statusbar-item", { hasText: "Indexing" }).waitFor({ state: "hidden" });
  await page.locator('[id="status.problems"]', { hasText: "2" }).waitFor();
  await editor.goTo("+ ^currency");
  await (await editor.hover("looked up on the call stack")).getByText("Quick Fix...").waitFor();
  await photograph("hover");

  await editor.openPath("order.whcl");
  await editor.press("Control+B");
  await page.setViewportSize({ width: 860, height: 480 });
  await editor.expectFindings(1);
  await editor.goTo("$^totl");
  await editor.hover("Did you mean");
  await photograph("finding");

  await editor.openPath("garden/greenhouse.sk");
  await editor.goTo("as {usual amount}^");
  await editor.press("Enter");
  await eventually(async () => {
    await editor.press("Escape", "Control+Space");
    await editor.suggestions().filter({ hasText: "water" }).first().waitFor(ATTEMPT);
  });
  await editor.press("Control+Space");
  await page.locator(".suggest-details").waitFor();
  await photograph("completion");
});

// What a user does in VS Code and sees there. A place is a quotation from the file, with `^` at the spot.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { TestContext } from "node:test";
import type { Locator, Page } from "playwright-core";
import { ATTEMPT, eventually } from "./waiting.ts";

const EDITOR = ".editor-group-container.active .editor-instance > .monaco-editor";

export class Workbench {
  readonly page: Page;
  readonly workspace: string;
  #file = "";

  constructor(page: Page, workspace: string) {
    this.page = page;
    this.workspace = workspace;
  }

  /** Waits for the files, and for the extension's contributions, which VS Code reads later. */
  async ready(): Promise<void> {
    await this.page.locator(".explorer-item", { hasText: "shop.s2" }).waitFor();
    await this.#select(">Fourfold: Show Log", "Fourfold: Show Log", "F1");
    await this.press("Escape");
  }

  /** A subtest that leaves a screenshot behind when it fails. */
  step(context: TestContext, name: string, body: () => Promise<void>): Promise<void> {
    return context.test(name, async (subtest) => {
      try {
        await body();
      } catch (error) {
        const picture = path.join(os.tmpdir(), `fourfold-failure-${name.replace(/\W+/g, "-")}.png`);
        await this.page.screenshot({ path: picture });
        subtest.diagnostic(`The window is in ${picture}.`);
        throw error;
      }
    });
  }

  inEditor(selector: string): Locator {
    return this.page.locator(EDITOR).locator(selector);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Types `text` into a quick pick, opened with `shortcut` if there is one, until its current row shows `label`. */
  async #select(text: string, label: string, shortcut?: string): Promise<void> {
    const selected = this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: label });
    await eventually(async () => {
      if (shortcut) await this.press("Escape", shortcut);
      await this.page.locator(".quick-input-box input").fill(text, ATTEMPT);
      await selected.waitFor(ATTEMPT);
    });
  }

  async command(title: string): Promise<void> {
    await this.#select(`>${title}`, title, "F1");
    await this.press("Enter");
  }

  /** Takes a row of the quick pick with this prompt, which a command is opening. */
  async choose(prompt: string, label: string): Promise<void> {
    await this.page.getByPlaceholder(prompt).waitFor();
    await this.#select(label, label);
    await this.press("Enter");
  }

  async open(file: string): Promise<void> {
    await eventually(async () => {
      await this.page.locator(".explorer-item").getByText(file, { exact: true }).dblclick(ATTEMPT);
      await this.page.locator(`${EDITOR}.focused[data-uri$="/${file}"] .view-line`).first().waitFor(ATTEMPT);
    });
    await this.parkPointer();
    this.#file = path.join(this.workspace, file);
  }

  /** Opens a file by its path, wherever it is in the workspace. */
  async openPath(file: string): Promise<void> {
    await this.#select(file, path.basename(file), "Control+P");
    await this.press("Enter");
    await this.expectActive(file);
    this.#file = path.join(this.workspace, file);
  }

  async expectActive(file: string): Promise<void> {
    await this.page.locator(`${EDITOR}.focused[data-uri$="/${file}"] .view-line`).first().waitFor();
  }

  /** Left where it clicked, the pointer would raise a hover of its own. */
  parkPointer(): Promise<void> {
    return this.page.mouse.move(0, 0);
  }

  async typeAtEnd(text: string): Promise<void> {
    await this.inEditor(".view-lines").click();
    await this.parkPointer();
    await this.press("Control+End");
    await this.page.keyboard.type(text);
  }

  /** The open file, as last saved. */
  text(): string {
    return fs.readFileSync(this.#file, "utf8");
  }

  async saveAndExpect(text: string): Promise<void> {
    await eventually(async () => {
      await this.press("Control+S");
      assert.equal(this.text(), text);
    });
  }

  /** The line and the UTF-16 column of a place, from 1. */
  find(place: string): { line: number; column: number } {
    const start = this.text().indexOf(place.replace("^", ""));
    assert.notEqual(start, -1, `Not in the file: ${place}`);
    const lines = this.text()
      .slice(0, start + place.indexOf("^"))
      .split("\n");
    return { line: lines.length, column: (lines.at(-1) ?? "").length + 1 };
  }

  async goTo(place: string): Promise<void> {
    const { line, column } = this.find(place);
    await this.#select(`:${line}:${column}`, `line ${line}`, "Control+G");
    await this.press("Enter");
    await this.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
    await this.page.locator(`${EDITOR}.focused`).waitFor();
  }

  cursor(): Promise<string> {
    return this.page.locator('[id="status.editor.selection"]').innerText();
  }

  /** Where on the screen the last `word` of the line with the emoji lies. */
  async boxOfLast(word: string): Promise<{ left: number; right: number; middle: number }> {
    const line = this.inEditor(".view-line").filter({ hasText: "🎉" });
    return line.evaluate((element, wanted) => {
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      const units: [Node, number][] = [];
      while (walker.nextNode()) {
        const node = walker.currentNode;
        for (let index = 0; index < (node.textContent ?? "").length; index++) units.push([node, index]);
      }
      const start = element.textContent.lastIndexOf(wanted);
      const [first, last] = [units[start], units[start + wanted.length - 1]];
      if (!first || !last) throw new Error(`The line does not show ${wanted}.`);
      const range = document.createRange();
      range.setStart(...first);
      range.setEnd(last[0], last[1] + 1);
      const { left, right, top, bottom } = range.getBoundingClientRect();
      return { left, right, middle: (top + bottom) / 2 };
    }, word);
  }

  squiggles(): Locator {
    return this.inEditor(".squiggly-error, .squiggly-warning");
  }

  async expectFindings(count: number): Promise<void> {
    await eventually(async () => {
      assert.equal(await this.squiggles().count(), count);
    });
  }

  async hover(says: string): Promise<Locator> {
    const hover = this.inEditor(".monaco-hover").filter({ hasText: says });
    await eventually(async () => {
      await this.press("Escape", "Control+K", "Control+I");
      await hover.waitFor(ATTEMPT);
    });
    return hover;
  }

  suggestions(): Locator {
    return this.inEditor(".suggest-widget.visible .monaco-list-row");
  }

  /** Opens the completion list, and accepts `offer` from its top. */
  async complete(offer: string): Promise<void> {
    const row = this.inEditor(".suggest-widget.visible .monaco-list-row.focused").filter({ hasText: offer });
    await eventually(async () => {
      await this.press("Escape", "Control+Space");
      await row.waitFor(ATTEMPT);
    });
    await this.press("Enter");
  }

  /** The status item, or a part of it. */
  status(selector = ""): Locator {
    return this.page.locator(`[id="fourfold.fourfold.status"] ${selector}`);
  }

  async expectStatus(label: RegExp): Promise<void> {
    const item = this.status();
    await eventually(async () => {
      assert.match((await item.getAttribute("aria-label", ATTEMPT)) ?? "", label);
    });
  }

  /** Finds a message in the notification centre, where it stays after its toast has gone. */
  async expectMessage(text: string): Promise<void> {
    await this.command("Notifications: Show Notifications");
    await this.page.locator(".notifications-center .notification-list-item-message", { hasText: text }).waitFor();
    await this.command("Notifications: Clear All Notifications");
  }
}

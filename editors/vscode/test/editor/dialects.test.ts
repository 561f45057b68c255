// Each dialect's scenario in VS Code, with only the extension and a bare Python.
import assert from "node:assert/strict";
import { test } from "node:test";
import scenarios from "../../../samples/scenarios.json" with { type: "json" };
import { withEditor } from "./host.ts";
import { ATTEMPT, eventually } from "./waiting.ts";
import type { Workbench } from "./workbench.ts";

type Scenario = (typeof scenarios)[number];

/** Under half a character's width, so that a range one unit off fails. */
const PIXEL_TOLERANCE = 3;

async function fixTheMistake(editor: Workbench, { mistake }: Scenario): Promise<void> {
  await eventually(async () => {
    assert.equal(await editor.squiggles().count(), 1);
    const [squiggle, word] = [await editor.squiggles().boundingBox(ATTEMPT), await editor.boxOfLast(mistake.word)];
    assert.ok(squiggle && squiggle.y < word.middle && word.middle < squiggle.y + squiggle.height, "the finding's line");
    assert.ok(Math.abs(squiggle.x - word.left) < PIXEL_TOLERANCE, "the finding's start");
    assert.ok(Math.abs(squiggle.x + squiggle.width - word.right) < PIXEL_TOLERANCE, "the finding's end");
  });
  await editor.goTo(mistake.at);
  await editor.hover(mistake.word);

  const wrong = mistake.at.replace("^", "");
  const fixed = editor.text().replace(wrong, () => wrong + mistake.missing);
  await editor.goTo(`${wrong}^`);
  await editor.page.keyboard.type(mistake.missing);
  await editor.expectFindings(0);
  await editor.saveAndExpect(fixed);
}

async function hover(editor: Workbench, { hover }: Scenario): Promise<void> {
  await editor.goTo(hover.at);
  await editor.hover(hover.says);
}

/** One fold is a run of comments, which VS Code cannot find by indentation without the server. */
async function fold(editor: Workbench, { folds }: Scenario): Promise<void> {
  for (const { at, hides } of folds) {
    const inner = editor.inEditor(".view-line").filter({ hasText: hides.replace("^", "") });
    await editor.goTo(at);
    await inner.waitFor();
    await eventually(async () => {
      await editor.press("Control+Shift+BracketLeft");
      await inner.waitFor({ state: "detached", ...ATTEMPT });
    });
    await editor.press("Control+K", "Control+J");
    await inner.waitFor();
  }
}

async function goToDefinition(editor: Workbench, { definition }: Scenario): Promise<void> {
  const { line, column } = editor.find(definition.target);
  await editor.goTo(definition.at);
  await editor.press("F12");
  await eventually(async () => {
    assert.equal((await editor.cursor()).trim(), `Ln ${line}, Col ${column}`);
  });
}

async function rename(editor: Workbench, { rename }: Scenario): Promise<void> {
  const renamed = editor.text().replaceAll(rename.from, rename.to);
  await editor.goTo(rename.at);
  await editor.press("F2");
  const input = editor.page.locator("input.rename-input:focus");
  assert.equal(await input.inputValue(), rename.from);
  await input.fill(rename.to);
  await editor.press("Enter");
  await editor.inEditor(".view-line").filter({ hasText: rename.to }).first().waitFor();
  await editor.saveAndExpect(renamed);
}

async function showTree(editor: Workbench, { tree }: Scenario): Promise<void> {
  await editor.command("Fourfold: Show Tree");
  const group = editor.page.locator(".editor-group-container:not(.active)");
  await group.locator(".view-line", { hasText: tree }).first().waitFor();
  await editor.command("View: Close Editors in Other Groups");
  await group.waitFor({ state: "detached" });
}

async function complete(editor: Workbench, { completion }: Scenario): Promise<void> {
  const completed = editor.text() + completion.offer;
  await editor.typeAtEnd(completion.typed);
  await editor.complete(completion.offer);
  await editor.saveAndExpect(completed);
}

async function callStackHover(editor: Workbench): Promise<void> {
  await editor.open("callers.s2");
  await editor.expectFindings(1);
  await editor.goTo("+ ^currency");
  const hover = await editor.hover("looked up on the call stack");
  const text = await hover.innerText();
  for (const part of ['const currency = "EUR"', "invoice(42)", "receipt(42", "not found"]) {
    assert.ok(text.includes(part), `${part} is not in: ${text}`);
  }
}

/** The server's modifier and the extension's style, which no grammar could give. */
async function dynamicNamesStandOut(editor: Workbench): Promise<void> {
  const styled = editor.inEditor(".view-line .mtki.mtkb");
  await eventually(async () => {
    assert.ok((await styled.allInnerTexts()).includes("currency"));
  });
}

test("the dialects", (context) =>
  withEditor({ onPath: "python" }, async (editor) => {
    await editor.step(context, "the bundled server starts", async () => {
      await editor.open("shop.s2");
      await editor.expectStatus(/is running from the bundled server, on \S+\.$/);
    });
    for (const scenario of scenarios) {
      const name = `${scenario.name}: finding, fix, hover, fold, definition, rename, tree, completion`;
      await editor.step(context, name, async () => {
        await editor.open(scenario.file);
        for (const action of [fixTheMistake, hover, fold, goToDefinition, rename, showTree, complete]) {
          await action(editor, scenario);
        }
      });
    }
    await editor.step(context, "the call-stack hover", async () => {
      await callStackHover(editor);
      await dynamicNamesStandOut(editor);
    });
  }));

// Typing key by key, with VS Code's default settings.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { REPOSITORY, withEditor, write } from "./host.ts";
import type { Workbench } from "./workbench.ts";

const PROGRAMS = path.join(REPOSITORY, "editors/programs");
const KEY_INTERVAL_MS = 40;
/** Long enough for a list of suggestions to open before Enter, and shorter than the typing delay. */
const LINE_END_PAUSE_MS = 250;
const STALL_MS = 900;
const MOST_APPEARANCES = 5;

/** Text after which nothing may be offered unasked. */
const PLAIN = [
  ["a.whcl", "decl lang e"],
  ["a.whcl", "echo pro"],
  ["a.sm", "var s"],
  ["a.sm", "x = 1."],
  ["a.s2", "var pro"],
  ["a.s2", "var x = 1."],
] as const;

function prepare(workspace: string): void {
  for (const file of [...fs.readdirSync(PROGRAMS), "a.s2", "a.whcl", "a.sm"]) write(workspace, file, "");
}

function margin(line: string): number {
  return line.length - line.trimStart().length;
}

/** The index of the first `)` whose `(` is on an earlier line, or -1. */
function inheritedCloser(text: string): number {
  let depth = 0;
  return text.split("").findIndex((key) => (depth += Number(key === "(") - Number(key === ")")) < 0);
}

/**
 * Types as a person does, and leaves the indentation to the editor. VS Code closes each bracket, but types
 * over its closer only on the same line. On a later line the typist steps over it.
 */
async function typeProgram(editor: Workbench, lines: string[], dedentsByHand: boolean): Promise<void> {
  const type = (text: string): Promise<void> => editor.page.keyboard.type(text, { delay: KEY_INTERVAL_MS });
  for (const [index, line] of lines.entries()) {
    let text = line.trimStart();
    if (text.startsWith("}")) {
      await editor.press("ArrowRight", "End");
      text = text.slice(1);
    } else if (index) {
      await editor.press("Enter");
      const levels = dedentsByHand ? (margin(lines[index - 1] ?? "") - margin(line)) / 4 : 0;
      for (let level = 0; level < levels; level++) await editor.press("Backspace");
    }
    const closer = inheritedCloser(text);
    if (closer >= 0) {
      await type(text.slice(0, closer));
      await editor.press("ArrowRight");
    }
    await type(text.slice(closer + 1));
    await setTimeout(LINE_END_PAUSE_MS);
  }
}

/**
 * Starts to watch the typing. Returns a function that gives the cursor's place when each new squiggle appeared,
 * and the number of stalls. A busy machine makes pauses that the typist did not, and findings rightly appear in them.
 */
async function watch(editor: Workbench): Promise<() => Promise<{ appearances: string[]; stalls: number }>> {
  const record = await editor.inEditor(".view-overlays").evaluateHandle((overlays, stall) => {
    const state = { appearances: new Array<string>(), stalls: 0 };
    let [shown, lastKey] = [0, Infinity];
    new MutationObserver(() => {
      const now = overlays.querySelectorAll(".squiggly-error, .squiggly-warning, .squiggly-info").length;
      const cursor = document.getElementById("status.editor.selection")?.innerText.trim() ?? "";
      if (now > shown) state.appearances.push(cursor);
      shown = now;
    }).observe(overlays, { childList: true, subtree: true });
    overlays.closest(".monaco-editor")?.addEventListener("keydown", () => {
      if (performance.now() - lastKey > stall) state.stalls++;
      lastKey = performance.now();
    });
    return state;
  }, STALL_MS);
  return () => record.jsonValue();
}

async function startAfresh(editor: Workbench, file: string, text = ""): Promise<void> {
  await editor.open(file);
  await editor.press("Escape", "Control+A", "Delete");
  if (text) await editor.page.keyboard.insertText(text);
}

test("typing", (context) =>
  withEditor({ onPath: "python", prepare }, async (editor) => {
    const { keyboard } = editor.page;
    await editor.open("shop.s2");
    await editor.expectFindings(1);

    for (const file of fs.readdirSync(PROGRAMS)) {
      await editor.step(context, `${file} comes out as typed, and calmly`, async () => {
        const program = fs.readFileSync(path.join(PROGRAMS, file), "utf8");
        await editor.open(file);
        const watched = await watch(editor);
        await typeProgram(editor, program.split("\n"), file.endsWith(".sk"));
        const { appearances, stalls } = await watched();
        await editor.saveAndExpect(program);
        await editor.expectFindings(0);
        const summary = `${file}: findings appeared ${appearances.length} times, with ${stalls} stalls`;
        context.diagnostic(summary);
        assert.ok(appearances.length <= MOST_APPEARANCES + stalls, `${summary}, at ${appearances.join("; ")}`);

        // A finding that is held back still comes, once the typing stops.
        await keyboard.type("qqq");
        await editor.expectFindings(1);
        assert.ok((await watched()).appearances.length > appearances.length);
      });
    }

    await editor.step(context, "Enter takes a suggestion only once it is chosen, and Tab takes the first", async () => {
      const start = "decl rates 1\necho $";
      for (const [keys, end] of [
        [["Enter"], "rat\n"],
        [["Tab"], "rates"],
        [["ArrowDown", "Enter"], "rates"],
      ] as const) {
        await startAfresh(editor, "a.whcl", start);
        await keyboard.type("rat", { delay: KEY_INTERVAL_MS });
        await editor.suggestions().filter({ hasText: "rates" }).waitFor();
        await editor.press(...keys);
        await editor.saveAndExpect(start + end);
      }
    });

    await editor.step(context, "nothing is offered at a new name, a plain word or a number", async () => {
      for (const [file, text] of PLAIN) {
        await startAfresh(editor, file);
        await keyboard.type(text, { delay: KEY_INTERVAL_MS });
        await setTimeout(4 * LINE_END_PAUSE_MS);
        assert.deepEqual(await editor.suggestions().allInnerTexts(), [], `after ${text}`);
      }
    });

    await editor.step(context, "a snippet is offered at the start of a statement", async () => {
      await startAfresh(editor, "a.s2");
      await keyboard.type("ifel", { delay: KEY_INTERVAL_MS });
      await editor.suggestions().filter({ hasText: "ifelse" }).waitFor();
      await editor.press("Tab");
      await editor.saveAndExpect("if(condition) {\n    \n} else {\n    \n}");
    });

    await editor.step(context, "completion in mid-word replaces the word", async () => {
      await startAfresh(editor, "a.s2", "var count = 1;\ncount");
      await editor.press("ArrowLeft", "ArrowLeft", "ArrowLeft");
      await editor.complete("count");
      await keyboard.type(";");
      await editor.saveAndExpect("var count = 1;\ncount;");
    });

    await editor.step(context, "/** continues on Enter", async () => {
      for (const file of ["a.s2", "a.whcl", "a.sm"]) {
        await startAfresh(editor, file);
        await keyboard.type("/**\nOne.\nTwo.", { delay: KEY_INTERVAL_MS });
        await editor.press("ArrowRight", "End", "Enter");
        await keyboard.type("1");
        await editor.saveAndExpect("/**\n * One.\n * Two.\n */\n1");
      }
    });
  }));

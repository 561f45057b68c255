// Completion in half-typed fourfold.toml, from the real schema.
import assert from "node:assert/strict";
import { test } from "node:test";
import schema from "../../schemas/fourfold.schema.json" with { type: "json" };
import { cursorAt } from "../../src/settings/cursor.ts";
import { offers } from "../../src/settings/schema.ts";

function snippets(before: string): string[] {
  const cursor = cursorAt(before);
  return cursor ? offers(schema, cursor).map(({ snippet }) => snippet) : [];
}

const OFFERED: [before: string, snippet: string][] = [
  ["", "exclude = [$0]"],
  ["ru", "[rules]\n$0"],
  ["[", "skripty.expression"],
  ["[rules]\n[[skripty.ex", "expression"],
  ["[skripty]\n", "[[skripty.expression]]\n$0"],
  ["[rules] # [s2]\r\nunu", "unused-name = $0"],
  ["[rules]\nunused-name = ", '"off"'],
  ['[ "rules" ]\n"unused-name" = "w', '"warning"'],
  ["rules.unused-name = ", '"hint"'],
  ['rules = { unresolved-name = "off", unused-name = ', '"info"'],
  ['[s2]\nglobals = [\n  "a]", # [\n]\n', "hosts = [$0]"],
  ['[[skripty.expression]]\npattern = "a"\n[[skripty.expression]]\n', 'pattern = "$0"'],
  ['[[skripty.expression]]\npattern = """\n[s2]\n"""\n', "inputs = [$0]"],
];

for (const [before, snippet] of OFFERED) {
  test(`after ${JSON.stringify(before)} comes ${JSON.stringify(snippet)}`, () => {
    assert.ok(snippets(before).includes(snippet), snippets(before).join(" | "));
  });
}

test("a key that the table has is not offered again", () => {
  assert.ok(!snippets("[s2]\nglobals = []\n").includes("globals = [$0]"));
});

test("comments, free text and unknown tables get nothing", () => {
  for (const before of ["# ", '[s2]\nglobals = ["a', "[nothing]\n", "[constructor]\n"]) {
    assert.deepEqual(snippets(before), []);
  }
});

test("a completion replaces the word or string being typed", () => {
  assert.equal(cursorAt("[rules]\nunused-n")?.start, 8);
  assert.equal(cursorAt('a = "of')?.start, 4);
});

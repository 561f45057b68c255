"""One mistake gives one message, at the mistake, with a fix that mends it."""

import pytest

from fourfold_dialects.smile.semantics.reparse import ParsedFile
from fourfold_dialects.smile.syntax.grammar.blocks import Parser
from tests.smile.test_incremental import FLAT, GIANT, units_parsed
from tests.support.edits import facts
from tests.support.projects import analyse, codes, open_project

HEAD = '#include "stdio"\ncount = 1\nitems = [List.of 1 2]\n'
RAGGED = "g = |a| {\na + 1\n}\n"
LOOP = "#syntax STMT: [loop [EXPR n] times [STMT b]] => `[List.of @n @b]\n"
# `^` stands before the place of the finding.
MISTAKES = {
    "f = |x| {\n  y = x^}\n  y * x\n}": "closes nothing",
    "f = |x| {\n  if x then {\n    x^}\n    x\n  }\n  x\n}": "closes nothing",
    "f = |x| {\n  if x then\n    x\n  ^}\n  x * x\n}": "closes nothing",
    "f = |x|\n  y = x\n  y * x\n^}": "closes nothing",
    "o = new {\n  a: 1^}\n  b: 2\n  c: 3\n}": "closes nothing",
    "l = [List.of\n  1^]\n  2\n]": "closes nothing",
    RAGGED + "f = |x| ^{\n  x\nh = 2": "never closed",
    "f = |x| ^{\ny = x\ny + x": "never closed",
    "a = ^(1 + (2)\nb = 2\nb + a": "never closed",
    "a = 1 + ^(\nb = 2\nb + a": "never closed",
    "a = ^(": "never closed",
    "a = ^[\nprint-line 1": "never closed",
    "f = || {^[\n  a = 1\n  a\n}": "never closed",
    "f = || {\n  1\n^]\nf": "Expected `}` to close the `{`",
    "a = (1 + 2^]": "Expected `)` to close the `(`",
    "a = [List.of 1^)": "Expected `]` to close the `[`",
    'if count == ^"a then {\n  count\n}': "does not end on its line",
    "f = ^|a b a + b\nx = 1": "closing `|`",
    "^for i in items do {\n  print i\n}": "`items each |item| ...`",
    "^function add(a, b) {\n  return a + b\n}\n[add 1 2]": "`name = |a b| ...`",
    "if count then {\n  1\n} ^elif count then {\n  2\n}": "`else if`",
    "x = ^nil": "`null`",
    "while true do {\n  ^break\n}": "`till done do ...`",
    "while true do {\n  count^++\n}": "`+= 1`",
    "try { 1 } catch ^(e) {\n  print e\n}": "`catch |error| ...`",
    "add = |a b| a + b\nx = add^(1, 2)": "A call is written",
    'o = new {\n  ^"a": 1\n}': "plain name",
    "if count then {\n  y = 1\n}\nprint ^y": "ends with an earlier block",
    '[^print-line "a"]': "only where it starts a statement",
    'if (count) print "a"\n^else 2': "the `then` of this `if`",
    LOOP + "loop 3 ^tiems { 1 }": "Did you mean `times`?",
    LOOP + "loop ^3\ncount = 2": "expects `times` next",
    "^#syntax STMT: [say [EXP x]] => 1\nsay 1": "Did you mean `EXPR`?",
    "#syntax STMT: [say [EXPR x]] ^-> 1\nsay 1": "Expected `=>`",
}


def faults(text):
    return [found for found in analyse("smile", text).diagnostics() if found.severity != "hint"]


@pytest.mark.parametrize("marked", MISTAKES)
def test_one_message_at_the_mistake(marked):
    (finding,) = faults(HEAD + marked.replace("^", ""))
    assert finding.start == len(HEAD) + marked.index("^")
    assert MISTAKES[marked] in finding.message


@pytest.mark.parametrize(
    "text",
    [
        "f = |x| {\n  y = x}\n  y * x\n}",
        "a = [List.of 1)",
        "while true do {\n  count++\n}",
        "#syntax STMT: [say [EXPR x]] -> 1\nsay 1",
    ],
)
def test_the_fix_mends_it(text):
    text = HEAD + text
    (finding,) = faults(text)
    (edit,) = finding.fixes[0].edits
    assert faults(text[: edit.start] + edit.text + text[edit.end :]) == []


@pytest.mark.parametrize("face", [":-}", ":-{", ":-]", ":-[", ":-)", ":-("])
def test_a_bracket_that_a_loanword_reads_is_no_fault(face):
    rule = "#loanword face: #/:-./ => 1\n"
    assert faults(rule + f"f = |x| {{\nx\n  [List.of (#face {face}\n+ 1)\n2]\n  x\n}}\n") == []


def test_words_of_other_languages_may_be_ones_own():
    text = "#syntax STMT: [for [EXPR n]] => 1\nfn = 1\nfor 3 + missing\nfn max absent\n"
    assert [text[found.start : found.end] for found in faults(text)] == ["missing", "absent"]


@pytest.mark.parametrize("text", [FLAT, GIANT, RAGGED + FLAT], ids=["flat", "giant", "ragged"])
@pytest.mark.parametrize("bracket", "{}[]()")
def test_a_lone_bracket_stays_local(monkeypatch, text, bracket):
    assert (
        units_parsed(monkeypatch, text, "f30 = |a| {\n" + "  " * (text is GIANT) + "  var b = a", bracket)
        <= 8
    )


def test_an_unclosed_comment_stays_local(monkeypatch):
    assert units_parsed(monkeypatch, GIANT, "b 30]", " /*") <= 8


@pytest.mark.parametrize(
    ("text", "anchor", "inserted"),
    [(LOOP + FLAT, "[loop", "s"), (LOOP + GIANT, "[loop", "s"), (GIANT, "main = |p| ", "//")],
    ids=["rule", "rule above one block", "opener"],
)
def test_where_most_must_be_reread_it_starts_anew(monkeypatch, text, anchor, inserted):
    project, document = open_project("smile", text)
    offset, old, parsed = text.index(anchor) + len(anchor), document.model.parsed, []
    finish, parse_all = Parser.finish_unit, ParsedFile._parse_all
    with monkeypatch.context() as patch:
        patch.setattr(Parser, "finish_unit", lambda *arguments: parsed.append("unit") or finish(*arguments))
        patch.setattr(ParsedFile, "_parse_all", lambda self: parsed.append("all") or parse_all(self))
        project.edit(document.path, offset, offset, inserted)
        project.settle()
    assert document.model.parsed is not old
    assert parsed.count("all") == 1
    assert parsed.index("all") <= 2
    assert facts(document) == facts(analyse("smile", document.text.value))


def test_rules_that_double_through_blocks_meet_the_budget():
    def nested(depth):
        return (
            "#syntax STMT: [twice [STMT b]] => `[$progn @b @b]\n"
            + "twice {\n" * depth
            + "1\n"
            + "}\n" * depth
        )

    assert codes(analyse("smile", nested(19) + nested(19).partition("\n")[2])) == []
    project, document = open_project("smile", nested(19))
    offset = document.text.value.index("1\n")
    project.edit(document.path, offset, offset + 1, "twice { 1 }")
    project.settle()
    (finding,) = document.diagnostics()
    assert (finding.code, finding.start) == ("limit-exceeded", offset + len("twice "))
    assert "1,000,000 times" in finding.message


def test_an_include_that_may_lie_outside_the_project_is_only_a_warning():
    (finding,) = faults('#include "../lib/x.sm"\n')
    assert (finding.code, finding.severity) == ("missing-import", "warning")
    assert "`search-paths`" in finding.message


def test_completion_in_a_large_scope_follows_edits():
    text = "".join(f"name{n} = 1\n" for n in range(150)) + "other = 1\noth"
    project, document = open_project("smile", text)

    def offered():
        found = document.suggestions(len(document.text.value))
        return [entry.label for entry in found if entry.kind == "variable"]

    assert offered() == ["other"]
    offset = text.index("other") + len("other")
    project.edit(document.path, offset, offset, "s")
    project.settle()
    assert offered() == ["others"]


def test_a_line_break_that_frees_a_bracket_from_an_unclosed_comment():
    project, document = open_project("smile", "f = |x| {\n  x /* a }\n  x\n}\n")
    offset = document.text.value.index(" }")
    project.edit(document.path, offset, offset, "\n   ")
    project.settle()
    assert codes(document) == ["unclosed-text", "unmatched-closer"]
    assert facts(document) == facts(analyse("smile", document.text.value))

import gc

import pytest

from fourfold_dialects.smile.semantics.program import Program
from fourfold_dialects.smile.syntax.grammar.blocks import Parser
from tests.smile.programs import LIBRARY, OBJECT_SNIPPETS, OBJECTS, PROGRAM, SNIPPETS
from tests.support.choices import by_profile
from tests.support.edits import check_random_edits, facts
from tests.support.projects import analyse, codes, open_project

FUNCTION = "var f{n} = |a| {{\n  var b = a + 1\n  [List.of b {n}]\n}}\n"
# The edits are in number 3 and number 30. A reparse of all on either side of one is far beyond 8 units.
NUMBERS = by_profile(quick=[*range(8), *range(26, 42)], deep=range(60))
FLAT = "".join(FUNCTION.format(n=n) for n in NUMBERS) + "1 later 2\n"
GIANT = "main = |p| {\n" + "".join(f"  {line}\n" for line in FLAT.splitlines()) + "}\n"

METHOD = "  m{n}: |self a| {{\n    self.size + a\n  }}\n  p{n}: {n}\n"
OBJECT = "Big = new {\n  size: 1\n" + "".join(METHOD.format(n=n) for n in NUMBERS) + "}\n"


def test_the_program_is_valid():
    assert codes(analyse("smile", PROGRAM, files={"lib.sm": LIBRARY})) == ["unused-name", "not-implemented"]


@pytest.mark.parametrize("large", [40, 4000])
def test_edits_equal_a_fresh_parse(large, monkeypatch):
    monkeypatch.setattr("fourfold_dialects.smile.ide.statement_cache.LARGE_UNIT", large)
    check_random_edits("smile", PROGRAM, SNIPPETS, seed=large, rounds=30, files={"lib.sm": LIBRARY})


def test_values_after_edits_equal_a_fresh_analysis():
    assert codes(analyse("smile", OBJECTS, files={"lib.sm": LIBRARY})) == []
    check_random_edits("smile", OBJECTS, OBJECT_SNIPPETS, rounds=30, files={"lib.sm": LIBRARY})


@pytest.mark.parametrize("anchor", ["[f29 b", "var b", "f30 = |a", "var f30"])
def test_an_edit_in_a_long_chain_of_calls_is_analysed_locally(monkeypatch, anchor):
    link = "var f{n} = |a| {{\n  var b = a + 1\n  [f{before} b]\n}}\n"
    text = "var f0 = |a| a\n" + "".join(link.format(n=n, before=n - 1) for n in range(1, 80)) + "[f79 1]\n"
    project, document = open_project("smile", text)
    offset, runs, run = text.index(anchor, text.index("var f30")) + len(anchor), [], Program.run
    with monkeypatch.context() as patch:
        patch.setattr(Program, "run", lambda *arguments: runs.append(1) or run(*arguments))
        project.edit(document.path, offset, offset, "x")
        project.settle()
    assert 0 < len(runs) < 60


def units_parsed(monkeypatch, text, anchor, inserted):
    """How many units an insertion after some text reparses."""
    project, document = open_project("smile", text)
    offset, parsed, finish = text.index(anchor) + len(anchor), [], Parser.finish_unit
    with monkeypatch.context() as patch:
        patch.setattr(Parser, "finish_unit", lambda *arguments: parsed.append(1) or finish(*arguments))
        project.edit(document.path, offset, offset, inserted)
        project.settle()
    assert facts(document, [offset]) == facts(analyse("smile", document.text.value), [offset])
    return len(parsed)


@pytest.mark.parametrize("text", [FLAT, GIANT], ids=["flat", "giant"])
@pytest.mark.parametrize(
    ("anchor", "inserted"),
    [("b 30", "1"), ("b 30", '"'), ("b 30]", " {"), ("b 30]", "\n  "), ("var f30", "x"), ("f30 = |a", "z")],
)
def test_a_keystroke_stays_local(monkeypatch, text, anchor, inserted):
    assert units_parsed(monkeypatch, text, anchor, inserted) <= 8


@pytest.mark.parametrize(
    ("anchor", "inserted"), [("m30", "x"), ("m30: |self", "x"), ("p30: 3", "1"), ("Big", "x")]
)
def test_an_edit_of_one_member_leaves_the_others(monkeypatch, anchor, inserted):
    assert units_parsed(monkeypatch, OBJECT, anchor, inserted) <= 8


def test_what_a_member_declares_holds_after_its_object():
    text = "o = new {\n  a: |x| x\n  b: 2\n}\nz = y\n"
    project, document = open_project("smile", text)
    offset = text.index("x\n")
    project.edit(document.path, offset, offset, "y = ")
    project.settle()
    assert codes(document) == []
    project.edit(document.path, offset, offset + 4, "")
    project.settle()
    assert codes(document) == ["unresolved-name"]


def test_a_new_declaration_reparses_only_what_mentions_it(monkeypatch):
    assert units_parsed(monkeypatch, FLAT, "b 3]\n}\n", "var later\n") <= 8
    assert units_parsed(monkeypatch, GIANT, "main = |p", " later") <= 8


def test_a_new_rule_reparses_the_rest_of_its_scope_alone(monkeypatch):
    assert units_parsed(monkeypatch, FLAT, "f30 = |a| {\n", "  #syntax EXPR: [b] => 1\n") <= 8
    assert units_parsed(monkeypatch, FLAT, "b 3]\n}\n", "#syntax EXPR: [b] => 1\n") > 2.5 * len(NUMBERS)


def test_closing_a_comment_far_below_its_opener():
    project, document = open_project("smile", "a = 1\n/* note\nb = 2\nc = 3\nd = b\n")
    assert codes(document) == ["unclosed-text"]
    offset = document.text.value.index("d = b")
    project.edit(document.path, offset, offset, "*/ ")
    project.settle()
    assert codes(document) == ["unresolved-name"]


def test_odd_indentation_is_no_fault_even_beside_an_unclosed_bracket():
    ragged = "f = || {\n1\n}\n"
    assert codes(analyse("smile", ragged)) == []
    document = analyse("smile", ragged + "g = || {\n  2\nh = 3\n")
    assert [(found.code, found.start) for found in document.diagnostics()] == [("unclosed-block", 20)]


def test_old_texts_do_not_wait_for_the_cycle_collector():
    project, document = open_project("smile", PROGRAM, files={"lib.sm": LIBRARY})
    offset = PROGRAM.index("[inner 3]")
    gc.collect()
    gc.disable()
    try:
        project.edit(document.path, offset, offset, " ")
        project.settle()
        document.explain(offset - 2)
        assert not any(isinstance(found, Parser) for found in gc.get_objects())
    finally:
        gc.enable()


def test_kept_colours_follow_a_variable_that_becomes_a_function():
    text = '#include "lib.sm"\nf = 1\n1\n2\n[f g]\n'
    project, document = open_project("smile", text, files={"lib.sm": "g = 1"})

    def kinds():
        return [token.kind for token in document.tokens(0, len(document.text.value))[-2:]]

    assert kinds() == ["variable", "variable"]
    project.edit(document.path, 22, 22, "|| ")
    project.settle()
    assert kinds() == ["function", "variable"]
    project.edit("lib.sm", 4, 4, "|| ")
    project.settle()
    assert kinds() == ["function", "function"]

from pathlib import Path

import pytest

from fourfold.ide.editing.formatting import format_text
from fourfold.ide.edits import apply
from tests.smile.programs import LIBRARY, PROGRAM
from tests.support.projects import analyse, at_cursor, codes

RULE = "#syntax STMT: [repeat [EXPR n] times [STMT body]] => `[List.of @n @body]\n"


def labels(text):
    document, offset = at_cursor("smile", text)
    return {suggestion.label: suggestion for suggestion in document.suggestions(offset)}


def signature(text):
    document, offset = at_cursor("smile", text)
    found = document.signatures(offset)[0]
    return found.label[slice(*found.parameters[found.active])]


def test_one_word_takes_the_colour_of_what_it_is_here():
    text = 'size 1 // a\nsize = |n| "x{n}"\n[size `size]\nList.size'
    tokens = analyse("smile", text).tokens(0, len(text))
    assert [t.kind for t in tokens if text[t.start : t.end] == "size"] == [
        "operator",
        "function",
        "function",
        "label",
        "property",
    ]
    shown = [(text[t.start : t.end], t.kind) for t in tokens]
    assert shown[2] == ("// a", "comment")
    assert shown[6:9] == [('"x{', "string"), ("n", "parameter"), ('}"', "string")]


def test_outline_and_regions():
    document = analyse("smile", PROGRAM, files={"lib.sm": LIBRARY})
    symbols = {symbol.name: symbol for symbol in document.outline()}
    assert symbols["outer"].detail == "|a b= rest...|"
    assert [child.name for child in symbols["outer"].children] == ["total", "unused", "inner"]
    assert [(child.name, child.kind) for child in symbols["thing"].children][1] == ("grow", "method")
    assert symbols["#tag"].kind == "syntax"
    starts = {(PROGRAM[r.start : r.start + 9], r.kind) for r in document.regions()}
    assert {("/* two\n  ", "comment"), ("{\n  size:", "block"), ("{\n  var t", "block")} <= starts


def test_completion_offers_what_is_in_force_at_the_cursor():
    found = labels(RULE + "early = 1\n{ var gone }\nf = |param| {\n  $0\n}\nlate = 2")
    assert {"early", "param", "f", "List", "while"} <= found.keys()
    assert not {"gone", "late"} & found.keys()
    assert found["repeat"].snippet == "repeat ${1:n} times ${2:body}"
    assert "repeat" not in labels("{ " + RULE + "}\n$0")
    assert labels(RULE + "repeat 3 $0")["times"].rank == 0
    assert labels("// no$0") == labels('"no$0"') == {}


def test_completion_of_members_and_operators():
    assert {"width", "height"} <= labels("box = new { width: 1 }\nbox.height = 2\nbox.$0").keys()
    assert "cons" in labels("List.$0")
    assert "cons" not in labels("String.$0")
    assert "double-up" in labels("Number.double-up = |n m| n * 2\n1 dou$0")
    assert "#tag" in labels("#loanword tag: #/a/ => 1\n#$0")


@pytest.mark.parametrize(
    ("text", "active"),
    [
        ("f = |a b| a\n[f $0", "a"),
        ("f = |a b| a\n[f 1 + 2 $0]", "b"),
        ("f = |a rest...| a\n[f 1 2 3 $0]", "rest..."),
        ("[List.cons 1 $0]", "tail"),
        ("Number.between = |n low high| n\n1 between 2, $0", "high"),
        (RULE + "repeat 1 times $0", "[STMT body]"),
    ],
)
def test_active_parameter(text, active):
    assert signature(text) == active


def test_hints_leave_out_an_argument_with_the_parameters_name():
    text = "f = |size step| size\nstep = 1\n[f 2 step]"
    assert [hint.label for hint in analyse("smile", text).hints(0, len(text))] == ["size:"]


def test_calls():
    text = "leaf = || 1\nList.twig = |self| [leaf]\nroot = || { [leaf]\ntwig null }\n[root]\n"
    document = analyse("smile", text)
    (leaf,), (root,) = document.routines(0), document.routines(text.rindex("root"))
    assert sorted(edge.routine.name for edge in document.callers(leaf)) == ["List.twig", "root"]
    assert [edge.routine.name for edge in document.callees(root)] == ["leaf", "List.twig"]
    assert [edge.routine.kind for edge in document.callers(root)] == ["module"]


def test_a_variable_in_a_template_is_a_use():
    text = "log = |x| x\n#syntax STMT: [say [EXPR x]] => `[log @x]\nlog = 1\n"
    document = analyse("smile", text)
    assert [use.role for use in document.uses(document.names(0, 0)[0])] == ["read", "write"]
    assert [bool(document.refuse_name(name)) for name in ("a-b?", "<+>", "a b", "if", "1a")] == [
        0,
        0,
        1,
        1,
        1,
    ]


@pytest.mark.parametrize(
    ("broken", "mended"),
    [
        ("count = 1\nx = cuont", "count = 1\nx = count"),
        ("f = || {\n  1\ng = 2\n", "f = || {\n  1\n}\ng = 2\n"),
        ("x = [List.of 1\n", "x = [List.of 1]\n"),
        ("if 1 { 2 }", "if 1 then { 2 }"),
        ("x = 1;", "x = 1"),
        ("#!smile\r\nx = stdout\r\n", '#!smile\r\n#include "stdio"\r\nx = stdout\r\n'),
    ],
)
def test_fixes(broken, mended):
    (finding,) = analyse("smile", broken).diagnostics()
    assert apply(broken, finding.fixes[0].edits) == mended


def test_a_partial_match_links_to_its_rule():
    (finding,) = analyse("smile", RULE + "repeat 3 { 1 }").diagnostics()
    assert finding.related[0].place == ("main.sm", 0, len(RULE) - 1)


def test_layout():
    messy = 'f = |x| {  \n// why\nif x then\n       """a  \n b"""\nelse [List.of\n x\n ]\n   }\n'
    tidy = 'f = |x| {\n  // why\n  if x then\n    """a  \n b"""\n  else [List.of\n    x\n  ]\n}\n'
    assert format_text(analyse("smile", messy), "  ") == tidy
    assert format_text(analyse("smile", tidy), "  ") == tidy
    assert analyse("smile", "f = (1").layout() is None


def test_the_examples_have_only_the_mistakes_that_they_mean_to():
    files = {
        path.name: path.read_text() for path in (Path(__file__).parents[2] / "examples/smile").glob("*.sm")
    }
    assert codes(analyse("smile", files.pop("mistakes.sm"))) == [
        "variable-read-as-operator",
        "unresolved-name",
        "variable-read-as-operator",
        "incomplete-syntax",
        "unresolved-name",
        "unknown-member",
        "invalid-operand",
        "not-callable",
    ]
    assert [codes(analyse("smile", text, files=files)) for text in files.values()] == [[], [], []]

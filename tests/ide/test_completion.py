"""Which suggestions are offered, in what order, and what they replace."""

import pytest

from fourfold.ide.editing.completion import MAX_COMPLETIONS, completions, without_placeholders
from fourfold.ide.fuzzy import mismatch
from tests.support.projects import at_cursor


def test_closer_matches_come_first():
    names = ["tot", "total", "Total", "subtotal", "the_other_thing", "isTooHot"]
    assert [mismatch("tot", name) for name in names] == [0, 1, 2, 3, 4, 4]
    assert [mismatch("tot", name) for name in ("to", "attention", "")] == [None] * 3


@pytest.mark.parametrize(
    ("dialect", "text", "label", "replaced"),
    [
        ("s2", "var total;\nprint(1+to$0", "total", "to"),
        ("s2", "s2.js$0", "json", "js"),
        ("whcl", "decl bean-count 1\necho $bean-c$0", "bean-count", "bean-c"),
        ("smile", "var bean-count = 1\n[bean-c$0", "bean-count", "bean-c"),
    ],
)
def test_the_word_being_typed_is_replaced(dialect, text, label, replaced):
    document, offset = at_cursor(dialect, text)
    suggestion, (start, end), _ = completions(document, offset)[0]
    assert (suggestion.label, document.text.value[start:end]) == (label, replaced)


def test_a_long_list_keeps_the_best():
    text = "".join(f"var a_name{number};\n" for number in range(300)) + "var name;\nnam$0"
    found = completions(*at_cursor("s2", text))
    assert found[0].suggestion.label == "name"
    assert len(found) <= MAX_COMPLETIONS


@pytest.mark.parametrize(
    ("snippet", "text"),
    [
        ("if(${1:test}){\n\t$0\n}", "if(test){\n\t\n}"),
        ("set {${1:a ${2:b}}} ${3}", "set {a b} "),
        (r"\$a \} \\ ${1|x,y|}", "$a } \\ x"),
    ],
)
def test_a_snippet_as_plain_text(snippet, text):
    assert without_placeholders(snippet) == text

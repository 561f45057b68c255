import sys

import pytest

from fourfold.hosts import MissingGrammarError, source
from fourfold.hosts.markdown import read_fences


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("# größe 😀\n```s2\na\n  b\n```", "a\n  b\n"),
        ("~~~S2 title=x\r\na\r\nb\r\n~~~\r\n", "a\r\nb\r\n"),
        ("```s2\ra\rb\r```\r", "a\rb\r"),
        ("1. item\n\n   ```s2\n   a\n\n     b\n   ```\n", "a\n\n  b\n"),
        ("- > ```s2\n  > é\n  >\n  > b\n  > ```\n", "é\n\nb\n"),
        ("````s2\n```\n````\n", "```\n"),
        ("```s2\nnever closed", "never closed"),
        ("- " * 3000 + "x\n```s2\na\n```", "a\n"),
        (">" * 3000 + "\n\n```s2\na\n```", "a\n"),
    ],
    ids=range(9),
)
def test_each_character_maps_to_itself(text, code):
    [fence] = read_fences(text)
    assert (fence.tag, fence.text) == ("s2", code)
    assert "".join(text[fence.to_file(offset)] for offset in range(len(code))) == code


def test_a_span_does_not_end_in_the_next_margin():
    text = "> ```s2\n> a\n> b\n> ```\n"
    [fence] = read_fences(text)
    assert text[slice(*fence.span_to_file(0, 2))] == "a\n"
    assert text[slice(*fence.span_to_file(0, 3))] == "a\n> b"


@pytest.mark.parametrize(
    "text", ["```\na\n```", "    ```s2\n    a\n    ```", "<!--\n```s2\na\n```\n-->", "```s2\n```"]
)
def test_no_fence(text):
    assert read_fences(text) == []


def test_a_missing_grammar_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "tree_sitter_markdown", None)
    source._parser.cache_clear()
    with pytest.raises(MissingGrammarError, match="`tree-sitter-markdown`"):
        read_fences("```s2\na\n```")

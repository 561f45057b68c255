"""The lexer reads several lines at a time, and where it cuts the text changes no token."""

from itertools import takewhile

import pytest

from fourfold_dialects.smile.syntax import lexer
from fourfold_dialects.smile.syntax.tokens import END

TEXT = 'a = 1..2  \r\n\n\t b += "x y" // note\n  größe-x /* one\n two */ 0x1F\n\n    [c.d == 1.5]  '


def tokens(text):
    stream = lexer.Lexer(text, len(text), []).tokens(0, True, 0)
    return [
        (token.text, token.start, token.end, token.first, token.indent)
        for token in takewhile(lambda token: token.kind is not END, stream)
    ]


def test_tokens_know_their_place_and_their_line():
    found = tokens(TEXT)
    assert all(TEXT[start:end] == text for text, start, end, _, _ in found)
    assert " ".join(token[0] for token in found) == 'a = 1 .. 2 b + = "x y" größe-x 0x1F [ c . d == 1.5 ]'
    starts = [(text, indent) for text, _, _, first, indent in found if first]
    assert starts == [("a", 0), ("b", 2), ("größe-x", 2), ("[", 4)]


@pytest.mark.parametrize(("long_line", "few_pieces"), [(1_000, 50), (0, 1), (3, 2)])
def test_the_size_of_a_batch_changes_no_token(monkeypatch, long_line, few_pieces):
    expected = tokens(TEXT)
    monkeypatch.setattr(lexer, "_LONG_LINE", long_line)
    monkeypatch.setattr(lexer, "_FEW_PIECES", few_pieces)
    for size in range(len(TEXT)):
        monkeypatch.setattr(lexer, "_MIN_BATCH", size)
        monkeypatch.setattr(lexer, "_MAX_BATCH", size)
        assert tokens(TEXT) == expected

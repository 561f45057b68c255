import random
import re

import pytest

from fourfold_dialects.core.text import Text


def starts(text):
    return [text.line_start(line) for line in range(text.line_count)]


def test_only_cr_and_lf_end_a_line():
    text = Text("a\fb\u2028c\x85d\r\ne\rf\n")
    assert [text.line(line) for line in range(text.line_count)] == ["a\fb\u2028c\x85d", "e", "f", ""]


@pytest.mark.parametrize(("encoding", "column"), [("utf-8", 6), ("utf-16", 3), ("utf-32", 2)])
def test_columns_count_code_units(encoding, column):
    text = Text("\né😀x")
    assert text.position(3, encoding) == (1, column)
    assert text.offset(1, column, encoding) == 3


def test_positions_outside_the_text_round_down():
    text = Text("a😀\r\nb")
    assert text.offset(0, 99) == 2
    assert text.offset(0, 2, "utf-16") == 1
    assert text.offset(7, 0) == 5


@pytest.mark.parametrize("seed", range(5))
def test_the_line_index_follows_edits(seed):
    chance = random.Random(seed)
    text = Text("a\nb")
    for _ in range(500):
        start = chance.randint(0, len(text.value))
        end = min(start + chance.randint(0, 3), len(text.value))
        text.replace(start, end, "".join(chance.choices("a\r\n", k=chance.randint(0, 3))))
        expected = [0, *(match.end() for match in re.finditer(r"\r\n?|\n", text.value))]
        assert starts(text) == expected
        offset = chance.randint(0, len(text.value))
        assert text.line_of(offset) == sum(start <= offset for start in expected) - 1

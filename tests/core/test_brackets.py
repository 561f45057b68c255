import random

import pytest

from fourfold_dialects.core.brackets import CLOSER_OF, NO_REPAIRS, Skeleton, repair
from fourfold_dialects.core.text import Text
from tests.support.choices import by_profile


def repaired(source):
    brackets = [offset for offset, character in enumerate(source) if character in "()[]{}"]
    return repair(Text(source), Skeleton(brackets, {}, {}, []))


def test_brackets_that_pair_up_are_left_alone_however_indented():
    assert repaired("a {\nb {\n      }\n   }") is NO_REPAIRS


@pytest.mark.parametrize(
    ("marked", "code"),
    [
        ("f {\n  if ^{\n    x\n  y\n}\n", "unclosed-block"),
        ("f {\n  g {\n    h ^{\n      x\n  }\n}\n", "unclosed-block"),
        ("f ^{\n  x\ng {\n  y\n}\n", "unclosed-block"),
        ("f {\n  g^(1, h(2);\n  y\n}\n", "unclosed-block"),
        ("f(g {\n  if (a &&\n      b) ^{\n    x\n});\n", "unclosed-block"),
        ("f {\n  if\n    x\n  ^}\n  y\n}\n", "unmatched-closer"),
        ("f(g {\n  x ^}\n  y\n});\n", "unmatched-closer"),
        ("f {\n  if\n    x\n  ^} else {\n    y\n  }\n}\n", "unmatched-closer"),
        ("f ^{\n  x\ng {\n     y\n   } {\n  z\n}\n", "unclosed-block"),
        ("f {\n}\n^}\n", "unmatched-closer"),
        ("f(1^];\ng(2);\n", "unmatched-closer"),
    ],
)
def test_indentation_tells_which_bracket_is_to_blame(marked, code):
    found = repaired(marked.replace("^", "")).diagnostics
    assert [(finding.start, finding.code) for finding in found] == [(marked.index("^"), code)]


def test_the_fix_puts_the_closer_where_the_indentation_ends():
    source = "f {\n  if {\n    x\n  y\n}\n"
    ((start, end, text),) = repaired(source).diagnostics[0].fixes[0].edits
    assert source[:start] + text + source[end:] == "f {\n  if {\n    x\n  }\n  y\n}\n"


def test_a_million_openers_give_one_finding():
    assert [finding.code for finding in repaired("(" * 1_000_000).diagnostics] == ["limit-exceeded"]


def test_any_text_nests_properly_once_repaired():
    chance = random.Random(0)
    for _ in range(by_profile(quick=750, deep=20_000)):
        pieces = [*"()[]{}{}x;", "\n", "\n  ", "\n    "]
        source = "".join(chance.choices(pieces, k=chance.randint(1, 40)))
        repairs, stack = repaired(source), []
        for offset, character in enumerate(source + " "):
            while stack and repairs.ends.get(stack[-1]) == offset:
                stack.pop()
            if character in CLOSER_OF:
                stack.append(offset)
            elif character in ")]}" and offset not in repairs.strays:
                opener = stack.pop()
                assert opener not in repairs.ends and CLOSER_OF[source[opener]] == character, source
        assert not stack, source

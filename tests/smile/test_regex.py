import random
import re

import pytest

from fourfold_dialects.core.regex.engine import Matcher
from fourfold_dialects.smile.syntax.regex_parser import read_regex, regex_error


def match(pattern, text, flags=""):
    return Matcher(read_regex(pattern, flags), text, len(text), lambda _: None).match(0)


@pytest.mark.parametrize(
    "pattern",
    [
        r"(a|ab)(c|bcd)?",
        r"(a*?)(b+)\b",
        r"(?:a{1,2}b?){2}",
        r"([^b]+)b\1",
        r"(?=ab)a(?<=a)b(?!c)",
        r"(?>a+)a|a++b",
        r"[a-c\d]*$",
    ],
)
def test_the_matcher_agrees_with_python(pattern):
    chance, matched = random.Random(pattern), 0
    for _ in range(400):
        text = "".join(chance.choices("aaabbcd 1", k=chance.randint(0, 6)))
        ours, theirs = match(pattern, text), re.match(pattern, text)
        groups = range(theirs.re.groups + 1) if theirs else ()
        assert (ours or {}) == {n: theirs.span(n) for n in groups if theirs[n] is not None}, text
        matched += bool(ours)
    assert matched


def test_flags_and_named_groups():
    assert match(r"(?<word> [a-z]+ ) - \k<word>", "AB-AB", "ix") == {0: (0, 5), 1: (0, 2)}
    assert match("a.b", "a\nb") is None
    assert match("a.b", "a\nb", "m") == {0: (0, 3)}


@pytest.mark.parametrize("pattern", ["(", "a)", "[a", "*a", "a{2,1}", "[z-a]", r"\2", "(?<1>a)", "(?Qa)"])
def test_invalid_patterns(pattern):
    assert regex_error(pattern, "").startswith("This regular expression")

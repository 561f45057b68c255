"""Literals' regular expressions match as `re` has them, in bounded work."""

import random
import re

import pytest

from fourfold_dialects.core.regex.python_syntax import Regex
from tests.skripty.vocabularies import expression, settings
from tests.support.projects import analyse, codes, open_project

SOURCES = [
    r"[0-9]+(\.[0-9]+)?",
    r"(a|ab)(1|b1)*",
    r"a+?b",
    r"(?i)a{2,3}(?-i:b)?",
    r"(?:a{1,2}?b?){2}",
    r"(\w+ ?)+\.",
    r"(?a:\w)+\b",
    r"(?<=a)b+(?!(1))",
    r"(?>(a)+)b|a*+1",
    r"(a|b)\1+",
    r"(a{0,90}){0,90}b",
    r"(a*)*b",
    r"(?x) a \. # comment",
    r"",
]


@pytest.mark.parametrize("source", SOURCES)
def test_a_match_ends_where_that_of_re_does(source):
    chance, ours, theirs = random.Random(5), Regex(source), re.compile(source)
    for _ in range(300):
        text, start = "".join(chance.choices("aaabbA1é. ", k=7)), chance.randrange(3)
        match = theirs.match(text, start)
        assert ours.end(text, start, lambda _: None) == (match.end() if match else start), text


def test_large_counts_are_matched_in_counted_steps():
    steps = []
    assert Regex("(a{0,90}){0,90}b").end("a" * 30, 0, steps.append) == 0
    assert 30 < len(steps) < 100_000


def test_an_ambiguous_expression_fails_without_trying_every_split():
    host = settings(expression("shout {0}", "words"), literal=[{"type": "words", "regex": "([a-z]+ ?)+!"}])
    assert codes(analyse("skripty", "shout " + "word " * 50 + "!", **host)) == []
    assert codes(analyse("skripty", "shout " + "word " * 50 + "?", **host)) == ["unmatched-line"]


@pytest.mark.parametrize(("source", "expected"), [("[[a]", []), ("(?a)(?u)a", ["invalid-pattern"])])
def test_what_python_says_of_an_expression_is_a_finding_or_nothing(source, expected, recwarn):
    project, _ = open_project("skripty", "", **settings(literal=[{"type": "letter", "regex": source}]))
    assert [fault.code for found in project.host_diagnostics().values() for fault in found] == expected
    assert not recwarn

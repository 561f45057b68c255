import random

import pytest

from fourfold_dialects.skripty.ide.hover import grouped
from fourfold_dialects.skripty.syntax.lines import MAX_LINE_LENGTH
from fourfold_dialects.skripty.syntax.matcher import Matcher
from fourfold_dialects.skripty.syntax.vocabulary.radix import RadixTree
from tests.skripty.vocabularies import NUMBER, PLUS, SAY, expression, settings
from tests.support.projects import analyse, codes, open_project


def matcher(code, *expressions, **others):
    found = Matcher(
        open_project("skripty", "", **settings(*expressions, **others))[1].model.script.vocabulary, code
    )
    found.parse()
    return found


def grouping(code, *expressions, **others):
    whole = matcher(code, *expressions, **others).whole("void")
    return whole and grouped(code, whole)


def test_radix_tree_agrees_with_a_plain_search():
    chance = random.Random(1)
    words = ["".join(chance.choices("ab ", k=chance.randint(1, 6))) for _ in range(120)]
    keys, tree = words[:60], RadixTree()
    for key in keys:
        tree.add(key, key)
    for word in words:
        assert tree.at("x" + word, 1) == sorted(key for key in keys if word.startswith(key))
        assert tree.starting_with(word) == sorted(key for key in keys if key.startswith(word))
        agreeing = (n for n in range(len(word) + 1) if any(key.startswith(word[:n]) for key in keys))
        assert tree.reach(word, 0) == max(agreeing)


def test_chains_nest_to_the_right():
    assert grouping('say "a" plus "b" plus "c"', SAY, PLUS) == 'say ("a" plus ("b" plus "c"))'


def test_chains_nest_to_the_left_where_types_demand_it():
    append = expression("{0} then {1}", "text variable", "text")
    assert grouping('say "a" then {b} then {c}', SAY, append) == 'say (("a" then {b}) then {c})'


def test_a_pattern_gives_only_its_longest_match():
    host = settings(PLUS, expression("store {0} plus {1} right away", "text variable"))
    assert not codes(analyse("skripty", 'store "a" plus {v} right away', **host))
    [finding] = analyse("skripty", 'store "a" plus "b" plus {v} right away', **host).diagnostics()
    assert finding.code == "unmatched-line"
    assert "longest match" in finding.message


def test_an_optional_input_is_left_out_by_the_pattern_and_not_by_the_script():
    short, long = expression("wave {0}", "text text?"), expression("bow {0} to {1}", "text text?")
    assert grouping('wave "a"', short, long)
    assert grouping('bow "a" to "b"', short, long)
    assert not grouping('bow "a"', short, long)


def test_patterns_may_share_their_first_literal():
    patterns = expression("give {0} to {1}", "text text"), expression("give {0}", "text")
    assert grouping('give "a"', *patterns)
    assert grouping('give "a" to "b"', *patterns)


def test_declared_literals():
    wait = expression("wait {0} ticks", "number")
    assert grouping("wait -20 ticks", wait, literal=[NUMBER])
    assert not grouping('wait "20" ticks', wait, literal=[NUMBER])
    assert not grouping("wait  ticks", wait, literal=[{"type": "number", "regex": r"\d*"}])


def test_a_title_is_never_an_input():
    patterns = expression("forever", returns="scope_entry"), expression("run {0}", "scope_entry/text")
    assert not grouping("run forever", *patterns)


def test_a_mismatch_names_the_input_that_refuses_and_not_an_outer_one():
    size = expression("{0} size", "text", "number")
    host = settings(size, expression("show {0}", "number"))
    [finding] = analyse("skripty", 'show "a" size size', **host).diagnostics()
    assert finding.message == 'Input `{0}` of `{0} size` takes `text`, but `"a" size` is of type `number`.'


@pytest.mark.parametrize("ending", ["", " oops"])
def test_steps_grow_linearly_with_an_ambiguous_chain(ending):
    lines = ["say " + " plus ".join(['"a"'] * count) + ending for count in (41, 81)]
    short, long = (matcher(line, SAY, PLUS).steps for line in lines)
    assert long <= 2 * short
    found = analyse("skripty", lines[0], **settings(SAY, PLUS)).diagnostics()
    assert [lines[0][finding.start : finding.end] for finding in found] == ending.split()


def test_steps_do_not_grow_with_the_vocabulary():
    others = [expression(f"say{number} {{0}}", "text") for number in range(500)]
    line = 'say "a" plus "b"'
    assert matcher(line, SAY, PLUS, *others).steps == matcher(line, SAY, PLUS).steps


def test_the_deepest_line_needs_no_deep_stack():
    text = "say " + "-" * (MAX_LINE_LENGTH - 7) + '"a"'
    document = analyse("skripty", text, **settings(SAY, expression("-{0}", "text", "text")))
    assert not codes(document)
    assert document.explain(len(text) - 1)
    assert len(document.tokens(0, len(text))) == MAX_LINE_LENGTH - 5


@pytest.mark.parametrize(
    "line", ["{" * 1_000_000, "print " + " is ".join(['"a"'] * 100_000)], ids=["{", "is"]
)
def test_a_longer_line_gets_one_finding_that_names_the_limit(line):
    [finding] = analyse("skripty", line + "\ncrash\n").diagnostics()
    assert finding.code == "limit-exceeded"
    assert "10,000 characters" in finding.message


def test_a_line_with_too_many_readings_gets_one_finding(monkeypatch):
    monkeypatch.setattr("fourfold_dialects.skripty.syntax.matcher.MAX_STEPS", 50)
    text = "say " + " plus ".join(['"a"'] * 40)
    assert codes(analyse("skripty", text, **settings(SAY, PLUS))) == ["limit-exceeded"]


@pytest.mark.parametrize(
    ("line", "marked", "words"),
    [
        ('if "a" is "b": crash', ":", "Put what follows on the next line"),
        ('if "a" is "b" then', "then", "expects `:` after it, not `then`"),
        ('"a" is "b" today', "today", "a value of type `boolean`, and no statement goes on"),
        ('set {a} to "b" now:\n  crash', "now", "is a statement, and no title goes on from it with `now`"),
        ('print "a";', ";", 'Did you mean `print "a"`?'),
        ("// a note", "//", "comments start with `#`"),
    ],
)
def test_a_failure_is_not_blamed_on_a_part_that_was_understood(line, marked, words):
    [finding] = analyse("skripty", line).diagnostics()
    assert line[finding.start : finding.end] == marked
    assert words in finding.message

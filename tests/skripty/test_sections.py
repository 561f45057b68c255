import pytest

from tests.skripty.vocabularies import SAY, expression, settings
from tests.support.projects import analyse, codes

IF = 'if "a" is "b":'


def faults(*lines):
    document = analyse("skripty", "\n".join(lines))
    return [(document.text.line_of(found.start) + 1, found.code) for found in sorted(document.diagnostics())]


@pytest.mark.parametrize(
    "lines",
    [
        ("  crash", "  crash"),
        ("\ufeff  crash", "  crash"),
        (IF, "\tcrash", IF, "   crash"),
        (IF, "\tcrash", " crash"),  # under an unindented title Skripty compares only the counts
        (IF, "", "# aside", "        # aside", "  crash", "  ", "crash"),
        (IF, " " + IF, "      crash", " crash"),
        ("#!/usr/bin/env skripty", "crash \u2028\x0c", 'print "\u2028 \x0c 😀" # \x85 prnt'),
    ],
)
def test_accepted(lines):
    assert faults(*lines) == []


@pytest.mark.parametrize(
    ("lines", "line", "code"),
    [
        (("crash", "  crash", "  crash", "crash"), 2, "uneven-indentation"),
        (("  crash", "crash", "crash"), 2, "uneven-indentation"),
        ((IF, "    crash", "   crash", "    crash"), 3, "uneven-indentation"),
        ((IF, "   crash", "    crash", "    crash"), 3, "uneven-indentation"),
        ((IF, "    crash", "   " + IF, "        crash", "    crash"), 3, "uneven-indentation"),
        ((IF, "    " + IF, "        crash", "      crash", "    crash"), 4, "uneven-indentation"),
        ((IF, "    crash", "\tcrash", "    crash"), 3, "mixed-indentation"),
        ((IF, "\t crash", "\tcrash"), 2, "mixed-indentation"),
        ((IF, "  \tcrash", "\tcrash"), 2, "mixed-indentation"),
        ((IF, "\tcrash", "  \t" + IF, "\t\tcrash", "\tcrash"), 3, "mixed-indentation"),
        ((IF, "\t" + IF, "    crash", "    crash", "\tcrash"), 3, "mixed-indentation"),
        ((IF, "    " + IF, "\t\tcrash", "\t\tcrash", "    crash"), 3, "mixed-indentation"),
        (("crash", " \t", "crash"), 2, "mixed-indentation"),
        ((IF, "crash", "    crash"), 1, "empty-block"),
        ((IF, "  " + IF, "", "# aside"), 2, "empty-block"),
        ((IF[:-1], "  crash", "  crash"), 1, "missing-colon"),
    ],
)
def test_one_mistake_gives_one_finding(lines, line, code):
    assert faults(*lines) == [(line, code)]


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
def test_line_breaks(line_break):
    document = analyse("skripty", line_break.join([IF, "  crash", "  crash now", ""]))
    assert [document.text.position(found.start) for found in document.diagnostics()] == [(2, 8)]


def test_blocks_fold_to_their_last_line_of_code():
    document = analyse("skripty", "\n".join([IF, "  " + IF, "    crash", "# aside", "  crash", "", "crash"]))
    folds = [(region.kind, *map(document.text.line_of, region[:2])) for region in document.regions()]
    assert folds == [("block", 0, 4), ("block", 1, 2), ("comment", 3, 3)]


def test_blocks_nest_to_any_depth():
    document = analyse(
        "skripty", "".join(" " * depth + IF + "\n" for depth in range(1200)) + " " * 1200 + "crash"
    )
    assert not codes(document)
    assert len(document.regions()) == 1200
    assert len(document.outline()) == 1


def test_a_mistyped_title_of_the_host_is_not_taken_for_minecraft():
    host = settings(SAY, expression("on join", returns="scope_entry"))
    assert codes(analyse("skripty", 'on jion:\n  sya "a"', **host)) == ["unmatched-line"] * 2
    assert codes(analyse("skripty", 'on start:\n  print "a"')) == ["unmatched-line"]
    text = "crash\non join:\n  kick player\n  ban player"
    assert codes(analyse("skripty", text, settings={"simpleskript": True})) == ["unmatched-line"] * 3


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ('test "sums":\n\tset {_a} to "1"\n\tassert {_a} is 1\n\tdelete {_a}\n', ["no-vocabulary"]),
        ("language: english\nverbosity: normal\n  databases:\n", ["no-vocabulary"]),
        ('prnt "a"\nset {a} to 1\nprint 2\n', ["unmatched-line"] * 3),
        ('print "a"\nwave\nprint "b"\nbow\nsing\n', ["unmatched-line"] * 3),
    ],
)
def test_a_file_that_is_not_simpleskript_gets_one_notice(text, found):
    assert codes(analyse("skripty", text)) == found

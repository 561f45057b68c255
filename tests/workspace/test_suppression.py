"""Suppression comments."""

import random
import re

import pytest

from fourfold.workspace import Workspace
from fourfold.workspace.checks.suppression import suppression_edit
from fourfold.workspace.files.match_index import MatchIndex
from tests.workspace.folder import fail

IGNORE = "fourfold: ignore[unresolved-name]"


def opened(text, dialect="s2"):
    workspace = Workspace(on_bug=fail)
    workspace.open("untitled:1", text, dialect)
    return workspace


def found(text, dialect="s2"):
    workspace = opened(text, dialect)
    lines = workspace.text("untitled:1")
    return [(lines.line_of(each.start) + 1, each.code) for each in workspace.findings("untitled:1")]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"print(a); // {IGNORE}\nprint(b);\n", [(2, "unresolved-name")]),
        (f"// {IGNORE} the host has it\r\nprint(a);\r\nprint(b);\r\n", [(3, "unresolved-name")]),
        (f"/* {IGNORE} */ print(a);\nprint(b);\n", [(2, "unresolved-name")]),
        (f"/* {IGNORE}\n   because */\nprint(a);\n", []),
        (f"// {IGNORE}\n// fourfold: ignore[unused-name]\nscope {{ var n = a }};\n", []),
        ("scope { var n = a }; //fourfold:ignore[ unused-name,unresolved-name ]", []),
        ("print(a);\nprint(b);\n// fourfold: ignore-file[unresolved-name]\n", []),
        (f"print(a, '// {IGNORE}');\n", [(1, "unresolved-name")]),
        (f"// {IGNORE}\n\nprint(a);\n", [(1, "unused-suppression"), (3, "unresolved-name")]),
        ("print(a); // fourfold: ignore\n", [(1, "unresolved-name"), (1, "unused-suppression")]),
        ("print(1); // fourfold: ignore[unused-name, unused-suppression]\n", []),
        ("// fourfold: ignores nothing\n", []),
    ],
)
def test_what_a_comment_silences(text, expected):
    assert found(text) == expected


def test_a_misspelt_code_gets_the_nearest():
    (finding,) = opened("// fourfold: ignore[unresolved-nmae]\n").findings("untitled:1")
    assert "Did you mean `unresolved-name`?" in finding.message


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("s2", "if(1){\r\n\tprint(a);\r\n}\r\n"),
        ("s2", f"// {IGNORE}\nscope {{ var n = a }};\n"),
        ("whcl", "if {1} {\n  echo $a\n}\n"),
        ("skripty", 'if "a" is "b":\n    prnt "x"\n'),
        ("smile", "var x = 1\nx = nowhere\n"),
    ],
)
def test_the_editors_edit_silences_a_finding_in_each_dialect(dialect, text):
    workspace = opened(text, dialect)
    (finding,) = workspace.findings("untitled:1")
    dialect, _, document = workspace.script("untitled:1")
    workspace.edit("untitled:1", *suppression_edit(document, dialect, finding))
    assert workspace.findings("untitled:1") == []
    assert ("\r\n" in text) == ("]\r\n" in document.text.value)


def test_sightings_equal_a_fresh_search_after_any_edits():
    chance, pattern, text = random.Random(1), re.compile(r"abc|\r(?!\n)"), ""
    matches = MatchIndex(pattern, 3, text)
    for _ in range(3000):
        start = chance.randint(0, len(text))
        end = min(len(text), start + chance.choice([0, 0, 1, 2, 7]))
        inserted = "".join(chance.choices(["a", "b", "c", "abc", "\r", "\n"], k=chance.randrange(3)))
        text = text[:start] + inserted + text[end:]
        matches.edited(start, end, text)
        assert list(matches) == [match.start() for match in pattern.finditer(text)]


def test_a_keystroke_reads_no_comment_again_until_it_stops_silencing(monkeypatch):
    workspace = opened(f"print(1);\nprint(a); // {IGNORE}\nprint(b); // {IGNORE}\nprint(2);\n")
    assert workspace.findings("untitled:1") == []
    document = workspace.document("untitled:1")
    workspace.edit("untitled:1", 6, 7, "12")
    with monkeypatch.context() as patched:
        patched.setattr(type(document), "tokens", None)
        assert workspace.findings("untitled:1") == []
    end = document.text.line_start(3)
    workspace.edit("untitled:1", end, end, "EOF;\n")
    workspace.edit("untitled:1", 0, 0, "<<<EOF\n")
    assert workspace.findings("untitled:1") == []


@pytest.mark.parametrize(
    "piece", [f"x, // {IGNORE}\n", f"x, /* {IGNORE} */ ", f"'{IGNORE}',{' ' * 600}\n", "x\xa0y,\n"]
)
def test_the_dialect_is_not_asked_for_tokens_once_a_mark(piece, monkeypatch):
    workspace = opened(f"print([{piece * 200} 1]);")
    kind, questions = type(workspace.document("untitled:1")), []
    tokens = kind.tokens
    monkeypatch.setattr(kind, "tokens", lambda *arguments: questions.append(1) or tokens(*arguments))
    codes = [finding.code for finding in workspace.findings("untitled:1")]
    assert ("confusable-character" in codes) if "\xa0" in piece else not codes
    assert 1 <= len(questions) <= 16


def test_a_comment_far_behind_code_does_not_stand_alone():
    assert found(f"print(x);{' ' * 5000}// {IGNORE}\nprint(y);\n") == [(2, "unresolved-name")]

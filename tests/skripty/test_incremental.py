import pytest

from fourfold_dialects.skripty.semantics import reparse
from tests.skripty.vocabularies import NUMBER, PLUS, SAY, expression, settings
from tests.support.edits import check_random_edits
from tests.support.projects import open_project

TEXT = """# A greeting.
set {who} to "world"
if {who} is runner state: # why
    print {who} is current time

    if "a" is {other}:
        set {other} to {who}
        crash
    print "größe 😀"
print {whom}
"""
SNIPPETS = [
    *' \t\n\r:#"{}\\x\ufeff',
    *(
        "\r\n",
        "    ",
        "\n    ",
        " is ",
        "{who}",
        'if "a" is "b":\n',
        "on join:\n",
        "options:\n",
        "set {whom} to ",
    ),
]


@pytest.mark.parametrize(
    "text", [TEXT, "\ufeff" + TEXT, TEXT.replace("\n", "\r\n")], ids=["lf", "bom", "crlf"]
)
def test_edits_equal_a_fresh_parse(text):
    check_random_edits("skripty", text, SNIPPETS, seed=len(text), rounds=60)


def test_edits_with_a_vocabulary_of_the_project():
    host = settings(SAY, PLUS, expression("repeat {0} times", "number", "scope_entry"), literal=[NUMBER])
    text = 'repeat 3 times:\n\tsay "a" plus {b} plus "c"\n\trepeat 10 times:\n\t\tsay "d"\n'
    check_random_edits("skripty", text, [*SNIPPETS, " plus ", "7"], rounds=60, **host)


def test_a_typed_letter_rereads_one_line_inside_a_giant_block(monkeypatch):
    text = 'if "a" is "b":\n' + '    print "a"\n' * 500
    project, document = open_project("skripty", text)
    before, placed, advance = list(document.model.script.lines), [], reparse.advance
    monkeypatch.setattr(reparse, "advance", lambda *arguments: placed.append(1) or advance(*arguments))
    offset = text.index('"a"', len(text) // 2) + 1
    project.edit(document.path, offset, offset, "x")
    assert sum(old is not new for old, new in zip(before, document.model.script.lines, strict=True)) == 1
    assert len(placed) == 2

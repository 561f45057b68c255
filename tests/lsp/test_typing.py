"""Findings while code is being typed."""

import pytest

from fourfold.lsp.typing_filter import TypingFilter
from fourfold_dialects.core.diagnostics import Edit
from tests.lsp.client import RICH, Client
from tests.support.projects import open_project

PROGRAMS = {
    "s2": 'const greet = proc(name){\n  const text = "hi " + name;\n  if(name){\n    print(text);\n  }\n};\n'
    'greet("you");\n',
    "whcl": 'proc greet {name} {\n  decl text [concat "hi " $name]\n  if {$name} {\n    echo $text\n  }\n}\n'
    "greet you\n",
    "smile": "double = |n| {\n  var twice = n * 2\n  twice\n}\nfour = [double 2]\n",
    "skripty": 'set {who} to "you"\nif {who} is "you":\n  print {who}\n',
}


class Typist:
    def __init__(self, dialect, text=""):
        self.project, self.document = open_project(dialect, text)
        self.filter = TypingFilter()
        self.shown()

    def edit(self, start, end, inserted):
        self.project.edit(self.document.path, start, end, inserted)
        self.project.settle()
        self.filter.edited(self.document.path, Edit(start, end, inserted))
        return self.shown()

    def type(self, keys, at=None):
        """The codes that are shown after each key."""
        at = len(self.document.text.value) if at is None else at
        return [self.edit(offset, offset, key) for offset, key in enumerate(keys, at)]

    def shown(self):
        document = self.document
        return [
            each.code for each in self.filter.visible(document.path, document.diagnostics(), document.text)
        ]


@pytest.mark.parametrize("dialect", PROGRAMS)
def test_a_correct_program_is_typed_without_a_finding(dialect):
    assert not any(Typist(dialect).type(PROGRAMS[dialect]))


def test_a_pause_shows_what_was_held():
    typist = Typist("s2")
    assert not any(typist.type("print(totl);"))
    typist.filter.paused()
    assert typist.shown() == ["unresolved-name"]


def test_the_next_statement_shows_what_was_held():
    assert Typist("s2").type("print(totl);\np")[-2:] == [[], ["unresolved-name"]]


def test_an_edit_higher_up_shows_what_was_held():
    typist = Typist("s2", "print(1);\n")
    typist.type("print(totl);")
    assert typist.type("0", at=7) == [["unresolved-name"]]


def test_an_old_finding_stays_while_text_is_typed_before_it():
    typist = Typist("s2", "\nprint(totl);\n")
    assert all(shown in ([], ["unresolved-name"]) for shown in typist.type('print("a");', at=0))
    assert typist.shown() == ["unresolved-name"]


def test_a_finding_goes_at_once():
    typist = Typist("s2", "const total = 1;\nprint(totl);\n")
    assert typist.shown() == ["unresolved-name"]
    assert typist.type("a", at=26) == [[]]


def test_what_follows_from_a_key_on_other_lines_is_held():
    typist = Typist("s2", "const total = 1;\nprint(total);\n")
    assert typist.type("s", at=11) == [[]]


def test_a_paste_is_checked_at_once():
    assert Typist("s2").edit(0, 0, "print(1);\n" * 20 + "print(totl);\n") == ["unresolved-name"]


async def test_the_server_holds_a_finding_only_for_a_client_that_asks():
    async with Client() as client:
        await client.initialize(initializationOptions={"typingDelay": 60_000})
        uri = client.open("untitled:1", "", "s2")
        await client.findings(uri)
        client.edit(uri, 0, 0, "print(x);")
        assert await client.findings(uri) == []
        client.notify("workspace/didChangeConfiguration", {"settings": {"fourfold": {"typingDelay": 1}}})
        await client.codes_become(uri, ["unresolved-name"])
        client.notify("workspace/didChangeConfiguration", {"settings": {"fourfold": {"typingDelay": 0}}})
        client.edit(uri, 0, 0, "print(y);")
        assert len(await client.findings(uri)) == 2


async def test_a_client_that_pulls_is_told_to_pull_again_after_the_pause():
    pulling = {
        "textDocument": {**RICH["textDocument"], "diagnostic": {}},
        "workspace": {"diagnostics": {"refreshSupport": True}},
    }
    async with Client() as client:
        await client.initialize(capabilities=pulling, initializationOptions={"typingDelay": 60_000})
        uri = client.open("untitled:1", "", "s2")
        await client.ask("diagnostic", uri)
        client.edit(uri, 0, 0, "print(x);")
        held = await client.ask("diagnostic", uri)
        assert held["items"] == []
        client.notify("workspace/didChangeConfiguration", {"settings": {"typingDelay": 1}})
        await client.until(lambda: client.sent("workspace/diagnostic/refresh"))
        released = await client.ask("diagnostic", uri, previousResultId=held["resultId"])
        assert [item["code"] for item in released["items"]] == ["unresolved-name"]

"""A bug in a dialect costs one file, and no text."""

import pytest

from fourfold_dialects.core.text import Text
from fourfold_dialects.cwal.project import CwalProject
from tests.workspace.folder import Folder

FILES = {"a.s2": "print(x);\n", "bad.s2": "// boom\n", "c.s2": "print(1);\n"}


def break_method(monkeypatch, owner, name, is_struck):
    real = getattr(owner, name)

    def broken(self, *arguments):
        result = real(self, *arguments)
        if is_struck(self):
            raise KeyError("boom")
        return result

    monkeypatch.setattr(owner, name, broken)


def holds_boom(project):
    return any("boom" in document.text.value for document in project.documents.values())


@pytest.mark.parametrize("method", ["open", "settle"])
def test_the_other_files_are_still_checked(tmp_path, monkeypatch, method):
    break_method(monkeypatch, CwalProject, method, holds_boom)
    bugs = []
    folder = Folder(tmp_path, FILES, on_bug=lambda path, error: bugs.append(error))
    assert [folder.codes(name) for name in FILES] == [["unresolved-name"], ["internal-error"], []]
    assert "KeyError: 'boom'" in folder.workspace.findings(folder / "bad.s2")[0].message
    assert len(bugs) == 1
    folder.open("bad.s2")
    folder.replace("bad.s2", "// boom", "print(y);")
    assert folder.codes("bad.s2") == ["unresolved-name"]


def test_a_failure_in_the_findings_is_one_finding(tmp_path, monkeypatch):
    folder = Folder(tmp_path, FILES, on_bug=None)
    document_type = type(folder.workspace.document(folder / "a.s2"))
    break_method(monkeypatch, document_type, "diagnostics", lambda document: "boom" in document.text.value)
    assert [folder.codes(name) for name in FILES] == [["unresolved-name"], ["internal-error"], []]


@pytest.mark.parametrize("damage", [lambda text: None, lambda text: Text.replace(text, 0, 3, "")])
def test_an_edit_that_fails_halfway_loses_no_text(tmp_path, monkeypatch, damage):
    def edit(self, path, *_):
        damage(self.documents[path].text)
        raise IndexError

    folder = Folder(tmp_path, FILES, on_bug=None)
    folder.open("a.s2")
    monkeypatch.setattr(CwalProject, "edit", edit)
    folder.replace("a.s2", "x", "1")
    assert folder.workspace.text(folder / "a.s2").value == "print(1);\n"
    assert folder.codes("a.s2") == []


def test_lack_of_memory_is_not_called_a_bug(tmp_path, monkeypatch):
    def is_struck(project):
        if holds_boom(project):
            raise MemoryError

    break_method(monkeypatch, CwalProject, "open", is_struck)
    folder = Folder(tmp_path, FILES, on_bug=None)
    assert [folder.codes(name) for name in FILES] == [["unresolved-name"], ["internal-error"], []]
    assert "ran out of memory" in folder.workspace.findings(folder / "bad.s2")[0].message

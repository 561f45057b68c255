"""Rename: the whole group that lookup ties together, tried on a scratch project before it is offered."""

import os
from bisect import bisect_right
from collections.abc import Iterable
from itertools import accumulate

from fourfold.ide.edits import apply
from fourfold.ide.references import names_at
from fourfold.ide.script import Script, connected
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Place, quoted
from fourfold_dialects.core.dialect import Project
from fourfold_dialects.core.facts import Name

Bindings = dict[Place, frozenset[Place]]


class Refusal(Exception):
    """Why a rename cannot be made, in words for the user."""


def prepare(script: Script, offset: int) -> Name | None:
    """The name that a rename here would change."""
    asked = names_at(script.document, offset)
    if not asked:
        return None
    declarations = [found.place for name in asked for found in script.document.bindings(name)]
    # One with no text is the language's own, as `argv` is in a function.
    if not any(place.start < place.end for place in declarations):
        raise Refusal(f"{quoted(asked[0].text)} is not declared in a script, so it cannot be renamed.")
    return asked[0]


def rename(script: Script, offset: int, new_name: str) -> dict[str, list[Edit]]:
    """The edits to each file."""
    asked = prepare(script, offset)
    if asked is None:
        raise Refusal("There is no name to rename here.")
    if new_name == asked.text:
        return {}
    if reason := script.document.refuse_name(new_name):
        raise Refusal(reason)
    change = _Change(group(script.project, asked), new_name)
    _verify(script, change, asked.text)
    return change.edits


def group(project: Project, first: Name) -> set[Name]:
    """All that must share a name: a declaration's uses, a use's declarations, and so on."""
    members, pending = {first}, [first]
    while pending:
        name = pending.pop()
        path, start, end = name.place
        document = project.documents.get(path)
        if document is None:
            where = os.path.basename(path)
            raise Refusal(f"{quoted(name.text)} is declared in {where}, which is not a script.")
        if start == end:
            raise Refusal(f"{quoted(name.text)} can also mean a name that the language itself declares.")
        tied = {other for other in document.names(start, end) if other.place == name.place}
        tied.update(document.uses(name) if name.role == "declaration" else document.bindings(name))
        pending.extend(tied - members)
        members |= tied
    return members


class _Change:
    """A rename's edits, and where they leave each place."""

    def __init__(self, names: Iterable[Name], new_name: str) -> None:
        self.new_name = new_name
        self.renamed: dict[Place, Name] = {}
        for name in sorted(names, key=lambda name: (name.place, name.before, name.after)):
            self.renamed[name.place] = name
        self.edits: dict[str, list[Edit]] = {}
        for (path, start, end), name in self.renamed.items():
            self.edits.setdefault(path, []).append(Edit(start, end, name.before + new_name + name.after))
        self._growth = {
            path: [0, *accumulate(len(edit.text) - (edit.end - edit.start) for edit in edits)]
            for path, edits in self.edits.items()
        }

    def moved(self, place: Place) -> Place:
        path, start, end = place
        if path not in self.edits:
            return place
        shift = self._growth[path][bisect_right(self.edits[path], start, key=lambda edit: edit.end)]
        if name := self.renamed.get(place):
            start += len(name.before)
            end = start + len(self.new_name)
        return Place(path, start + shift, end + shift)


def _verify(script: Script, change: _Change, old_name: str) -> None:
    """Refuses unless every use means afterwards what it means now, and no new finding appears."""
    project = script.project
    paths = sorted(connected(project, script.document.path) | change.edits.keys())
    scratch = script.dialect.project(project.host)
    for path in paths:
        document = project.documents[path]
        scratch.open(path, apply(document.text.value, change.edits.get(path, ())), document.fragment)
    scratch.settle()

    def refusal(problem: str, where: Project, place: Place) -> Refusal:
        line = f"line {where.documents[place.path].text.line_of(place.start) + 1}"
        if place.path != script.document.path:
            line = f"{os.path.basename(place.path)} {line}"
        return Refusal(f"Cannot rename {quoted(old_name)} to {quoted(change.new_name)}: {problem % line}")

    spellings = {old_name, change.new_name}
    before, after = _bindings(project, paths, spellings), _bindings(scratch, paths, spellings)
    new = quoted(change.new_name).replace("%", "%%")
    for place, declarations in before.items():
        meant = after.pop(change.moved(place), None)
        if meant == frozenset(map(change.moved, declarations)):
            continue
        if meant is None:
            raise refusal("the name at %s would no longer be read as one.", project, place)
        if place in change.renamed:
            raise refusal(f"the use at %s would be captured by another {new}.", project, place)
        raise refusal(f"it would capture the {new} that is used at %s.", project, place)
    for place, declarations in after.items():
        if declarations - {place}:
            raise refusal(f"the word {new} at %s would become a use of it.", scratch, place)
    for path in paths:
        if finding := _new_finding(project, scratch, path):
            message = finding.message.replace("%", "%%")
            raise refusal(
                f"%s would get a new {finding.severity}. {message}", scratch, Place(path, *finding[:2])
            )


def _bindings(project: Project, paths: Iterable[str], spellings: set[str]) -> Bindings:
    """What each place with one of these spellings means. No other can change its meaning."""
    found: Bindings = {}
    for path in paths:
        document = project.documents[path]
        text = document.text.value
        if not any(spelling in text for spelling in spellings):
            continue
        for name in document.names(0, len(text)):
            if name.text in spellings:
                declarations = frozenset(declaration.place for declaration in document.bindings(name))
                found[name.place] = found.get(name.place, frozenset()) | declarations
    return found


def _new_finding(project: Project, scratch: Project, path: str) -> Diagnostic | None:
    """A rename keeps every line where it is, so findings are matched by their code and line."""
    old, new = project.documents[path], scratch.documents[path]
    known = {(finding.code, old.text.line_of(finding.start)) for finding in old.diagnostics()}
    for finding in sorted(new.diagnostics()):
        if finding.severity != "hint" and (finding.code, new.text.line_of(finding.start)) not in known:
            return finding
    return None

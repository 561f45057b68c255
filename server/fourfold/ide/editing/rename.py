"""Rename: the whole group that lookup ties together, tried on a scratch project before it is offered."""

import os
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from itertools import accumulate
from typing import NamedTuple

from fourfold.ide.edits import apply
from fourfold.ide.navigation.references import occurrences_at
from fourfold.ide.script import Script, connected
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Place, Severity, quoted
from fourfold_dialects.core.dialect import Project
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Name

Bindings = dict[Place, frozenset[Place]]


class Refusal(Exception):
    """Why a rename cannot be made, in words for the user."""


class _Group(NamedTuple):
    asked: Name
    variables: set[Name]
    members: set[Name]


def prepare(script: Script, offset: int) -> Name | None:
    """The name that a rename here would change."""
    found = _renamed_together(script, offset)
    return found.asked if found else None


def rename(script: Script, offset: int, new_name: str) -> dict[str, list[Edit]]:
    """The edits to each file."""
    found = _renamed_together(script, offset)
    if found is None:
        raise Refusal("There is no name to rename here.")
    asked, document = found.asked, script.document
    if new_name == asked.text:
        return {}
    if found.variables and (reason := document.refuse_name(new_name)):
        raise Refusal(reason)
    for name in sorted(found.variables):
        if reason := script.project.documents[name.place.path].refuse_new_name(name, new_name):
            raise Refusal(reason)
    if found.members:
        member = asked if asked in found.members else min(found.members)
        if reason := _home(script.project.documents, member).refuse_member_name(member, new_name):
            raise Refusal(reason)
    change = _Change(found.variables | found.members, new_name)
    _verify(script, change, found)
    return change.edits


def _renamed_together(script: Script, offset: int) -> _Group | None:
    """On a shorthand such as `{x}`, which is both a variable and a member, it is the variable."""
    document, documents = script.document, script.project.documents
    variables, members = occurrences_at(document, offset)
    if not (variables or members):
        return None
    asked = (variables or members)[0]
    # The dialect's reason says more than the general ones below.
    if reason := document.refuse_rename(asked):
        raise Refusal(reason)
    if variables:
        declarations = [found for name in variables for found in document.bindings(name)]
    else:
        declarations = [name for name in document.member_references(asked) if name.role != "read"]
    # One with no text is the language's own, as `argv` is in a function.
    if not any(name.place.start < name.place.end for name in declarations):
        raise Refusal(f"{quoted(asked.text)} is not declared in a script, so it cannot be renamed.")
    found = _joined(script.project, asked, is_member=not variables)
    for name in sorted((found.variables | found.members) - {asked}):
        if reason := _home(documents, name).refuse_rename(name):
            raise Refusal(reason)
    return found


def _joined(project: Project, asked: Name, is_member: bool) -> _Group:
    """Where one word declares both a variable and a member, both are renamed."""
    found = _Group(asked, set(), set())
    pending = [(asked, is_member)]
    while pending:
        name, is_member = pending.pop()
        known = found.members if is_member else found.variables
        if name in known:
            continue
        document = _home(project.documents, name)
        tied = set(document.member_references(name)) if is_member else group(project, name)
        known |= tied
        for each in tied:
            if each.role == "declaration" and not (each.before or each.after):
                home, (_, start, end) = _home(project.documents, each), each.place
                twins = home.names(start, end) if is_member else home.members(start, end)
                if each in twins:
                    pending.append((each, not is_member))
    return found


def _home(documents: Mapping[str, Document], name: Name) -> Document:
    path, start, end = name.place
    if path not in documents:
        raise Refusal(f"{quoted(name.text)} is declared in {os.path.basename(path)}, which is not a script.")
    if start == end:
        raise Refusal(f"{quoted(name.text)} can also mean a name that the language itself declares.")
    return documents[path]


def group(project: Project, first: Name) -> set[Name]:
    """All that must share a name: a declaration's uses, a use's declarations, and so on."""
    members, pending = {first}, [first]
    while pending:
        name = pending.pop()
        document, (_, start, end) = _home(project.documents, name), name.place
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

    def moved_variable(self, place: Place) -> Place:
        """Where a variable is after the rename of a member. `{x}` has then become `{new: x}`."""
        moved, shorthand = self.moved(place), self.renamed.get(place)
        if shorthand is None:
            return moved
        end = moved.end + len(shorthand.after)
        return Place(place.path, end - (place.end - place.start), end)

    def moved(self, place: Place) -> Place:
        path, start, end = place
        if path not in self.edits:
            return place
        shift = self._growth[path][bisect_right(self.edits[path], start, key=lambda edit: edit.end)]
        if name := self.renamed.get(place):
            start += len(name.before)
            end = start + len(self.new_name)
        return Place(path, start + shift, end + shift)


def _verify(script: Script, change: _Change, renamed: _Group) -> None:
    """Refuses unless every use means afterwards what it means now, and no new finding appears."""
    project, old_name = script.project, renamed.asked.text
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
    moved = change.moved if renamed.variables else change.moved_variable
    for place, declarations in before.items():
        meant = after.pop(moved(place), None)
        if meant == frozenset(map(moved, declarations)):
            continue
        if meant is None:
            raise refusal("the name at %s would no longer be read as one.", project, place)
        if place in change.renamed:
            raise refusal(f"the use at %s would be captured by another {new}.", project, place)
        raise refusal(f"it would capture the {new} that is used at %s.", project, place)
    for place, declarations in after.items():
        if declarations - {place}:
            raise refusal(f"the word {new} at %s would become a use of it.", scratch, place)
    if renamed.members:
        expected = {change.moved(member.place): member.place for member in renamed.members}
        # One variable may be bound to several functions, and so be several members.
        found = set[Place]()
        for place in expected:
            found |= set() if place in found else _member_places(scratch, place)
        if lost := expected.keys() - found:
            raise refusal("the name at %s would no longer mean this member.", project, expected[min(lost)])
        if joined := {place for place in found - expected.keys() if place.path in scratch.documents}:
            raise refusal(f"it would become one with the {new} at %s.", scratch, min(joined))
    for path in paths:
        # A failure that is caught is only an info, and the script may rely on it.
        if gone := _new_finding(scratch, project, path, "info"):
            message = gone.message.replace("%", "%%")
            raise refusal(f"%s would behave differently. {message}", project, Place(path, *gone[:2]))
        if finding := _new_finding(project, scratch, path, "error", "warning", "info"):
            message = finding.message.replace("%", "%%")
            raise refusal(
                f"%s would get a new {finding.severity}. {message}", scratch, Place(path, *finding[:2])
            )


def _member_places(project: Project, place: Place) -> set[Place]:
    document = project.documents[place.path]
    members = (member for member in document.members(place.start, place.end) if member.place == place)
    return {other.place for member in members for other in document.member_references(member)}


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


def _new_finding(before: Project, after: Project, path: str, *severities: Severity) -> Diagnostic | None:
    """A rename keeps every line where it is, so findings are matched by their code and line."""
    old, new = before.documents[path], after.documents[path]
    known = {(finding.code, old.text.line_of(finding.start)) for finding in old.diagnostics()}
    for finding in sorted(new.diagnostics()):
        if finding.severity in severities and (finding.code, new.text.line_of(finding.start)) not in known:
            return finding
    return None

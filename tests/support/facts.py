"""Everything that a `Document` can be asked, gathered so that two documents can be compared."""

import re
from itertools import zip_longest
from operator import attrgetter

from tests.support.choices import is_deep

# The facts about a whole file, by the method that gives them.
OF_THE_FILE = ("diagnostics", "tree", "regions", "outline", "imports", "layout")
OF_A_SPAN = ("tokens", "names", "members", "hints")
OF_AN_OFFSET = ("enclosing", "definitions", "explain", "suggestions", "signatures", "routines")
_TOKEN = re.compile(r"\w+|\s+|.")


def token_boundaries(text):
    """Where each word, run of blank space and other character starts, and the end of the text."""
    return [*(token.start() for token in _TOKEN.finditer(text)), len(text)]


def some_of(items):
    """A few of the items, evenly spread, for a costly question. A deep run asks about all."""
    return items if is_deep() else items[:: len(items) // 4 + 1]


def file_facts(document):
    """What the document says of the whole file, and of each name and member in it."""
    size = len(document.text.value)
    found = {method: getattr(document, method)() for method in OF_THE_FILE}
    found |= {method: getattr(document, method)(0, size) for method in OF_A_SPAN}
    names, members = found["names"], found["members"]
    declarations = [name for name in names if name.role == "declaration"]
    found |= {
        "diagnostics": sorted(found["diagnostics"]),
        "bindings": [sorted(document.bindings(name)) for name in names],
        "uses": [sorted(document.uses(name)) for name in some_of(declarations)],
        "member_references": [sorted(document.member_references(member)) for member in some_of(members)],
    }
    for method in ("diagnostics", "tokens", "regions"):
        for fact in found[method]:
            assert 0 <= fact.start <= fact.end <= size, (fact, document.text.value)
    return found


def offset_facts(document, offsets):
    """What the document says at some offsets, and of the names, members and routines there."""
    found = {method: [getattr(document, method)(offset) for offset in offsets] for method in OF_AN_OFFSET}
    names = [name for offset in offsets for name in document.names(offset, offset)]
    members = [member for offset in offsets for member in document.members(offset, offset)]
    routines = [each for here in found["routines"] for each in here if each.selection.path == document.path]
    return found | {
        "suggestions": [
            sorted(here, key=attrgetter("label", "kind", "rank")) for here in found["suggestions"]
        ],
        "names at an offset": names + members,
        "callers": [document.callers(routine) for routine in routines],
        "callees": [document.callees(routine) for routine in routines],
        "refuse_name": [document.refuse_name(name.text) for name in names],
        "refuse_new_name": [document.refuse_new_name(name, name.text.title()) for name in names],
        "refuse_rename": [document.refuse_rename(name) for name in names + members],
        "refuse_member_name": [document.refuse_member_name(member, members[0].text) for member in members],
    }


def facts(document, offsets=None):
    """Every fact. Those that belong to an offset are asked at `offsets`, by default all over the file."""
    if offsets is None:
        offsets = some_of(token_boundaries(document.text.value))
    return file_facts(document) | offset_facts(document, offsets)


def first_difference(ours, fresh):
    """The smallest parts in which two unequal facts differ."""
    if isinstance(ours, list) and isinstance(fresh, list):
        return first_difference(
            *next(pair for pair in zip_longest(ours, fresh, fillvalue=...) if pair[0] != pair[1])
        )
    return ours, fresh


def assert_same_facts(ours, fresh, story):
    for kind in fresh:
        if ours[kind] != fresh[kind]:
            found, expected = first_difference(ours[kind], fresh[kind])
            raise AssertionError(f"{kind} {story}\n    edited: {found!r}\n     fresh: {expected!r}")

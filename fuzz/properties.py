"""What must hold for any script and any edit of it."""

import zlib
from itertools import takewhile

from fourfold.ide.script import Script
from fourfold_dialects.registry import DIALECTS
from tests.ide.properties import check_formatting, check_rename
from tests.support.facts import assert_same_facts, facts
from tests.support.projects import analyse, open_project


def _shared(one: str, other: str) -> int:
    return sum(takewhile(bool, map(str.__eq__, one, other)))


def difference(old: str, new: str) -> tuple[int, int, str]:
    """The one edit that turns `old` into `new`."""
    start = _shared(old, new)
    kept = _shared(old[start:][::-1], new[start:][::-1])
    return start, len(old) - kept, new[start : len(new) - kept]


def check_edit(dialect: str, old: str, new: str) -> None:
    """The findings equal a fresh analysis. The costlier properties take turns, by a hash of the text."""
    project, document = open_project(dialect, old)
    document.diagnostics()
    if len(old) % 2:  # as the server does if it has time before the first edit
        document.prepare_for_edits()
    start, end, inserted = difference(old, new)
    turn = zlib.crc32(new.encode()) % 16
    if turn == 0:
        facts(document, [start])  # fills the caches that the edit has to empty
    project.edit(document.path, start, end, inserted)
    project.settle()
    fresh = analyse(dialect, new)
    ours, theirs = ({"diagnostics": sorted(each.diagnostics())} for each in (document, fresh))
    assert_same_facts(ours, theirs, "differ")
    if turn == 0:
        offsets = [start, (start + len(new)) // 2]
        assert_same_facts(facts(document, offsets), facts(fresh, offsets), "differ")
    elif turn == 1:
        check_formatting(dialect, new)
    elif turn < 4 and (names := document.names(0, len(new)) + document.members(0, len(new))):
        new_name = "fresh" if turn == 2 else names[len(new) % len(names)].text
        check_rename(
            Script(DIALECTS[dialect], project, document), names[start % len(names)].place.start, new_name
        )

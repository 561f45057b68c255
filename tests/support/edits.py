"""The property that every dialect keeps: after any edits, the facts equal those of a fresh parse."""

from functools import lru_cache

from tests.support.choices import by_profile, for_all
from tests.support.facts import assert_same_facts, facts, file_facts, offset_facts, token_boundaries
from tests.support.projects import analyse, open_project

__all__ = ["check_random_edits", "facts", "random_edit"]

EDITS_PER_EXAMPLE = 5


def random_edit(chance, text, snippets):
    start = chance.randint(0, len(text))
    kind = chance.random()
    if kind < 0.15:  # whole lines, which mostly leaves the code well-formed
        lines = text.split("\n")
        start = text.rfind("\n", 0, start) + 1
        end = text.find("\n", start) + 1 or len(text)
        return (start, end, "") if kind < 0.07 else (start, start, chance.choice(lines) + "\n")
    end = min(len(text), start + chance.choice((0, 0, 0, 1, 1, 2, 5, 20)))
    return start, end, "" if kind < 0.35 else chance.choice(snippets)


def probes(text, start):
    """Where to ask for hover, completion and the like: at an edit, and at other places that it picks."""
    boundaries = token_boundaries(text)
    step = len(boundaries) // by_profile(quick=1, deep=12) + 1
    return [start, *boundaries[start % step :: step]]


def check_random_edits(dialect, text, snippets, seed=0, rounds=40, **host):
    """`rounds` is scaled by the profile. Most edits are undone, or the text would soon be noise."""

    @lru_cache(maxsize=2 * EDITS_PER_EXAMPLE)
    def fresh_parse(value):
        fresh = analyse(dialect, value, **host)
        return fresh, file_facts(fresh)

    def check(draw):
        project, document = open_project(dialect, text, **host)

        def edit(start, end, inserted):
            before, reported = document.text.value, sorted(document.diagnostics())
            if start % 2:
                document.prepare_for_edits()
            project.edit(document.path, start, end, inserted)
            changed = project.settle()
            after = before[:start] + inserted + before[end:]
            assert document.text.value == after
            offsets = probes(after, start)
            fresh, expected = fresh_parse(after)
            ours = facts(document, offsets)
            story = f"after {(start, end, inserted)!r} on {before!r}"
            assert_same_facts(ours, expected | offset_facts(fresh, offsets), story)
            assert document.path in changed or reported == ours["diagnostics"]

        for _ in range(EDITS_PER_EXAMPLE):
            before = document.text.value
            start, end, inserted = draw(random_edit, before, snippets)
            edit(start, end, inserted)
            if draw(lambda chance: chance.random() < 0.7):
                edit(start, start + len(inserted), before[start:end])

    for_all(check, rounds // EDITS_PER_EXAMPLE, seed)

"""The property that every dialect keeps: after any edits, the facts equal those of a fresh parse."""

import random

from tests.support.projects import analyse, open_project


def facts(document):
    size = len(document.text.value)
    names = document.names(0, size)
    found = {
        "diagnostics": sorted(document.diagnostics()),
        "tree": document.tree(),
        "tokens": document.tokens(0, size),
        "regions": document.regions(),
        "outline": document.outline(),
        "names": names,
        "bindings": [sorted(document.bindings(name)) for name in names],
    }
    for kind in ("diagnostics", "tokens", "regions"):
        for fact in found[kind]:
            assert 0 <= fact.start <= fact.end <= size, (fact, document.text.value)
    return found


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


def check_random_edits(dialect, text, snippets, seed, rounds=40, **host):
    """Most edits are undone again, so that the text does not soon turn to noise."""
    chance = random.Random(seed)
    project, document = open_project(dialect, text, **host)

    def edit(start, end, inserted):
        before, reported = document.text.value, sorted(document.diagnostics())
        project.edit(document.path, start, end, inserted)
        changed = project.settle()
        after = before[:start] + inserted + before[end:]
        assert document.text.value == after
        ours, fresh = facts(document), facts(analyse(dialect, after, **host))
        for kind in fresh:
            assert ours[kind] == fresh[kind], f"{kind} after {(start, end, inserted)!r} on {before!r}"
        assert document.path in changed or reported == ours["diagnostics"]

    for _ in range(rounds):
        text = document.text.value
        start, end, inserted = random_edit(chance, text, snippets)
        edit(start, end, inserted)
        if chance.random() < 0.7:
            edit(start, start + len(inserted), text[start:end])

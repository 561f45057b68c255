"""What rename and formatting promise, checked from outside, for any script."""

import re
from functools import lru_cache

from fourfold.ide.editing import formatting, rename
from fourfold.ide.edits import apply
from fourfold.ide.script import Script
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.registry import DIALECTS
from tests.support.projects import open_project

LINE_MARGINS = re.compile(r"[ \t]*(\r\n|\r|\n|\A|\Z)[ \t]*")


def script_of(dialect, text, **host):
    return Script(DIALECTS[dialect], *open_project(dialect, text, **host))


def resolution(document):
    """For each name in order, the numbers of the names that it can mean. No spelling or offset is left."""
    names = document.names(0, len(document.text.value))
    numbers = {place: number for number, place in enumerate(sorted({name.place for name in names}))}
    meant = {number: set() for number in numbers.values()}
    for name in names:
        meant[numbers[name.place]] |= {
            numbers.get(found.place, found.place.path) for found in document.bindings(name)
        }
    return meant


def faults(document):
    found = document.diagnostics()
    return sorted((document.text.line_of(f.start), f.code, f.severity) for f in found if f.severity != "hint")


def check_rename(script, offset, new_name, **host):
    """Whether the rename was made. If it was, every use resolves as before, and nothing new is wrong."""
    before = script.document
    try:
        edits = rename.rename(script, offset, new_name)
    except rename.Refusal:
        return False
    files = dict(host.get("files", {}))
    files.update({path: apply(files[path], edits[path]) for path in edits.keys() - {before.path}})
    renamed = apply(before.text.value, edits.get(before.path, ()))
    after = script_of(script.dialect.name, renamed, **{**host, "files": files}).document
    where = f"{new_name!r} at line {before.text.line_of(offset) + 1}"
    assert resolution(after) == resolution(before), where
    assert set(faults(after)) <= set(faults(before)), where
    return True


def words(document):
    """The tokens. Only a comment's end may lose its spaces."""
    text = document.text.value
    return [
        (kind, text[start:end].rstrip(" \t\r\n") if kind == "comment" else text[start:end])
        for start, end, kind, _ in document.tokens(0, len(text))
    ]


@lru_cache(maxsize=2)
def _meaning(dialect, text):
    """A script's document, and what formatting must keep of it."""
    document = script_of(dialect, text).document
    return document, [kept(document) for kept in (words, faults, resolution, shape)]


def check_formatting(dialect, text, indent=None, lines=None):
    """The formatted text, which has the same tokens, line ends and meaning, and is its own formatting."""
    before, meaning = _meaning(dialect, text)
    span = lines and Span(*map(before.text.line_start, lines))
    formatted = apply(text, formatting.format_edits(before, indent, span))
    after, new_meaning = _meaning(dialect, formatted)
    assert new_meaning == meaning
    assert LINE_MARGINS.sub(r"\1", formatted) == LINE_MARGINS.sub(r"\1", text)
    if lines is None:
        assert formatting.format_edits(after, indent) == []
    return formatted


def shape(document):
    line_of = document.text.line_of
    return [(line_of(region.start), line_of(region.end), region.kind) for region in document.regions()]

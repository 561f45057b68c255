"""Folding ranges: blocks, multi-line text and runs of comments."""

from typing import NamedTuple

from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Region
from fourfold_dialects.core.text import Text


class Fold(NamedTuple):
    """What is hidden runs from the end of `first_line` to `end`, an offset on `last_line`."""

    first_line: int
    last_line: int
    end: int
    is_comment: bool


def folds(document: Document, whole_lines: bool = True, most: int | None = None) -> list[Fold]:
    """One fold for each line that starts any. Past `most`, the smallest are left out."""
    text = document.text
    by_line: dict[int, Fold] = {}
    for region in _with_comments_joined(document.regions(), text):
        fold = _fold(region, text, whole_lines)
        # In `f({` ... `}, {` ... `})` the braces are what one wants to fold, and they start last.
        if fold.last_line > fold.first_line:
            by_line[fold.first_line] = fold
    found = list(by_line.values())
    if most is not None and len(found) > most:
        found = sorted(found, key=lambda fold: fold.first_line - fold.last_line)[:most]
    return sorted(found)


def _fold(region: Region, text: Text, whole_lines: bool) -> Fold:
    first, last = text.line_of(region.start), text.line_of(max(region.start, region.end - 1))
    if region.kind == "comment" or not region.closed:
        end = text.line_end(last) if whole_lines else min(region.end, text.line_end(last))
        return Fold(first, last, end, region.kind == "comment")
    if whole_lines or region.kind == "text":
        return Fold(first, last - 1, text.line_end(max(last - 1, 0)), False)
    return Fold(first, last, region.end - 1, False)


def _with_comments_joined(regions: list[Region], text: Text) -> list[Region]:
    """The regions in order, with one-line comments that stand alone on adjacent lines made one."""
    joined: list[Region] = []
    run_continues_at = -1
    for region in sorted(regions, key=lambda region: (region.start, -region.end)):
        line = text.line_of(region.start)
        is_comment_line = (
            region.kind == "comment"
            and text.line_of(region.end - 1) == line
            and not text.value[text.line_start(line) : region.start].strip()
            and not text.value[region.end : text.line_end(line)].strip()
        )
        if is_comment_line and line == run_continues_at:
            joined[-1] = joined[-1]._replace(end=region.end)
        else:
            joined.append(region)
        run_continues_at = line + 1 if is_comment_line else -1
    return joined

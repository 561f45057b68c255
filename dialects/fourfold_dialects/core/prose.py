"""Hover text as structure, so that script text is never taken for markup."""

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.named_tuple import NamedTuple


class Code(NamedTuple):
    text: str


class Strong(NamedTuple):
    text: str


class Link(NamedTuple):
    """A link that reads "line 7", or "lib.s2 line 7" in another file, unless it has a label."""

    place: Place
    label: str = ""


class Marked(NamedTuple):
    """Our own words, in which `backticks` mark code. Never script text."""

    text: str


class Break(NamedTuple):
    """Where a long line is split in a narrow window, such as a terminal. Elsewhere it reads as `text`."""

    text: str = " "


# A plain `str` is shown to the letter.
Inline = str | Code | Strong | Link | Marked | Break


class Paragraph(NamedTuple):
    parts: tuple[Inline, ...]


class Bullets(NamedTuple):
    items: tuple[tuple[Inline, ...], ...]


class Listing(NamedTuple):
    """A code block, in the dialect named or uncoloured."""

    text: str
    language: str = ""


Passage = Paragraph | Bullets | Listing


class Explanation(NamedTuple):
    """What a hover says about the span from `start` to `end`."""

    start: int
    end: int
    passages: tuple[Passage, ...]


def paragraph(*parts: Inline) -> Paragraph:
    return Paragraph(parts)

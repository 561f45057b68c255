"""Findings, with their related places and fixes."""

from typing import Literal

from fourfold_dialects.core.named_tuple import NamedTuple

Severity = Literal["error", "warning", "info", "hint"]


class Span(NamedTuple):
    start: int
    end: int


class Place(NamedTuple):
    """A span of some file: a script, a host program's source, or fourfold.toml."""

    path: str
    start: int
    end: int


class Related(NamedTuple):
    """Another place that explains a finding. An empty `place.path` means the finding's own file."""

    place: Place
    message: str


class Edit(NamedTuple):
    start: int
    end: int
    text: str


class Fix(NamedTuple):
    """Edits to the finding's own file. `--fix` applies only `safe` ones: they cannot change working code."""

    title: str
    edits: tuple[Edit, ...]
    safe: bool = False


class Diagnostic(NamedTuple):
    """One finding. A message that a unit stores names no line number, since lines move under it."""

    start: int
    end: int
    code: str
    message: str
    severity: Severity = "error"
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    subject: str = ""  # the name that the finding is about, for "add it to globals"


def quoted(source: str, most: int = 40) -> str:
    """Script text for a message: on one line, short, in backticks."""
    return f"`{excerpt(source, most).replace('`', 'ˋ')}`"


def excerpt(source: str, most: int = 40) -> str:
    """The start of some script text, with its white space folded."""
    folded = " ".join(source[: most * 8].split())
    return folded if len(folded) <= most and len(source) <= most * 8 else folded[: most - 1] + "…"


def listed(items: list[str], conjunction: str = "or") -> str:
    """`a`, `a or b`, `a, b or c`."""
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if len(items) > 1 else "".join(items)

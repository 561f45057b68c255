"""What a document tells the editor features. Offsets are absolute, in code points."""

from collections.abc import Mapping
from typing import Literal

from fourfold_dialects.core.diagnostics import Place, Span
from fourfold_dialects.core.named_tuple import NamedTuple

TokenClass = Literal[
    "keyword", "string", "number", "regexp", "comment", "operator", "variable",
    "parameter", "function", "method", "property", "macro", "type", "label",
]  # fmt: skip
# `dynamic`: resolved on the call stack. `defaultLibrary`: supplied by the language or its host.
TokenModifier = Literal["declaration", "readonly", "modification", "defaultLibrary", "dynamic"]
Kind = Literal[
    "variable", "constant", "parameter", "function", "method", "property", "object",
    "module", "keyword", "operator", "snippet", "syntax", "flag", "block",
]  # fmt: skip
Role = Literal["declaration", "read", "write"]


class Token(NamedTuple):
    """A coloured span. It may cover several lines."""

    start: int
    end: int
    kind: TokenClass
    modifiers: tuple[TokenModifier, ...] = ()


class Region(NamedTuple):
    """Something that folds. `closed`: it ends in a closer, whose line stays visible."""

    start: int
    end: int
    kind: Literal["block", "text", "comment"] = "block"
    closed: bool = True


class Name(NamedTuple):
    """One occurrence of a name; `place` covers exactly what a rename replaces.

    A shorthand such as `{x}` keeps its other meaning through `before` or `after`, which a rename
    puts around the new name. Two occurrences may share a place, and are then renamed together.
    """

    text: str
    place: Place
    role: Role
    before: str = ""
    after: str = ""


class Symbol(NamedTuple):
    name: str
    kind: Kind
    extent: Span
    selection: Span  # inside `extent`
    detail: str = ""
    children: tuple["Symbol", ...] = ()


class Import(NamedTuple):
    """A constant path, and the file it leads to, if there is one."""

    start: int
    end: int
    target: str | None


class Routine(NamedTuple):
    """A node of the call hierarchy: a function, or a file's top level."""

    name: str
    kind: Kind
    extent: Span
    selection: Place
    detail: str = ""


class CallEdge(NamedTuple):
    """The routine at the other end, and the calls, which lie in the caller's file."""

    routine: Routine
    sites: tuple[Span, ...]


class Signature(NamedTuple):
    label: str
    parameters: tuple[Span, ...]  # within `label`
    active: int | None = None
    doc: str = ""


class Suggestion(NamedTuple):
    label: str
    kind: Kind
    detail: str = ""
    doc: str = ""
    snippet: str = ""  # in LSP snippet syntax; without one, the label is inserted
    rank: int = 0  # lower comes first
    replaces: Span | None = None  # on the cursor's line; by default, the word being typed


class Hint(NamedTuple):
    offset: int
    label: str
    kind: Literal["caller-names", "parameter-name", "grouping"]


class Layout(NamedTuple):
    """What the formatter may do.

    `depths` maps a line to its indentation level; other lines keep the indentation they have.
    `paddings` maps a line to the blank space after its levels, which keeps it aligned.
    Nothing inside a `verbatim` span is changed, trailing space included.
    """

    depths: dict[int, int]
    verbatim: list[Span]
    paddings: Mapping[int, str] = {}

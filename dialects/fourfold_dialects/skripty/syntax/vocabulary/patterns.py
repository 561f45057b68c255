"""Expressions, their patterns, and the kinds of literal."""

import re
from collections.abc import Callable, Sequence

from fourfold_dialects.core.diagnostics import Place, listed
from fourfold_dialects.core.host_program import UNREAD, SourceSet
from fourfold_dialects.core.named_tuple import NamedTuple

STATEMENT = "void"
TITLE = "scope_entry"
TEXT = "text"
VARIABLE = "variable"
ANY = "any type"  # stands for a type that the host's source does not tell
# In place of an input's number: a part of a pattern that the source does not tell. It has one of two types.
HOLE = -(1 << 31)
WORDS = "unread words"  # no quote and no brace
ANY_TEXT = "unread text"
UNKNOWN_END = -1  # of a literal whose parser cannot be followed
CONFIGURATION = "fourfold.toml"

# Finding a place in fourfold.toml costs time, so it waits until someone asks.
Locator = Callable[[], Place | None]


def nowhere() -> None:
    return None


def at(place: Place | None) -> Locator:
    return lambda: place


class SourceString(NamedTuple):
    """A string of a definition, with the way to find its place."""

    text: str
    locate: Locator = nowhere
    parts: tuple[tuple[str, ...], tuple[int, ...]] | None = None  # of a pattern that is made from its parts


class Expression(NamedTuple):
    """A definition as its author wrote it. `inputs` is None where the source does not tell them."""

    patterns: tuple[SourceString, ...]
    inputs: tuple[SourceString, ...] | None
    returns: str
    doc: str = ""
    source: str = ""  # the Java class or file, or fourfold.toml; empty for Simpleskript
    locate: Locator = nowhere
    anchors: tuple[Place, ...] = ()  # the places of the Java that stand for it
    source_set: SourceSet | None = None
    layer: object = None  # the host's object that holds it, if that is known
    identity: object = None  # the host's object for the expression itself
    is_in_code: bool = False  # registered by a call, and not by an annotation
    is_certain: bool = True  # registered whatever the host's conditions come to
    is_checked: bool = True  # the pattern and the types are sure to belong together
    unread_reason: str = ""  # why a pattern of it is not known, if one is not

    @property
    def is_unread(self) -> bool:
        return any(UNREAD in pattern.text for pattern in self.patterns)


class LiteralMatch(NamedTuple):
    type: str
    end: int


# It takes a line's code, a position, and a function that it tells of its steps.
LiteralMatcher = Callable[[str, int, Callable[[int], None]], Sequence[LiteralMatch]]


class LiteralKind(NamedTuple):
    types: tuple[str, ...]
    match: LiteralMatcher
    doc: str = ""
    locate: Locator = nowhere
    source: str = ""
    is_followed: bool = True  # it is known where such a literal ends
    estimate: LiteralMatcher | None = None  # quicker than `match`, but it may miss a literal with digits


class Input(NamedTuple):
    number: int
    types: tuple[str, ...]
    optional: bool = False


class Pattern:
    """`texts[0]`, `inputs[0]`, `texts[1]` and so on, ending with a text. Any text may be empty."""

    __slots__ = ("accepted", "expression", "inputs", "returns", "sets", "texts", "written")

    def __init__(
        self,
        expression: Expression,
        written: SourceString,
        texts: tuple[str, ...],
        inputs: tuple[Input, ...],
        returns: str,
        all_types: frozenset[str],
    ) -> None:
        self.expression = expression
        self.written = written
        self.texts = texts
        self.inputs = inputs
        self.returns = returns
        self.accepted = tuple(
            (all_types if ANY in one.types else frozenset(one.types)) - {TITLE} for one in inputs
        )
        # A sentence that takes nothing but a variable wants the variable itself, not its value.
        self.sets = tuple(one.types == (VARIABLE,) and returns in (STATEMENT, TITLE) for one in inputs)

    @property
    def is_checked(self) -> bool:
        """Whether this is one of the project's own patterns, and all of it is known."""
        expression = self.expression
        return (
            bool(expression.source)
            and expression.is_checked
            and expression.returns != ANY
            and not self.is_unread
        )

    @property
    def is_unread(self) -> bool:
        return UNREAD in self.written.text

    def is_covered_by(self, other: "Pattern") -> bool:
        """Whether another pattern of the same texts and return type takes every match of this one."""
        return all(map(frozenset.issubset, self.accepted, other.accepted))

    def label(self, first: int = 0) -> str:
        """The pattern from its text number `first` on, with types in place of the inputs' numbers."""
        rest = zip(self.inputs[first:], self.texts[first + 1 :], strict=True)
        return self.texts[first] + "".join(placeholder(one) + text for one, text in rest)


def placeholder(one: Input) -> str:
    return f"<{'/'.join(one.types)}>"


def type_names(types: tuple[str, ...]) -> str:
    return ANY if ANY in types else listed([f"`{name}`" for name in types])


class PatternError(ValueError):
    """Skripty refuses to register the pattern."""


def split_pattern(pattern: SourceString) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """A pattern's texts, and the numbers of the inputs between them."""
    if UNREAD in pattern.text:
        return pattern.parts or _split_unread(pattern.text)
    texts, numbers = pattern.parts or _split(pattern.text)
    if not texts[0] and len(numbers) < 2 and not texts[-1]:
        raise PatternError("A pattern needs some literal text.")
    if not texts[0] and not texts[1]:
        raise PatternError("A pattern cannot start with two inputs. Put literal text before or between them.")
    return texts, numbers


def _split(pattern: str) -> tuple[tuple[str, ...], tuple[int, ...]]:
    first, *pieces = pattern.split("{")
    texts, numbers = [first], []
    for piece in pieces:
        number, closer, text = piece.partition("}")
        if not closer:
            raise PatternError("A `{` in this pattern is never closed. Write an input as `{0}`.")
        if not re.fullmatch(r"[-+]?\d{1,9}", number):
            raise PatternError(
                "Braces in a pattern hold an input's number, as in `{0}`. Its types go with the inputs."
            )
        texts.append(text)
        numbers.append(int(number))
    return tuple(texts), tuple(numbers)


def _split_unread(pattern: str) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """Braces that are not a whole input become a part of the hole beside them."""
    pieces = re.split(rf"\{{(\d{{1,9}})\}}|(?:\{{\d*)?{UNREAD}(?:\d*\}})?", pattern)
    return tuple(pieces[::2]), tuple(int(number) if number else HOLE for number in pieces[1::2])

"""Expressions, their patterns, and the kinds of literal."""

import re
from collections.abc import Callable
from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Place, listed
from fourfold_dialects.skripty.syntax.vocabulary.regex_engine import Regex

STATEMENT = "void"
TITLE = "scope_entry"
TEXT = "text"
VARIABLE = "variable"
ANY = "any type"  # stands for a type that the host's source does not tell
CONFIGURATION = "fourfold.toml"

# Finding a place in fourfold.toml costs time, so it waits until someone asks.
Locator = Callable[[], Place | None]


def nowhere() -> None:
    return None


class SourceString(NamedTuple):
    """A string of a definition, with the way to find its place."""

    text: str
    locate: Locator = nowhere


class Expression(NamedTuple):
    """A definition as its author wrote it. `inputs` is None where the source does not tell them."""

    patterns: tuple[SourceString, ...]
    inputs: tuple[SourceString, ...] | None
    returns: str
    doc: str = ""
    source: str = ""  # the Java class, or fourfold.toml; empty for Simpleskript
    locate: Locator = nowhere


class LiteralKind(NamedTuple):
    type: str
    regex: Regex
    doc: str = ""
    locate: Locator = nowhere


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
        """Whether this is one of the project's own patterns, and its return type is known."""
        return bool(self.expression.source) and self.expression.returns != ANY

    def label(self, first: int = 0) -> str:
        """The pattern from its text number `first` on, with types in place of the inputs' numbers."""
        rest = zip(self.inputs[first:], self.texts[first + 1 :], strict=True)
        return self.texts[first] + "".join(placeholder(one) + text for one, text in rest)


def placeholder(one: Input) -> str:
    return f"<{'/'.join(one.types)}>"


def type_names(types: tuple[str, ...]) -> str:
    return listed([name if name == ANY else f"`{name}`" for name in types])


class PatternError(ValueError):
    """Skripty refuses to register the pattern."""


def split_pattern(pattern: str) -> tuple[tuple[str, ...], tuple[int, ...]]:
    """A pattern's texts, and the numbers of the inputs between them."""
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
    if not first and len(numbers) < 2 and not texts[-1]:
        raise PatternError("A pattern needs some literal text.")
    if not first and not texts[1]:
        raise PatternError("A pattern cannot start with two inputs. Put literal text before or between them.")
    return tuple(texts), tuple(numbers)

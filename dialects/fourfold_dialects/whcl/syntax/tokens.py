"""Tokens, their kinds, and the words that whcl reserves."""

from collections.abc import Sequence
from typing import Final

from fourfold_dialects.whcl.syntax.command_table import COMMANDS

# A kind reads as it should in a message.
NEWLINE: Final = "the end of the line"
SEMICOLON: Final = "a `;`"
NAME: Final = "a bare word"
VARIABLE: Final = "a variable's value"
BUILTIN: Final = "a builtin command"
CONSTANT: Final = "a builtin value"
FLAG: Final = "a flag"
NUMBER: Final = "a number"
STRING: Final = "a string"
HEREDOC: Final = "a heredoc"
OPERATOR: Final = "an operator"
COLON: Final = "a `:`"
DOT: Final = "a `.`"
AT: Final = "an `@`"
MALFORMED: Final = "no token"
BRACES: Final = "a `{…}` block"
BRACKETS: Final = "a `[…]` call"
PARENS: Final = "a `(…)` expression"
CLOSER: Final = "a closing bracket"
# Only relinking makes these.
SUBSCRIPT: Final = "a `[…]` key"
MEMBER: Final = "a `.` key"
WITH: Final = "a property of `with`"
EXPANSION: Final = "an `@` expansion"

SEPARATORS: Final = frozenset({NEWLINE, SEMICOLON})
GROUPS: Final = frozenset({BRACES, BRACKETS, PARENS, SUBSCRIPT})

CONSTANTS: Final = (
    "true", "false", "null", "undefined", "this", "using", "whcl",
    "__COLUMN", "__FILE", "__FILEDIR", "__FLC", "__LINE",
)  # fmt: skip
# The variables that whclsh puts in the global scope.
GLOBALS: Final = frozenset({"exit-shell", "test-slice", "test-xsym"})

# The kinds that the spelling decides. A `$` does not hide a reserved word.
KIND_OF: Final[dict[str, str]] = {
    **{dollar + name: BUILTIN for name in COMMANDS for dollar in ("", "$")},
    **{dollar + name: CONSTANT for name in CONSTANTS for dollar in ("", "$")},
    ";": SEMICOLON,
    ":": COLON,
    "@": AT,
    "{": BRACES,
    "[": BRACKETS,
    "(": PARENS,
    **dict.fromkeys(")]}", CLOSER),
}


class Word:
    """A token. Relinking turns an opener into its whole group, and hangs keys on what they follow.

    `end` covers a group, but not `keys`. `text` stays the first token's spelling.
    """

    inner: Sequence["Word"] = ()  # of a group; the one word after a `.` or an `@`
    keys: Sequence["Word"] = ()
    depth = 0  # how many groups are around a group's inside
    is_closed = True  # False where a repair supplies a group's closer
    role = ""  # what the parser took it for, where its kind does not tell

    def __init__(self, kind: str, start: int, end: int, text: str) -> None:
        self.kind = kind
        self.start = start
        self.end = end
        self.text = text

    @property
    def stop(self) -> int:
        """Where it ends, with its keys."""
        return self.keys[-1].end if self.keys else self.end

    @property
    def inner_end(self) -> int:
        return self.end - self.is_closed

    @property
    def bare(self) -> str:
        return self.text.removeprefix("$")


def without_newlines(words: Sequence[Word]) -> list[Word]:
    return [word for word in words if word.kind is not NEWLINE]


def constant_text(word: Word, source: str) -> str | None:
    """The string that a word stands for, if that is plain from its spelling."""
    if word.keys:
        return None
    if word.kind in (NAME, BUILTIN, FLAG, NUMBER):
        return word.text
    if word.kind is STRING and "\\" not in word.text:
        return word.text[1:-1]
    return source[word.start + 1 : word.inner_end] if word.kind is BRACES else None


def key_name(key: Word, source: str) -> str | None:
    """The name in `.name` or `[name]`, if it is constant."""
    return constant_text(key.inner[0], source) if len(key.inner) == 1 else None


def path_of(word: Word, source: str, keys: Sequence[Word] | None = None) -> list[str]:
    """`["whcl", "fs", "stat"]` for `whcl.fs[stat]`; empty unless it is a name with constant keys."""
    if word.kind not in (NAME, VARIABLE, CONSTANT):
        return []
    names = [key_name(key, source) for key in (word.keys if keys is None else keys)]
    return [] if None in names else [word.bare, *(name or "" for name in names)]

"""Tokens, their kinds, and the words that whcl reserves."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Final

from fourfold_dialects.whcl.syntax.command_table import COMMANDS, WordRole


class TokenKind(StrEnum):
    """Each value is the wording that messages use for the kind."""

    NEWLINE = "the end of the line"
    SEMICOLON = "a `;`"
    NAME = "a bare word"
    VARIABLE = "a variable's value"
    BUILTIN = "a builtin command"
    CONSTANT = "a builtin value"
    FLAG = "a flag"
    NUMBER = "a number"
    STRING = "a string"
    HEREDOC = "a heredoc"
    OPERATOR = "an operator"
    COLON = "a `:`"
    DOT = "a `.`"
    AT = "an `@`"
    MALFORMED = "no token"
    BRACES = "a `{…}` block"
    BRACKETS = "a `[…]` call"
    PARENS = "a `(…)` expression"
    CLOSER = "a closing bracket"
    # Only relinking makes these.
    SUBSCRIPT = "a `[…]` key"
    MEMBER = "a `.` key"
    WITH = "a property of `with`"
    EXPANSION = "an `@` expansion"


# Looking a member up on its enum is slow in Python 3.11, so the parser uses these constants.
NEWLINE: Final = TokenKind.NEWLINE
SEMICOLON: Final = TokenKind.SEMICOLON
NAME: Final = TokenKind.NAME
VARIABLE: Final = TokenKind.VARIABLE
BUILTIN: Final = TokenKind.BUILTIN
CONSTANT: Final = TokenKind.CONSTANT
FLAG: Final = TokenKind.FLAG
NUMBER: Final = TokenKind.NUMBER
STRING: Final = TokenKind.STRING
HEREDOC: Final = TokenKind.HEREDOC
OPERATOR: Final = TokenKind.OPERATOR
COLON: Final = TokenKind.COLON
DOT: Final = TokenKind.DOT
AT: Final = TokenKind.AT
MALFORMED: Final = TokenKind.MALFORMED
BRACES: Final = TokenKind.BRACES
BRACKETS: Final = TokenKind.BRACKETS
PARENS: Final = TokenKind.PARENS
CLOSER: Final = TokenKind.CLOSER
SUBSCRIPT: Final = TokenKind.SUBSCRIPT
MEMBER: Final = TokenKind.MEMBER
WITH: Final = TokenKind.WITH
EXPANSION: Final = TokenKind.EXPANSION

SEPARATORS: Final = frozenset({NEWLINE, SEMICOLON})
GROUPS: Final = frozenset({BRACES, BRACKETS, PARENS, SUBSCRIPT})

CONSTANTS: Final = (
    "true", "false", "null", "undefined", "this", "using", "whcl",
    "__COLUMN", "__FILE", "__FILEDIR", "__FLC", "__LINE",
)  # fmt: skip
# The variables that whclsh puts in the global scope.
GLOBALS: Final = frozenset({"exit-shell", "test-slice", "test-xsym"})

# Every character outside ASCII is a letter, and a dash may stand inside a name.
IDENTIFIER: Final = r"[^\x00-\x40\x5b-\x5e\x60\x7b-\x7f][^\x00-\x2c./\x3a-\x40\x5b-\x5e\x60\x7b-\x7f]*+"

# A higher number binds more tightly. `&&` and `||` share a level, and group to the right.
LOGICAL: Final = 1
PRECEDENCE: Final = {
    operator: level
    for level, operators in enumerate(
        ("&& ||", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %"), LOGICAL
    )
    for operator in operators.split()
}
PREFIXES: Final = frozenset({"+", "-", "!", "~"})

# The kinds that the spelling decides. A `$` does not hide a reserved word.
KIND_OF: Final[dict[str, TokenKind]] = {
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

    __slots__ = (
        "depth",
        "end",
        "end_with_keys",
        "inner",
        "is_body",
        "is_closed",
        "keys",
        "kind",
        "role",
        "start",
        "text",
    )
    depth: int  # of a group: how many groups are around its inside

    def __init__(self, kind: TokenKind, start: int, end: int, text: str) -> None:
        self.kind = kind
        self.start = start
        self.end = self.end_with_keys = end
        self.text = text
        self.inner: Sequence[Word] = ()  # of a group; the one word after a `.` or an `@`
        self.keys: Sequence[Word] = ()
        self.is_closed = True  # False where a repair supplies a group's closer
        self.is_body = False  # it is reparsed alone, so its command must not look inside
        self.role: WordRole | None = None  # what the parser took it for, where its kind does not tell

    @property
    def inner_end(self) -> int:
        return self.end - 1 if self.is_closed else self.end

    @property
    def bare(self) -> str:
        return self.text.removeprefix("$")

    @property
    def bare_start(self) -> int:
        """Where it starts, after any `$`."""
        return self.start + 1 if self.text[0] == "$" else self.start


def text_span(word: Word) -> tuple[int, int]:
    """Where a word's text is, without the quotes or braces around it."""
    if word.kind is STRING or word.kind is BRACES:
        return word.start + 1, max(word.end - 1, word.start + 1)
    return word.start, word.end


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

"""Tokens and their kinds. The kind of a bracket or other fixed mark is its own text."""

from enum import StrEnum
from typing import TYPE_CHECKING, Self

from fourfold_dialects.core.rules import INVALID_TOKEN, Rule

if TYPE_CHECKING:
    from fourfold_dialects.smile.syntax.rule_table import SyntaxRule


class TokenKind(StrEnum):
    NAME = "name"
    SIGN = "sign"  # a name made of punctuation, such as `+` or `<=>`
    NUMBER = "number"
    CHAR = "char"
    RAW_STRING = "raw string"
    PLAIN_STRING = "plain string"  # in double quotes, with nothing to decode
    STRING = "string"
    REGEX = "regex"
    LOANWORD = "loanword"
    BAD = "bad"
    END = "end"


# Looking a member up on its enum is slow, so the parser uses these constants.
NAME = TokenKind.NAME
SIGN = TokenKind.SIGN
NUMBER = TokenKind.NUMBER
CHAR = TokenKind.CHAR
RAW_STRING = TokenKind.RAW_STRING
PLAIN_STRING = TokenKind.PLAIN_STRING
STRING = TokenKind.STRING
REGEX = TokenKind.REGEX
LOANWORD = TokenKind.LOANWORD
BAD = TokenKind.BAD
END = TokenKind.END

NAMES = frozenset((NAME, SIGN))
STRINGS = (PLAIN_STRING, RAW_STRING, STRING)
CONSTANTS = frozenset((NUMBER, CHAR, RAW_STRING, PLAIN_STRING))
CLOSER_OF = {"(": ")", "[": "]", "{": "}"}
OPENER_OF = {")": "(", "]": "[", "}": "{"}
ENDINGS = frozenset((*OPENER_OF, END))


class Token:
    """`text` is the source text, with a name's escapes decoded.

    `first` tells that a line break stands before it, and `indent` is the indentation of its line.
    It has no `__init__`, since the lexer fills in an empty token in half the time that a call would take.
    """

    __slots__ = ("end", "first", "indent", "kind", "start", "text")
    kind: str
    text: str
    start: int
    end: int
    first: bool
    indent: int

    @classmethod
    def make(cls, kind: str, text: str, start: int, end: int, first: bool = False, indent: int = 0) -> Self:
        token = cls()
        token.kind, token.text, token.start, token.end = kind, text, start, end
        token.first, token.indent = first, indent
        return token


class Inserted(Token):
    """A name that a rule's template put into an expansion. Its span is that of the use's first word.

    `offset` is how far from the start of the `rule` it is written, or negative if it is written nowhere.
    """

    __slots__ = ("offset", "rule")
    offset: int
    rule: "SyntaxRule"


class Undeclared(Token):
    """A name that the parser takes without a declaration, after `@` or for a `NAME` slot."""

    __slots__ = ()

    @classmethod
    def of(cls, token: Token) -> "Undeclared":
        return cls.make(token.kind, token.text, token.start, token.end, token.first, token.indent)


class BadToken(Token):
    """Text that forms no token. The parser reports it when it gets there."""

    __slots__ = ("message", "rule")
    rule: Rule
    message: str


class Malformed(Exception):
    """The text up to `end` forms no token."""

    def __init__(self, end: int, message: str, rule: Rule = INVALID_TOKEN) -> None:
        self.end = end
        self.message = message
        self.rule = rule

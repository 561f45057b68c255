"""Tokens and their kinds. The kind of a bracket or other fixed mark is its own text."""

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

NAMES = (NAME, SIGN)
STRINGS = (PLAIN_STRING, RAW_STRING, STRING)
CONSTANTS = frozenset((NUMBER, CHAR, RAW_STRING, PLAIN_STRING))
CLOSER_OF = {"(": ")", "[": "]", "{": "}"}
OPENER_OF = {")": "(", "]": "[", "}": "{"}
ENDINGS = frozenset((*OPENER_OF, END))


class Token:
    """`text` is the source text, with a name's escapes decoded.

    `first` tells that a line break stands before it, and `indent` is the indentation of its line.
    """

    __slots__ = ("end", "first", "indent", "kind", "start", "text")

    def __init__(self, kind: str, text: str, start: int, end: int, first: bool, indent: int) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.first = first
        self.indent = indent


class BadToken(Token):
    """Text that forms no token. The parser reports it when it gets there."""

    __slots__ = ("code", "message")
    code: str
    message: str


class Malformed(Exception):
    """The text up to `end` forms no token."""

    def __init__(self, end: int, message: str, code: str = "invalid-token") -> None:
        self.end = end
        self.message = message
        self.code = code

"""The keywords, operators and tags of s2, and the kinds of its tokens."""

from enum import StrEnum
from typing import Final


class TokenKind(StrEnum):
    """The kind of a keyword, an operator or an opener is its own text. No token is spelt like these."""

    NAME = "a name"
    NUMBER = "a number"
    STRING = "a string"
    HEREDOC = "a heredoc"
    MALFORMED = "a malformed token"
    ODD_SPACE = "an odd space"
    END = "the end"  # any closer, or the end of the file


# Python 3.11 looks up the member of an enum slowly.
NAME: Final = TokenKind.NAME
NUMBER: Final = TokenKind.NUMBER
STRING: Final = TokenKind.STRING
HEREDOC: Final = TokenKind.HEREDOC
MALFORMED: Final = TokenKind.MALFORMED
ODD_SPACE: Final = TokenKind.ODD_SPACE
END: Final = TokenKind.END

# s2 takes all of these for letters, which is never what the author meant.
ODD_SPACES: Final = "\u00a0\u2007\u200b\u2028\u2029\u202f\u3000"
CURLY_QUOTES: Final = "‘’“”"

CONSTANTS: Final = frozenset({"true", "false", "null", "undefined"})
PLAIN_KEYWORDS: Final = CONSTANTS | {
    "__BREAKPOINT", "__COLUMN", "__FILE", "__FILEDIR", "__FLC", "__LINE", "s2out",
}  # fmt: skip
RESERVED: Final = frozenset({
    "class", "defined", "delete", "echo", "include", "interface", "is", "isa",
    "private", "protected", "public", "refcount", "static", "try",
})  # fmt: skip
JUMPS: Final = frozenset({"break", "continue", "exit", "fatal", "return", "throw"})
# A statement that starts with one of these may end with its block, at the end of that line.
BLOCK_KEYWORDS: Final = frozenset({"eval", "for", "foreach", "if", "scope", "while"})
KEYWORDS: Final = PLAIN_KEYWORDS | RESERVED | JUMPS | BLOCK_KEYWORDS | {
    "affirm", "assert", "catch", "const", "define", "do", "enum", "exception", "function", "import",
    "inherits", "nameof", "new", "pragma", "proc", "typeinfo", "typename", "unset", "using", "var",
}  # fmt: skip
WORDS: Final[frozenset[str]] = KEYWORDS | {NAME}

OPENERS: Final = frozenset("([{")
PREFIXES: Final = frozenset({"+", "-", "!", "~", "++", "--"})
ASSIGNMENTS: Final = frozenset({"=", ":=", "+=", "-=", "*=", "/=", "%=", "<<=", ">>=", "&=", "|=", "^="})
LOGICAL: Final = frozenset({"&&", "||", "|||", "?:"})
BINARY: Final = frozenset({
    "+", "-", "*", "/", "%", "<<", ">>", "&", "|", "^",
    "<", "<=", ">", ">=", "==", "===", "!=", "!==", "=~", "!~", "inherits",
})  # fmt: skip
ACCESSORS: Final = frozenset({".", "::", "#", "->"})
LITERALS: Final[frozenset[str]] = frozenset({NUMBER, STRING, HEREDOC, MALFORMED})
OPERAND_STARTS: Final = (WORDS - {"inherits"}) | LITERALS | OPENERS | PREFIXES
TERMINATORS: Final[frozenset[str]] = frozenset({";", END})

# Each may also be written without its dashes, as in `isarray`.
TYPEINFO_TAGS: Final = frozenset({
    "can-new", "has-array", "has-buffer", "has-enum", "has-exception", "has-hash", "has-native",
    "has-object", "has-prototype", "is-array", "is-bool", "is-buffer", "is-callable", "is-container",
    "is-declared", "is-derefable", "is-double", "is-enum", "is-exception", "is-function", "is-hash",
    "is-integer", "is-iterating", "is-iterating-list", "is-iterating-props", "is-list", "is-local",
    "is-native", "is-newing", "is-number", "is-numeric", "is-object", "is-string", "is-tuple",
    "is-unique", "may-iterate", "may-iterate-list", "may-iterate-props", "name", "refcount",
})  # fmt: skip
PRAGMAS: Final = frozenset({
    "build-opt", "exception-stacktrace", "rc", "refcount", "sweep-interval", "trace-assert",
    "trace-sweep", "trace-token-stack", "vacuum-interval",
})  # fmt: skip

# What every call declares.
IMPLICIT: Final = ("this", "argv")
# What the shells declare before a script runs, and what require.s2 adds.
GLOBALS: Final = frozenset({"print", "requireS2", "s2", "S2"})

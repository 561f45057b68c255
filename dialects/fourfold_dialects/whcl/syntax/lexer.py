"""The first stage: text to a flat array of tokens."""

import re
from collections.abc import Collection
from sys import intern
from typing import Final

from fourfold_dialects.core.diagnostics import Diagnostic, Span
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.whcl.syntax.lex_errors import malformed_token
from fourfold_dialects.whcl.syntax.tokens import (
    DOT,
    FLAG,
    HEREDOC,
    IDENTIFIER,
    KIND_OF,
    MALFORMED,
    NAME,
    NEWLINE,
    NUMBER,
    OPERATOR,
    STRING,
    VARIABLE,
    Word,
)

SHORT_STRING: Final = r""""[^"\\\n]*+"|'[^'\\\n]*+'"""
TEXT_START: Final = r"""["']|/\*|<<<|\{\{\{"""
_NUMBER = (
    r"[-+]?(?:(?:[1-9][0-9_]*+(?!\.[0-9])|0(?![.xXob])|[1-9][0-9]*+\.[0-9]++|0[xX][0-9a-fA-F_]++"
    r"|0o[0-7_]++|0b[01_]++)(?<!_)(?![0-9A-Za-z_])|0\.[0-9]++)"
)
_OPERATOR = (
    r"\|\|\||<<=|>>=|[-+*%&|^<>=!]=|[=!]~|[-=]>|\?:|&&|\|\||\+\+|--|<<(?!<)|>>"
    r"|[%&|^>=!?~,]|[-+](?![0-9])|\*(?!/)|/(?![/*])|<(?!<<)"
)
_PLAIN = (
    (NAME, IDENTIFIER),
    (NEWLINE, r"\r?\n"),
    (MALFORMED, r"[][()};:@]|\{(?!\{\{)"),  # each of these is in `KIND_OF`
    (VARIABLE, rf"""\${IDENTIFIER}(?![#$(,@\\{{"'])"""),
    (NUMBER, _NUMBER),
    (STRING, SHORT_STRING),
    (DOT, r"\.++"),
    (FLAG, f"-{IDENTIFIER}"),
    (OPERATOR, _OPERATOR),
)
_RARE = (
    r"\\\r?\n|[\r\v\f]|\Z",
    r"(?:#|//)[^\n]*+",
    TEXT_START,
    rf"\$(?:{IDENTIFIER})?|[-+]?[0-9](?:[0-9_]*+\.[0-9])?[0-9A-Za-z_]*+|\*/|.",
)
_KINDS = (MALFORMED, *(kind for kind, _ in _PLAIN))
_BLANK, _COMMENT, _TEXT, _MALFORMED = range(len(_KINDS), len(_KINDS) + len(_RARE))
_TOKEN = re.compile(r"[ \t]*+(?:({}))".format(")|(".join([*(pattern for _, pattern in _PLAIN), *_RARE])))
_STRING = r""""(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'"""


class LexError(NamedTuple):
    """An error that keeps the whole file from compiling. It has no diagnostic if a bracket repair has one."""

    start: int
    diagnostic: Diagnostic | None


class Tokens:
    __slots__ = ("comments", "errors", "has_hash_word", "words")

    def __init__(self) -> None:
        self.words: list[Word] = []
        self.comments: list[Span] = []
        self.errors: list[LexError] = []
        self.has_hash_word = False  # a `#` that starts no comment

    def scan(self, text: str, start: int, end: int, cuts: Collection[int]) -> bool:
        """Add the tokens of a span. False if one of them is unclosed, or runs out of the span."""
        append, kind_of = self.words.append, KIND_OF.get
        if start == 0 and text.startswith("\ufeff"):
            start = 1
        while start < end:
            for match in _TOKEN.finditer(text, start):
                group: int = match.lastindex  # type: ignore[assignment]
                low, high = match.span(group)
                if high <= end and group < _BLANK:
                    spelling = intern(match[group])
                    append(Word(kind_of(spelling) or _KINDS[group], low, high, spelling))
                    continue
                if low >= end:
                    return True
                start = self._add_rare(text, match, group, cuts) if group >= _BLANK else high
                if start > end or start < 0:
                    return False
                if start != high:
                    break
        return True

    def _add_rare(self, text: str, match: re.Match[str], group: int, cuts: Collection[int]) -> int:
        """Where the token really ends, or -1 if it does not."""
        start, end = match.span(group)
        if group == _COMMENT:
            if text[start] == "#" and not starts_comment(text, start):
                self.words.append(Word(OPERATOR, start, start + 1, "#"))
                self.has_hash_word = True
                return start + 1
            self.comments.append(Span(start, end))
        elif group == _TEXT and (opener := text_opener(text, start)):
            end = cut_end(text, start) if start in cuts else text_end(text, start, opener)
            if start in cuts:
                self.errors.append(LexError(start, None))
            if opener == "/*":
                self.comments.append(Span(start, end))
            else:
                self.words.append(Word(STRING if len(opener) == 1 else HEREDOC, start, end, text[start:end]))
        elif group != _BLANK:
            spelling = intern(match[group])
            is_variable = spelling[0] == "$" and len(spelling) > 1
            kind = VARIABLE if is_variable else NUMBER if spelling[0] in "+-0123456789" else MALFORMED
            self.words.append(Word(KIND_OF.get(spelling, kind), start, end, spelling))
            self.errors.append(LexError(start, malformed_token(text, start, end)))
        return end


def starts_comment(text: str, offset: int) -> bool:
    """Whether a `#` is first on its line, or after a `;`."""
    while offset and text[offset - 1] in " \t":
        offset -= 1
    return not offset or text[offset - 1] in "\n;" or (offset == 1 and text[0] == "\ufeff")


def text_opener(text: str, start: int) -> str:
    """What opens the string, comment or heredoc at `start`. Nothing, for a `<<<` that lacks its tag."""
    if text[start] == "<":
        tag = re.compile(rf"<<<:?(?:{IDENTIFIER}|{SHORT_STRING})").match(text, start)
        return tag[0] if tag else ""
    return {"/": "/*", "{": "{{{"}.get(text[start], text[start])


def text_end(text: str, start: int, opener: str) -> int:
    """Where the text that `opener` opens at `start` ends, or -1."""
    if len(opener) == 1:
        string = re.compile(_STRING, re.DOTALL).match(text, start)
        return string.end() if string else -1
    closer = {"/*": "*/", "{{{": "}}}"}.get(opener) or opener[3:].removeprefix(":")
    found = text.find(closer, start + len(opener))
    return found + len(closer) if found >= 0 else -1


def cut_end(text: str, start: int) -> int:
    """Where an unclosed text is taken to end: with the last thing on its line."""
    end = text.find("\n", start)
    return start + len(text[start : end if end >= 0 else len(text)].rstrip(" \t\r\\"))


def is_identifier(text: str) -> bool:
    return re.fullmatch(IDENTIFIER, text) is not None

"""The slurp tokenizer: a flat run of tokens in which each opener knows its closer.

A group is one token to whoever skips to its partner, and its closer is the virtual EOF of
whoever reads its inside. Each character is scanned once.
"""

import re
import sys
from functools import lru_cache
from itertools import accumulate, chain
from typing import Final

from fourfold_dialects.core.brackets import CLOSER_OF, Repairs
from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.limits import MAX_NESTING
from fourfold_dialects.cwal.syntax.ir import Literal
from fourfold_dialects.s2.syntax.lex_errors import malformed_token
from fourfold_dialects.s2.syntax.tokens import (
    CURLY_QUOTES,
    END,
    HEREDOC,
    KEYWORDS,
    MALFORMED,
    NAME,
    NUMBER,
    ODD_SPACE,
    ODD_SPACES,
    STRING,
    WORDS,
)

_PUNCTUATION = r"\x00-\x23\x25-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f"
# A class with characters beyond Latin-1 is slow to compile, so the scanner holds it once.
_NAME = rf"(?![0-9])[^{_PUNCTUATION}{ODD_SPACES}{CURLY_QUOTES}]++"
_TAG = rf"""(?![0-9])[^{_PUNCTUATION}]++|"[^"]*+"|'[^']*+'"""
COMMENT: Final = r"//[^\r\n]*+|/\*.*?\*/"


def _string(quote: str) -> str:
    """A string that spans lines and touches a word has met the opening quote of another."""
    on_one_line = rf"{quote}(?:[^{quote}\\\r\n]++|\\.)*+{quote}"
    return rf"{on_one_line}|{quote}(?:[^{quote}\\]++|\\.)*+{quote}(?!(?!inherits)\w)"


TEXT: Final = "|".join((
    _string('"'), _string("'"), rf"<<<:?(?P<tag>{_TAG}).*?(?P=tag)", r"\{\{\{.*?\}\}\}",
    r"“[^”\r\n]{0,500}+”|‘[^’\r\n]{0,500}+’",
))  # fmt: skip
TEXT_START: Final = rf"""["']|/\*|<<<:?(?:{_TAG})|\{{\{{\{{"""
_OPERATOR = r"\*/|<<<|\|\|\||[=!]==|<<=|>>=|[-+*/%&|^<>=!:]=|[=!]~|[-=]>|\?:|&&|\|\||\+\+|--|<<|>>|::|\.\."
_TOKEN = re.compile(
    rf"([ \t\r\n]*+(?:(?:{COMMENT}|\\\r?\n|[\f\v](?=[ \t]))[ \t\r\n]*+)*+)"
    rf"({_NAME}|[;,()\[\]}}]|[0-9](?:[0-9_]*+\.[0-9])?[0-9A-Za-z_]*+|{TEXT}"
    rf"|({TEXT_START}).*|{_OPERATOR}|.|\Z)",
    re.DOTALL,
)
_STRIDE = _TOKEN.groups + 1
_NUMBER = (
    r"0|[1-9](?:_*[0-9])*|(?:0|[1-9][0-9]*)\.[0-9]+|0[xX](?:_*[0-9a-fA-F])+|0o(?:_*[0-7])+|0b(?:_*[01])+"
)
_MAX_DIGITS = 15  # of a number whose value is worked out
_ESCAPE = r"(?s)\\(u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)"
_ESCAPED = dict(zip("0btnrfv'\"\\", "\0\b\t\n\r\f\v'\"\\", strict=True))
_NOTABLE: Final = frozenset({"(", "[", "{", END, MALFORMED, ODD_SPACE})


class _Kinds(dict[str, str]):
    """A token's kind, worked out once for each spelling."""

    def __missing__(self, word: str) -> str:
        kind = self[word] = kind_of(word)
        return kind


def kind_of(word: str) -> str:
    first = word[:1]
    if first in ")]}":
        return END
    if first in "\"'":
        return STRING
    if first in "0123456789":
        return (
            NUMBER
            if (word.isdigit() and first != "0") or word == "0" or re.fullmatch(_NUMBER, word)
            else MALFORMED
        )
    if first in ODD_SPACES:
        return ODD_SPACE
    if first in CURLY_QUOTES or word in ("*/", "<<<", "\\"):
        return MALFORMED
    if first.isalpha() or first in "_$" or not first.isascii():
        return word if word in KEYWORDS else NAME
    return HEREDOC if word.startswith(("<<<", "{{{")) else word


def is_identifier(text: str) -> bool:
    return re.fullmatch(_NAME, text) is not None


class Tokens:
    """Parallel lists, one entry a token. A closer that a repair supplies has no width.

    `lex_errors`: where a repair was made (None) or a token is malformed, in text order.
    """

    __slots__ = ("depths", "ends", "kinds", "lex_errors", "partner", "starts", "words")

    def __init__(self) -> None:
        self.words: list[str] = []
        self.kinds: list[str] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.partner: dict[int, int] = {}
        self.depths: dict[int, int] = {}  # of each opener, itself included
        self.lex_errors: list[tuple[int, Diagnostic | None]] = []

    def append(self, word: str, kind: str, start: int) -> None:
        self.words.append(word)
        self.kinds.append(kind)
        self.starts.append(start)
        self.ends.append(start + len(word))


def slurp(text: str, start: int, end: int, repairs: Repairs, depth: int = 0) -> Tokens | None:
    """The tokens of a span, or None unless they are whole and its brackets pair up."""
    tokens = scan(text, start, end, repairs)
    if tokens is None:
        return None
    if any(start <= offset < end for offset in chain(repairs.ends, repairs.strays)):
        tokens = _repaired(tokens, end, repairs)
    if tokens is None or not _pair_up(tokens, depth):
        return None
    tokens.lex_errors.sort(key=lambda error: error[0])
    return tokens


def scan(text: str, start: int, end: int, repairs: Repairs) -> Tokens | None:
    """The tokens of a span with its brackets unpaired, or None if a text or a token runs out of it."""
    tokens = Tokens()
    start = max(start, min(preamble_end(text), end)) if start < 2 else start
    for cut in sorted(cut for cut in repairs.cuts if start <= cut < end):
        if cut < start or not _scan_whole(text, start, cut, tokens):
            return None
        start = line_end(text, cut)
        if start > end:
            return None
        tokens.lex_errors.append((cut, None))
        if text[cut] != "/":
            tokens.append(text[cut:start], STRING, cut)
    return tokens if _scan_whole(text, start, end, tokens) else None


def _scan_whole(text: str, start: int, end: int, tokens: Tokens) -> bool:
    # Every step here runs in C; a loop over matches takes twice as long.
    parts = _TOKEN.split(text[start:end])
    if any(parts[4::_STRIDE]):
        return False
    gaps, words = parts[1::_STRIDE], parts[2::_STRIDE]
    trailing = ""
    while words and not words[-1]:
        words.pop()
        trailing = gaps.pop() + trailing
    offsets = list(accumulate(map(len, chain.from_iterable(zip(gaps, words, strict=True))), initial=start))
    if end < len(text):
        if "/" in trailing and text[end] not in "\r\n" and _in_line_comment(trailing):
            return False
        if words and _token_at(text, offsets[-2]).end() != offsets[-1]:
            return False
    tokens.words += words
    tokens.kinds += map(_Kinds().__getitem__, words)
    tokens.starts += offsets[1::2]
    tokens.ends += offsets[2::2]
    return True


def _in_line_comment(gap: str) -> bool:
    last = re.findall(COMMENT, gap, re.DOTALL)[-1]
    return bool(last.startswith("//") and gap.endswith(last))


def _token_at(text: str, offset: int) -> re.Match[str]:
    match = _TOKEN.match(text, offset)
    assert match is not None  # the pattern takes any character, and the end of the text
    return match


def preamble_end(text: str) -> int:
    """Where a byte-order mark and a `#!` line end."""
    start = 1 if text.startswith("\ufeff") else 0
    return line_end(text, start) if text.startswith("#!", start) else start


def line_end(text: str, offset: int) -> int:
    match = re.compile(r"[\r\n]").search(text, offset)
    return match.start() if match else len(text)


def _repaired(tokens: Tokens, end: int, repairs: Repairs) -> Tokens | None:
    """The tokens without stray closers, and with a closer for each opener that lacks one."""
    mended = Tokens()
    mended.lex_errors = tokens.lex_errors
    due: list[int] = []
    for word, kind, start in zip(
        [*tokens.words, ""], [*tokens.kinds, END], [*tokens.starts, end], strict=True
    ):
        while due and due[-1] <= start:
            mended.append("", END, max(due.pop(), mended.ends[-1]))
        if word and start in repairs.strays:
            mended.lex_errors.append((start, None))
        elif word:
            mended.append(word, kind, start)
            if start in repairs.ends:
                mended.lex_errors.append((start, None))
                due.append(repairs.ends[start])
    return None if due else mended


def _pair_up(tokens: Tokens, depth: int) -> bool:
    words, kinds, partner, depths = tokens.words, tokens.kinds, tokens.partner, tokens.depths
    if ODD_SPACE in kinds:
        _drop_odd_spaces(tokens)
    stack: list[int] = []
    for index in [index for index, kind in enumerate(kinds) if kind in _NOTABLE]:
        kind = kinds[index]
        if kind is END:
            if not stack:
                return False
            opener = stack.pop()
            if words[index] not in CLOSER_OF[words[opener]]:
                return False
            partner[opener] = index
        elif kind is MALFORMED:
            tokens.lex_errors.append(_lex_error(tokens, index))
        else:
            stack.append(index)
            level = depths[index] = depth + len(stack)
            if level > MAX_NESTING:
                return False
    return not stack


def _drop_odd_spaces(tokens: Tokens) -> None:
    kept = [index for index, kind in enumerate(tokens.kinds) if kind is not ODD_SPACE]
    for index, kind in enumerate(tokens.kinds):
        follows_one = index and tokens.kinds[index - 1] is ODD_SPACE
        if kind is ODD_SPACE and not (follows_one and tokens.ends[index - 1] == tokens.starts[index]):
            tokens.lex_errors.append(_lex_error(tokens, index))
    for words in (tokens.words, tokens.kinds):
        words[:] = [words[index] for index in kept]
    for offsets in (tokens.starts, tokens.ends):
        offsets[:] = [offsets[index] for index in kept]


def _lex_error(tokens: Tokens, index: int) -> tuple[int, Diagnostic]:
    return tokens.starts[index], malformed_token(tokens.words[index], tokens.starts[index])


def add_lookahead(tokens: Tokens, text: str, start: int, limit: int, repairs: Repairs) -> None:
    """Close the tokens with the one that follows `start` (a group is left empty) and the EOF."""
    while start < limit:
        match = _token_at(text, start)
        word, start = match[2], match.start(2)
        cut = min((cut for cut in repairs.cuts if match.start() <= cut <= start), default=None)
        if cut is not None:
            start, word = cut, text[cut : line_end(text, cut)]
        kind = STRING if cut is not None else kind_of(word)
        if start >= limit:
            break
        if kind is ODD_SPACE or start in repairs.strays or word.startswith("/*"):
            start += len(word)
            continue
        tokens.append(word, kind, start)
        if kind in CLOSER_OF:
            tokens.partner[len(tokens.words) - 1] = len(tokens.words)
            tokens.depths[len(tokens.words) - 1] = 0
            tokens.append("", END, start + 1)
        break
    tokens.append("", END, limit)


def has_line_break(gap: str) -> bool:
    """Whether s2 sees the end of a line in some white space: not in a comment or after a backslash."""
    if "/*" in gap or "\\" in gap:
        gap = re.sub(rf"{COMMENT}|\\\r?\n", "", gap, flags=re.DOTALL)
    return "\n" in gap or "\r" in gap


def tag_end(kinds: list[str], starts: list[int], ends: list[int], first: int) -> int:
    """The index after a tag, whose words and dashes touch."""
    last = first + 1
    while starts[last] == ends[last - 1] and (kinds[last] == "-" or kinds[last] in WORDS):
        last += 1
    return last


def literal_of(kind: str, word: str, start: int) -> Literal | None:
    """The value of a number, a string or a heredoc."""
    if kind is STRING:
        text = word[1:-1]
        value = re.sub(_ESCAPE, _unescaped, text) if "\\" in text else text
        return Literal("string", value, start + 1, start + max(len(word) - 1, 1))
    if kind is NUMBER:
        return _number(word)
    if kind is HEREDOC:
        low, high = heredoc_inside(word)
        keeps_space = word[3] == ":"
        return Literal("string", None if keeps_space else word[low:high].strip(), start + low, start + high)
    return None


@lru_cache(maxsize=1024)
def _number(word: str) -> Literal:
    """A number has no span, so all of one spelling share a node."""
    digits, is_short = word.replace("_", ""), len(word) <= _MAX_DIGITS
    if "." in word:
        return Literal("double", float(digits) if is_short else None)
    return Literal("integer", int(digits, 0) if is_short else None)


def _unescaped(escape: re.Match[str]) -> str:
    if len(escape[1]) > 1:
        return chr(min(int(escape[1][1:], 16), sys.maxunicode))
    return _ESCAPED.get(escape[1], escape[0])


def heredoc_inside(word: str) -> tuple[int, int]:
    """Where a heredoc's content starts and ends within it."""
    if word[0] == "{":
        return 4 if word.startswith("{{{:") else 3, len(word) - 3
    tag = _token_at(word, 0)
    return tag.end("tag"), len(word) - len(tag["tag"])

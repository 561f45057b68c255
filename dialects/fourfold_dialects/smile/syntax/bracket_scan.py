"""Which brackets lack a partner, told by a quick scan and by indentation.

The scan does not know what a loanword reads, so the parse that follows it has the last word.
"""

import re
from collections.abc import Iterator
from functools import partial

from fourfold_dialects.core.brackets import Skeleton, repair
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.rules import UNMATCHED_CLOSER
from fourfold_dialects.core.text import Text
from fourfold_dialects.smile.syntax.tokens import BAD, CLOSER_OF, OPENER_OF, BadToken, Token

# Each choice starts with a plain character, which lets the search skip all others quickly.
_TEXTS = r"""
    //[^\r\n]*+ | /\* | \#![^\r\n]*+ | \#/(?!/)(?:[^/\\]++|\\.)*+/?
    | "(?<![\w']") (?: ""++ (?:[^"\\]++|\\.|"(?!""))*+ "*+ | (?:[^"\\\r\n]++|\\.)*+ "? )
    | '(?<![\w']') (?: ''++ (?:[^']++|'(?!''))*+ '*+ | ' (?:[^'\r\n]++|'(?!'))*+ '*+
                     | (?:[^'\\\r\n]++|\\.)*+ '? )"""
_TEXT = re.compile(rf"/\*.*?\*/ | {_TEXTS}", re.VERBOSE | re.DOTALL)
_TEXT_MARKS = frozenset("\"'/*#\\")
_MARKS = _TEXT_MARKS | {*CLOSER_OF, *OPENER_OF}
# These are compiled when first used, since most files need no scan.
_PIECE = rf"(?sx) \( | \) | \[ | \] | \{{ | \}} | {_TEXTS}"
_LINE_END = r"[\r\n]|\Z"


class BracketScan:
    """`unpaired` are the openers that are never closed, and the closers that close nothing."""

    def __init__(self, source: str) -> None:
        self._text = Text(source)
        self._closed_blocks = ClosedBlocks()
        # Most files have nothing to blame, which a count shows sooner than a scan.
        self.unpaired = frozenset() if _is_balanced(source) else self._blame()

    def is_of(self, source: str) -> bool:
        return source == self._text.value

    def update(self, source: str, start: int, end: int) -> None:
        """Follow a change to the old span from `start` to `end`."""
        old, delta = self._text.value, len(source) - len(self._text.value)
        self._closed_blocks.edit(old, start, end, delta)
        self._text.replace(start, end, source[start : end + delta])
        if self.unpaired or not _keeps_balance(old, source, start, end):
            self.unpaired = self._blame()

    def learn_closed_blocks(self) -> None:
        """Scan the whole file now, so that the first key to open a bracket need not."""
        self._text.line_of(0)  # builds the index of lines, which a repair needs
        self._closed_blocks.residue(self._text.value, _skeleton)

    def _blame(self) -> frozenset[int]:
        """Each kind of bracket is paired by itself."""
        source, blamed = self._text.value, set[int]()
        residue = self._closed_blocks.residue(source, _skeleton)
        for opener, closer in CLOSER_OF.items():
            brackets = [offset for offset in residue.brackets if source[offset] in (opener, closer)]
            if surplus := sum(1 if source[offset] == opener else -1 for offset in brackets):
                repairs = repair(self._text, residue._replace(brackets=brackets))
                blamed.update(
                    repairs.ends if surplus > 0 else (at for at in repairs.strays if source[at] == closer)
                )
        return frozenset(blamed)


def _is_balanced(source: str) -> bool:
    """False also where a comment may never end."""
    if source.find("/*", max(source.rfind("*/") - 1, 0)) >= 0:
        return False
    code = _TEXT.sub("", source)
    return all(code.count(opener) == code.count(closer) for opener, closer in CLOSER_OF.items())


def _skeleton(source: str, known: ClosedBlocks) -> Skeleton:
    return known.scan(len(source), partial(_scan, source))


def _scan(source: str, offset: int, stop: int, found: Skeleton) -> int:
    """A `ScanSpan`."""
    can_close, search = True, re.compile(_PIECE).search
    while (piece := search(source, offset)) and piece.start() < stop:
        start, offset = piece.span()
        if source[start] not in _TEXT_MARKS:
            found.brackets.append(start)
        elif piece[0] == "/*":
            close = source.find("*/", offset) if can_close else -1
            if can_close := close >= 0:
                offset = close + 2
            else:  # It is read to the end of its line, until the text far below gets a `*/`.
                offset = found.texts[start] = next(re.compile(_LINE_END).finditer(source, offset)).start()
            found.comments[start] = offset
        elif source[start] == "/":
            found.comments[start] = offset
        elif "\n" in piece[0]:
            found.texts[start] = offset
    return max(offset, stop)


def _keeps_balance(old: str, new: str, start: int, end: int) -> bool:
    """Whether a change to the old span from `start` to `end` is sure to leave all brackets paired."""
    new_end = end + len(new) - len(old)
    changed, before, after = old[start:end] + new[start:new_end], old[start - 1 : start], old[end : end + 1]
    if not start or not _MARKS.isdisjoint(changed) or before in "/*#\\":
        return False
    # After a letter, a quote is part of the name.
    if after in ('"', "'") and not (old[end - 1] + new[new_end - 1]).isalnum():
        return False
    if "\n" not in changed and "\r" not in changed:
        return True
    line_start = old.rfind("\n", 0, start) + 1
    head = old[line_start:start]
    if "\\" in old[max(line_start - 3, 0) : line_start]:  # a string may go on from the line before
        return False
    ends_line = start == end and changed.isspace() and after in "\r\n" and "\\" not in head
    return ends_line or re.search(r"[\"'#]|/[/*]", head) is None


def refuted(source: str, blamed: frozenset[int], left_over: set[str]) -> bool:
    """Whether a parse that believed the scan has the partner of a blamed bracket `left_over`."""
    partner_of = CLOSER_OF | OPENER_OF
    return any(partner_of[source[offset]] in left_over for offset in blamed)


def stray_message(closer: str) -> str:
    return f"This `{closer}` closes nothing: no `{OPENER_OF[closer]}` is open here."


def mark_unmatched_closers(tokens: Iterator[Token], blamed: frozenset[int]) -> Iterator[Token]:
    """The tokens, with each blamed closer as a bad one that ends nothing."""
    for token in tokens:
        if token.kind in OPENER_OF and token.start in blamed:
            bad = BadToken.make(BAD, "", token.start, token.end, token.first, token.indent)
            bad.rule, bad.message = UNMATCHED_CLOSER, stray_message(token.kind)
            yield bad
        else:
            yield token

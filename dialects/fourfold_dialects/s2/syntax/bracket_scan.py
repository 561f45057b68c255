"""A quick scan of a broken file for its brackets, and for the text that lost its closer."""

import re

from fourfold_dialects.core.brackets import Skeleton
from fourfold_dialects.core.indentation_blocks import MAX_SEARCHES, ClosedBlocks
from fourfold_dialects.cwal.syntax.lex_errors import blame_lost_quote, unclosed_text
from fourfold_dialects.s2.syntax.lexer import COMMENT, TEXT, TEXT_START, line_end, preamble_end

# It is compiled on first use, since only a broken file needs it.
_PIECE = (
    r"""(?=[][(){}"'/*<“‘])"""
    rf"(?:([][()}}]|\{{(?!\{{\{{))|(?P<comment>{COMMENT})|(?P<text>{TEXT})|(?P<open>{TEXT_START})|\*/|<<<)"
)


def skeleton(text: str, known: ClosedBlocks | None = None) -> Skeleton:
    return blame_lost_quote(text, known or ClosedBlocks(), _scan, _looks_swapped)


def _looks_swapped(text: str, start: int, end: int) -> bool:
    """Whether a string's first line ends like code, or its closing quote stands where one would open."""
    first_line = text[start : line_end(text, start)].rstrip()
    before_closer = text[max(start, end - 3) : end - 1].rstrip(" ")
    return first_line.endswith((";", ",", ")", "{", "}")) or before_closer.endswith(tuple("([{,=+:<"))


def _scan(text: str, cut: int, offset: int, stop: int, found: Skeleton) -> int:
    """A `ScanSpan` for which the string that starts at `cut` ends with its line."""
    if offset == 0 and (offset := preamble_end(text)) > 1:
        found.comments[0] = offset
    while offset < stop:
        limit = len(text) if len(found.unclosed) < MAX_SEARCHES else line_end(text, offset + 1)
        pieces, offset = re.compile(_PIECE, re.DOTALL).finditer(text, offset, limit), min(limit, stop)
        for piece in pieces:
            start, end = piece.span()
            if start >= stop:
                break
            if piece.lastindex == 1:
                found.brackets.append(start)
                continue
            if piece.lastgroup == "comment":
                found.comments[start] = end
            elif piece.lastgroup == "open" or start == cut:
                offset = line_end(text, start)
                found.unclosed.append(unclosed_text(text, start, piece["open"] or text[start], offset))
                break
            elif "\n" in piece[0] or "\r" in piece[0]:
                found.texts[start] = end
            if end > stop:
                return end
    return offset

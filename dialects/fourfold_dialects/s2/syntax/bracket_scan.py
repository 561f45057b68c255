"""A quick scan of a broken file for its brackets, and for the text that lost its closer."""

import re

from fourfold_dialects.core.brackets import Skeleton
from fourfold_dialects.cwal.syntax.lex_errors import MAX_SEARCHES, blame_lost_quote, unclosed_text
from fourfold_dialects.s2.syntax.lexer import COMMENT, TEXT, TEXT_START, line_end, preamble_end

_PIECE = re.compile(
    r"""(?=[][(){}"'/*<“‘])"""
    rf"(?:([][()}}]|\{{(?!\{{\{{))|(?P<comment>{COMMENT})|(?P<text>{TEXT})|(?P<open>{TEXT_START})|\*/|<<<)",
    re.DOTALL,
)


def skeleton(text: str) -> Skeleton:
    return blame_lost_quote(text, _scan, _looks_swapped)


def _looks_swapped(text: str, start: int, end: int) -> bool:
    """Whether a string's first line ends like code, or its closing quote stands where one would open."""
    first_line = text[start : line_end(text, start)].rstrip()
    before_closer = text[max(start, end - 3) : end - 1].rstrip(" ")
    return first_line.endswith((";", ",", ")", "{", "}")) or before_closer.endswith(tuple("([{,=+:<"))


def _scan(text: str, cut: int) -> Skeleton:
    """The skeleton, if the string that starts at `cut` ends with its line."""
    found = Skeleton([], {}, {}, [])
    brackets, offset = found.brackets, preamble_end(text)
    if offset > 1:
        found.comments[0] = offset
    while offset < len(text):
        stop = len(text) if len(found.unclosed) < MAX_SEARCHES else line_end(text, offset + 1)
        pieces, offset = _PIECE.finditer(text, offset, stop), stop
        for piece in pieces:
            if piece.lastindex == 1:
                brackets.append(piece.start())
                continue
            start, end = piece.span()
            if piece.lastgroup == "comment":
                found.comments[start] = end
            elif piece.lastgroup == "open" or start == cut:
                offset = line_end(text, start)
                found.unclosed.append(unclosed_text(text, start, piece["open"] or text[start], offset))
                break
            elif "\n" in piece[0] or "\r" in piece[0]:
                found.texts[start] = end
    return found

"""A quick scan of a broken file for its brackets, and for the text that lost its closer."""

import re

from fourfold_dialects.core.brackets import Skeleton
from fourfold_dialects.core.indentation_blocks import MAX_SEARCHES, ClosedBlocks
from fourfold_dialects.cwal.syntax.lex_errors import blame_lost_quote, unclosed_text
from fourfold_dialects.whcl.syntax.lexer import (
    SHORT_STRING,
    TEXT_START,
    cut_end,
    starts_comment,
    text_end,
    text_opener,
)

# It is compiled on first use, since only a broken file needs it.
_PIECE = (
    r"""(?=[][(){}"'/*<#])"""
    rf"(?:([][()}}]|\{{(?!\{{\{{))|{SHORT_STRING}|\*/|(?P<comment>(?:#|//)[^\n]*+)"
    rf"""|(?P<lines>"[^"\\]*+"|'[^'\\]*+')|(?P<text>{TEXT_START}))"""
)


def skeleton(text: str, known: ClosedBlocks | None = None) -> Skeleton:
    return blame_lost_quote(text, known or ClosedBlocks(), _scan, _looks_swapped)


def _looks_swapped(text: str, start: int, end: int) -> bool:
    """Whether the quote that closes a string stands where one would open."""
    return text[end : end + 1] not in " \t\r\n;)]}.[" or text[end - 2] in " [({"


def _scan(text: str, cut: int, offset: int, stop: int, found: Skeleton) -> int:
    """A `ScanSpan` for which the string that starts at `cut` ends with its line."""
    while offset < stop:
        pieces, offset = re.compile(_PIECE).finditer(text, offset), stop
        for piece in pieces:
            start, end = piece.span()
            if start >= stop:
                break
            if piece.lastindex == 1:
                found.brackets.append(start)
            elif piece.lastgroup == "comment":
                if text[start] == "#" and not starts_comment(text, start):
                    offset = start + 1
                    break
                found.comments[start] = end
            # After a lost quote every string spans lines, so the plain ones have this short cut.
            elif piece.lastgroup == "lines" and start != cut and len(found.unclosed) < MAX_SEARCHES:
                found.texts[start] = end
                if end > stop:
                    return end
            elif piece.lastindex and (opener := text_opener(text, start)):
                offset = _pass_text(text, start, opener, cut, found)
                break
    return offset


def _pass_text(text: str, start: int, opener: str, cut: int, found: Skeleton) -> int:
    end = -1 if start == cut or len(found.unclosed) >= MAX_SEARCHES else text_end(text, start, opener)
    if end < 0:
        end = cut_end(text, start)
        found.unclosed.append(unclosed_text(text, start, opener, end))
    elif opener == "/*":
        found.comments[start] = end
    elif text.find("\n", start, end) >= 0:
        found.texts[start] = end
    return end

"""A quick scan of a broken file for its brackets, and for the text that lost its closer."""

import re

from fourfold_dialects.core.brackets import Skeleton
from fourfold_dialects.cwal.syntax.lex_errors import MAX_SEARCHES, blame_lost_quote, unclosed_text
from fourfold_dialects.whcl.syntax.lexer import (
    SHORT_STRING,
    TEXT_START,
    cut_end,
    starts_comment,
    text_end,
    text_opener,
)

_PIECE = re.compile(
    r"""(?=[][(){}"'/*<#])"""
    rf"(?:([][()}}]|\{{(?!\{{\{{))|{SHORT_STRING}|\*/|(?P<comment>(?:#|//)[^\n]*+)|(?P<text>{TEXT_START}))"
)


def skeleton(text: str) -> Skeleton:
    return blame_lost_quote(text, _scan, _looks_swapped)


def _looks_swapped(text: str, start: int, end: int) -> bool:
    """Whether the quote that closes a string stands where one would open."""
    return text[end : end + 1] not in " \t\r\n;)]}.[" or text[end - 2] in " [({"


def _scan(text: str, cut: int) -> Skeleton:
    """The skeleton, if the string that starts at `cut` ends with its line."""
    found, offset = Skeleton([], {}, {}, []), 0
    while offset < len(text):
        pieces, offset = _PIECE.finditer(text, offset), len(text)
        for piece in pieces:
            if piece.lastindex == 1:
                found.brackets.append(piece.start())
            elif piece.lastgroup == "comment":
                start, end = piece.span()
                if text[start] == "#" and not starts_comment(text, start):
                    offset = start + 1
                    break
                found.comments[start] = end
            elif piece.lastindex and (opener := text_opener(text, piece.start())):
                offset = _pass_text(text, piece.start(), opener, cut, found)
                break
    return found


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

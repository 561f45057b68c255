"""A quick scan of a broken file for its brackets, and for the text that lost its closer."""

import re

from fourfold_dialects.core.brackets import CLOSER_OF, Skeleton
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.s2.lexer import COMMENT, TEXT, TEXT_START, line_end, preamble_end

_PIECE = re.compile(
    r"""(?=[][(){}"'/*<“‘])"""
    rf"(?:([][()}}]|\{{(?!\{{\{{))|(?P<comment>{COMMENT})|(?P<text>{TEXT})|(?P<open>{TEXT_START})|\*/|<<<)",
    re.DOTALL,
)
# Looking for a closer that is not there costs a pass over the file.
_MOST_SEARCHES = 50
_MOST_SUSPECTS = 2


def skeleton(text: str) -> Skeleton:
    """Strings may span lines, so a lost quote swaps code and string from there on; this finds which one."""
    plain = _scan(text, -1)
    if plain.texts and (plain.unclosed or not _is_balanced(text, plain.brackets)):
        suspects = [start for start, end in plain.texts.items() if _looks_swapped(text, start, end)]
        for suspect in suspects[:_MOST_SUSPECTS]:
            other = _scan(text, suspect)
            if len(other.unclosed) <= max(len(plain.unclosed), 1) and len(other.texts) < len(plain.texts):
                return other
    return plain


def _is_balanced(text: str, brackets: list[int]) -> bool:
    spelt = "".join(map(text.__getitem__, brackets))
    return all(spelt.count(opener) == spelt.count(closer) for opener, closer in CLOSER_OF.items())


def _looks_swapped(text: str, start: int, end: int) -> bool:
    """Whether a string's first line ends like code, or its closing quote stands where one would open."""
    if text[start] not in "\"'":
        return False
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
        stop = len(text) if len(found.unclosed) < _MOST_SEARCHES else line_end(text, offset + 1)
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
                found.unclosed.append(_unclosed(text, start, piece["open"] or text[start], offset))
                break
            elif "\n" in piece[0] or "\r" in piece[0]:
                found.texts[start] = end
    return found


def _unclosed(text: str, start: int, opener: str, end: int) -> Diagnostic:
    if opener in "\"'":
        what, closer = "string", opener
        end = start + 1 + len(text[start + 1 : end].rstrip(");,]} \t"))
    elif opener == "/*":
        what, closer = "comment", "*/"
    else:
        what, closer = "heredoc", "}}}" if opener == "{{{" else opener[3:].removeprefix(":")
    message = f"This {what} is never closed: its {quoted(closer)} is missing."
    edit = Edit(end, end, closer if what == "string" else f" {closer}")
    fix = Fix(f"Insert the missing {quoted(closer)}", (edit,))
    return Diagnostic(start, start + len(opener), "unclosed-text", message, fixes=(fix,))

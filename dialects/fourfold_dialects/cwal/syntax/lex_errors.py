"""Numbers, strings, heredocs and comments that are written wrongly: s2 and whcl spell them alike."""

import re
from collections.abc import Callable
from functools import partial
from itertools import islice

from fourfold_dialects.core.brackets import CLOSER_OF, Skeleton
from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.indentation_blocks import ClosedBlocks
from fourfold_dialects.core.rules import (
    INVALID_TOKEN,
    UNCLOSED_TEXT,
)

_MAX_SUSPECTS = 2

_NUMBER_ADVICE = (
    (r"0[0-7]+", "A number cannot start with `0`; an octal one starts with `0o`."),
    (r"0[0-9.]+", "A number cannot start with `0`."),
    (r"[0-9.]+[eE][0-9]*", "A number cannot have an exponent."),
    (r"0[xX].*", "After `0x` come the digits `0` to `9` and `a` to `f`."),
    (r"0[oO].*", "An octal number is `0o` and then the digits `0` to `7`."),
    (r"0[bB].*", "A binary number is `0b` and then the digits `0` and `1`."),
    (r"[0-9]*_[0-9_]*\..*|[0-9]*\.[0-9]*_[0-9_]*", "Only integers may hold `_`."),
    (r"[0-9_]+", "A `_` must stand between digits."),
    (r".*", "A name cannot start with a digit."),
)


def malformed_literal(word: str, start: int) -> Diagnostic:
    """The finding for a bad number, or for a `*/`, backslash or `<<<` that is out of place."""
    end, title = start + len(word), ""
    if word == "*/":
        message, title = "This `*/` closes no comment. Comments do not nest.", "Remove the `*/`"
    elif word == "\\":
        message = "Outside a string, a backslash may only stand at the very end of a line."
        title = "Remove the backslash"
    elif word == "<<<":
        message = "A heredoc needs a name or a quoted string right after `<<<`, as in `<<<EOF text EOF`."
    else:
        digits = word.lstrip("+-")[:100]
        advice = next(advice for pattern, advice in _NUMBER_ADVICE if re.fullmatch(pattern, digits))
        message = f"{quoted(word)} is not a number. {advice}"
    fixes = (Fix(title, (Edit(start, end, ""),)),) if title else ()
    return INVALID_TOKEN.diagnostic(start, end, message, fixes=fixes)


def unclosed_text(text: str, start: int, opener: str, end: int) -> Diagnostic:
    """The finding for a string, heredoc or comment that is taken to stop at `end`, on its first line."""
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
    return UNCLOSED_TEXT.diagnostic(start, start + len(opener), message, fixes=(fix,))


def blame_lost_quote(
    text: str,
    known: ClosedBlocks,
    scan: Callable[[str, int, int, int, Skeleton], int],
    looks_swapped: Callable[[str, int, int], bool],
) -> Skeleton:
    """Strings may span lines, so a lost quote swaps code and string from there on; this finds which one.

    `scan(text, cut, …)` is a `ScanSpan` for which the string that starts at `cut` ends with its line.
    """
    plain = known.scan(len(text), partial(scan, text, -1))
    if plain.texts and (plain.unclosed or not _is_balanced(text, plain.brackets)):
        strings = ((start, end) for start, end in plain.texts.items() if text[start] in "\"'")
        suspects = (start for start, end in strings if looks_swapped(text, start, end))
        for suspect in islice(suspects, _MAX_SUSPECTS):
            other = known.scan(len(text), partial(scan, text, suspect))
            if len(other.unclosed) <= max(len(plain.unclosed), 1) and len(other.texts) <= len(plain.texts):
                return other
    return plain


def _is_balanced(text: str, brackets: list[int]) -> bool:
    spelt = "".join(map(text.__getitem__, brackets))
    return all(spelt.count(opener) == spelt.count(closer) for opener, closer in CLOSER_OF.items())

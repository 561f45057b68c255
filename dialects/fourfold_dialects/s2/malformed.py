"""What to say about characters that form no token."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.s2.lexer import CURLY_QUOTES, ODD_SPACES

_NUMBER_ADVICE = (
    (r"0[0-7]+", "A number cannot start with `0`; an octal one starts with `0o`."),
    (r"0[0-9.]+", "A number cannot start with `0`."),
    (r"[0-9.]+[eE][0-9]*", "s2 has no exponents."),
    (r"0[xX].*", "After `0x` come the digits `0` to `9` and `a` to `f`."),
    (r"0[oO].*", "An octal number is `0o` and then the digits `0` to `7`."),
    (r"0[bB].*", "A binary number is `0b` and then the digits `0` and `1`."),
    (r"[0-9]*_[0-9_]*\..*|[0-9]*\.[0-9]*_[0-9_]*", "Only integers may hold `_`."),
    (r"[0-9_]+", "A `_` must stand between digits."),
    (r".*", "A name cannot start with a digit."),
)


def malformed_token(word: str, start: int) -> Diagnostic:
    end = start + len(word)
    title, replacement = "", ""
    if word in ODD_SPACES:
        message = (
            f"U+{ord(word):04X} looks like a space, but s2 reads it as part of a name. Write a plain space."
        )
        title, replacement = "Replace it with a space", " "
    elif word[0] in CURLY_QUOTES:
        quote = "'" if word[0] in "‘’" else '"'
        message = f"Curly quotes do not make a string: s2 reads them as part of a name. Write `{quote}`."
        title = "Use straight quotes"
        replacement = quote + word[1:-1] + quote if len(word) > 1 else quote
    elif word == "*/":
        message = "This `*/` closes no comment. Comments do not nest."
        title = "Remove the `*/`"
    elif word == "\\":
        message = "Outside a string, a backslash may only stand at the very end of a line."
        title = "Remove the backslash"
    elif word == "<<<":
        message = "A heredoc needs a name or a quoted string right after `<<<`, as in `<<<EOF text EOF`."
    else:
        advice = next(advice for pattern, advice in _NUMBER_ADVICE if re.fullmatch(pattern, word))
        message = f"{quoted(word)} is not a number. {advice}"
    fixes = (Fix(title, (Edit(start, end, replacement),)),) if title else ()
    return Diagnostic(start, end, "invalid-token", message, fixes=fixes)

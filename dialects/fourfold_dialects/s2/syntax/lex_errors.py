"""What to say about characters that form no token."""

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix
from fourfold_dialects.core.rules import INVALID_TOKEN
from fourfold_dialects.cwal.syntax.lex_errors import malformed_literal
from fourfold_dialects.s2.syntax.tokens import CURLY_QUOTES, ODD_SPACES


def malformed_token(word: str, start: int) -> Diagnostic:
    end = start + len(word)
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
    else:
        return malformed_literal(word, start)
    fix = Fix(title, (Edit(start, end, replacement),))
    return INVALID_TOKEN.diagnostic(start, end, message, fixes=(fix,))

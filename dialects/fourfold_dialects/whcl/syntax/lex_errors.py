"""The diagnostics for malformed tokens, which keep a whole file from compiling."""

import re

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.rules import INVALID_TOKEN, SYNTAX_ERROR, Rule
from fourfold_dialects.cwal.syntax.lex_errors import malformed_literal
from fourfold_dialects.whcl.syntax.foreign_syntax import ADVICE
from fourfold_dialects.whcl.syntax.tokens import (
    BUILTIN,
    IDENTIFIER,
    NEWLINE,
    NUMBER,
    OPERATOR,
    SEMICOLON,
    Word,
)


def _diagnostic(start: int, end: int, message: str, rule: Rule = SYNTAX_ERROR, *fixes: Fix) -> Diagnostic:
    return rule.diagnostic(start, end, message, fixes=fixes)


def replacing(start: int, end: int, title: str, text: str, safe: bool = False) -> Fix:
    return Fix(title, (Edit(start, end, text),), safe)


def malformed_token(text: str, start: int, end: int) -> Diagnostic:
    word = text[start:end]
    if word == "$":
        if braced := re.compile(rf"\$\{{({IDENTIFIER})\}}").match(text, start):
            plain = f"${braced[1]}"
            fix = replacing(start, braced.end(), f"Change to {quoted(plain)}", plain, safe=True)
            return _diagnostic(
                start, end, f"whcl has no `${{…}}`. Write {quoted(plain)}.", INVALID_TOKEN, fix
            )
        if text.startswith("$::", start):
            return _diagnostic(start, end, f"whcl has no `$::name`. {ADVICE['global']}", INVALID_TOKEN)
        return _diagnostic(start, end, "A `$` must be followed by a variable's name.", INVALID_TOKEN)
    if word[0] == "$":
        if text[end] == "(":
            message = f"whcl does not index with `(…)`. Write {quoted(word + '[key]')}."
        else:
            message = f"A {quoted(text[end])} cannot touch {quoted(word)}. Put a space between them."
        return _diagnostic(start, end + 1, message, INVALID_TOKEN)
    if word.lstrip("+-") == "0":
        if text[start - 1 : start] == ".":
            message = "`0.` starts a fraction, so no key can follow it. Write `[0]` in place of `.0`."
            return _diagnostic(
                start,
                end + 1,
                message,
                INVALID_TOKEN,
                replacing(start - 1, end, "Write `[0]`", "[0]", safe=True),
            )
        message = "`0.` needs digits after it. For a method of a number, write `0[name]`."
        return _diagnostic(start, end + 1, message, INVALID_TOKEN)
    if len(word) > 1 or word == "\\":
        return malformed_literal(word, start)
    shown = f"The character {word}" if word.isprintable() else f"The character U+{ord(word):04X}"
    return _diagnostic(
        start, end, f"{shown} means nothing in whcl. Put it in a quoted string.", INVALID_TOKEN
    )


def touching_operators(left: Word, right: Word) -> Diagnostic:
    both = left.text + right.text
    if both == "**":
        return _diagnostic(left.start, right.end, "whcl has no `**`. Write `[whcl.math.pow x y]`.")
    if both in ("===", "!=="):
        message = f"whcl has no `{both}`. Write `{left.text}`, which already tells types apart."
        fix = replacing(left.start, right.end, f"Change to `{left.text}`", left.text, safe=True)
    else:
        message = f"The operators `{left.text}` and `{right.text}` need a space between them."
        fix = replacing(left.end, left.end, "Insert a space", " ")
    return _diagnostic(left.start, right.end, message, SYNTAX_ERROR, fix)


def empty_group(group: Word) -> Diagnostic:
    spelt = "()" if group.text == "(" else "[]"
    return _diagnostic(
        group.start,
        group.end,
        f"whcl allows no empty `{spelt}`. An empty array is `[array]`, and `push` appends.",
    )


def semicolon_in(group: Word, semicolon: Word) -> Diagnostic:
    if group.text == "(":
        message = "`(…)` holds one expression, so no `;` may stand in it."
    else:
        message = "`[…]` holds one command, so no `;` may stand in it. For several, write `[eval {…}]`."
    fix = replacing(semicolon.start, semicolon.end, "Remove the `;`", "")
    return _diagnostic(semicolon.start, semicolon.end, message, SYNTAX_ERROR, fix)


def bad_owner(owner: Word, dot: Word) -> Diagnostic:
    if owner.kind in (NEWLINE, SEMICOLON, OPERATOR):
        place = "at the very start of a line" if owner.kind is NEWLINE else f"right after `{owner.text}`"
        fix = replacing(dot.start, dot.start, "Insert a space", " ")
        message = f"A `.` cannot stand {place}. For a property of `with`, put a space before it."
        return _diagnostic(dot.start, dot.end, message, SYNTAX_ERROR, fix)
    if owner.kind is NUMBER:
        message = f"A `.` cannot follow a number. Write {quoted(owner.text + '[key]')}."
    elif owner.kind is BUILTIN:
        message = f"`{owner.bare}` is a builtin command, and has no properties."
    else:
        message = f"A `.` cannot follow {owner.kind}. Put that in a variable first."
    return _diagnostic(dot.start, dot.end, message)


def bad_key(dot: Word, key: Word | None) -> Diagnostic:
    if key is not None and key.kind is NUMBER:
        message = (
            f"{quoted(key.text)} is no decimal integer, so it cannot follow a `.`. Put each key in `[…]`."
        )
        return _diagnostic(dot.start, key.end, message)
    found = f", but found {key.kind}" if key else ""
    return _diagnostic(dot.start, dot.end, f"Expected a property's name after the `.`{found}.")

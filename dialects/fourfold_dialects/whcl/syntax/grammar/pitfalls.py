"""Checks for code that whcl accepts, but that does something else than it would in Tcl or C.

They need a command's words, which are dropped after parsing, so the parser calls them.
"""

import re
from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.rules import (
    AND_BEFORE_OR,
    ASSIGNMENT_OPERATOR,
    BRACES_MAKE_A_STRING,
    MISSING_DOLLAR,
    NO_SUBSTITUTION,
)
from fourfold_dialects.whcl.syntax.tokens import BRACES, IDENTIFIER, NAME, Word, without_newlines

_ASSIGNS_WITH = {"=": "set", "+=": "incr", "++": "incr", "-=": "decr"}


def check_assignment(p: ParserState, head: Word, rest: Sequence[Word]) -> None:
    """`x = 1` and `x++` are calls. A later check drops the diagnostic if `x` can be called."""
    operator = rest[0].text
    is_step = len(rest) == 1 and rest[0].start == head.end_with_keys
    if operator in _ASSIGNS_WITH and (is_step if operator == "++" else len(rest) > 1):
        command, target = _ASSIGNS_WITH[operator], p.text[head.start : head.end_with_keys].removeprefix("$")
        if "{" in target:
            return  # a message must not quote a block, which is reparsed alone
        written = f"{command} {target} …" if len(rest) > 1 else f"{command} {target}"
        message = f"This calls {quoted(target)}, since whcl has no `{operator}`. Write {quoted(written, 80)}."
        fix = Fix(f"Write `{command}`", (Edit(head.start, rest[0].end, f"{command} {target}"),))
        fixes = (fix,) if len(rest) <= 2 else ()
        p.report(head, message, ASSIGNMENT_OPERATOR, *fixes)


def check_grouping(p: ParserState, operators: list[Word]) -> None:
    spelt = [operator.text for operator in operators]
    if "&&" in spelt and "||" in spelt[spelt.index("&&") :]:
        message = "whcl reads `a && b || c` as `a && (b || c)`, unlike Tcl and C. Group it with `(…)`."
        p.report(operators[spelt.index("||", spelt.index("&&"))], message, AND_BEFORE_OR)


def check_dollar(p: ParserState, word: Word) -> None:
    if word.kind is NAME and not word.keys:
        variable = quoted(f"${word.text}")
        message = f"A bare word is a string, so {quoted(word.text)} is always true. Write {variable}."
        fix = Fix(f"Change to {variable}", (Edit(word.start, word.start, "$"),))
        p.report(word, message, MISSING_DOLLAR, fix)


def check_items(p: ParserState, items: Word, names: int) -> None:
    if items.kind is NAME and (names == 1 or not items.keys):
        variable = quoted(f"${p.text[items.start : items.end_with_keys]}")
        fix = Fix(f"Change to {variable}", (Edit(items.start, items.start, "$"),))
        if names == 1:
            message = f"Without a `$`, `foreach` takes this for a second name to declare. Write {variable}."
            p.report(items, message, SYNTAX_ERROR, fix)
        else:
            message = f"A bare word is a string, so this loops over its letters. Write {variable}."
            p.report(items, message, MISSING_DOLLAR, fix)
    elif items.kind is BRACES and len(without_newlines(items.inner)) > 1:
        message = (
            "`{…}` is a string here, not a list as in Tcl, so this loops over its characters. "
            "Write `[array …]`."
        )
        fix = Fix(
            "Make it an array",
            (Edit(items.start, items.start + 1, "[array "), Edit(items.inner_end, items.end, "]")),
        )
        p.report(items, message, BRACES_MAKE_A_STRING, fix)


def as_parentheses(block: Word) -> Fix:
    edits = Edit(block.start, block.start + 1, "("), Edit(block.inner_end, block.end, ")")
    return Fix("Write `(…)` in place of `{…}`", edits)


def check_substitution(p: ParserState, string: Word) -> None:
    if variable := re.search(rf"(?<![0-9\\])\${IDENTIFIER}", string.text):
        message = (
            f"whcl substitutes nothing in a string, so this prints {quoted(variable[0])} as it stands. "
            "Make the variable an argument of its own."
        )
        p.report(string, message, NO_SUBSTITUTION)

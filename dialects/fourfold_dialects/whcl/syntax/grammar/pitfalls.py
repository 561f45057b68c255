"""Checks for code that whcl accepts, but that does something else than it would in Tcl or C.

They need a command's words, which are dropped after parsing, so the parser calls them.
"""

import re
from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Edit, Fix, quoted
from fourfold_dialects.core.rules import SYNTAX_ERROR, UNKNOWN_MEMBER
from fourfold_dialects.cwal.syntax.ir import Deferred, Literal, PendingDiagnostic, Value
from fourfold_dialects.whcl.syntax.grammar.parse_errors import change_to
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.lex_errors import replacing
from fourfold_dialects.whcl.syntax.rules import (
    AND_BEFORE_OR,
    ASSIGNMENT_OPERATOR,
    BRACES_MAKE_A_STRING,
    COMMENT_AS_ARGUMENTS,
    MISSING_DOLLAR,
    MISSING_SEPARATOR,
    NO_SUBSTITUTION,
)
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    FLAG,
    IDENTIFIER,
    NAME,
    STRING,
    Word,
    without_newlines,
)

_ASSIGNS_WITH = {"=": "set", "+=": "incr", "++": "incr", "-=": "decr"}


def check_assignment(p: ParserState, callee: Value | None, head: Word, rest: Sequence[Word]) -> None:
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
        diagnostic = ASSIGNMENT_OPERATOR.diagnostic(head.start, head.end_with_keys, message, fixes=fixes)
        p.nodes.append(Deferred(head.start, head.end_with_keys, "assignment", [callee], diagnostic))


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


def check_comment(p: ParserState, words: Sequence[Word]) -> None:
    """A `#` with words after it, in a command that takes them as further arguments."""
    word = next((word for word in words if word.text == "#"), words[0])
    if word is words[0] or not p.text.startswith("# ", word.start):
        return
    before = words[words.index(word) - 1]
    # One that is the last word, or all that `echo` starts with, is more likely text than a comment.
    is_text = word is words[-1] or before.text in ("echo", "concat") or before.kind is FLAG
    if is_text or any(type(node) is PendingDiagnostic for node in p.nodes):
        return
    message = (
        "`#` starts a comment only at the start of a line or after a `;`. "
        "Here it is an argument, and so are the words after it. Write `;#` or `//`."
    )
    fix = Fix("Make it a comment", (Edit(word.start, word.start, ";"),))
    p.report(word, message, COMMENT_AS_ARGUMENTS, fix)


def check_separator(p: ParserState, word: Word, value: Value | None) -> bool:
    """Whether what follows `__FILEDIR` may start with a slash."""
    if type(value) is not Literal or not re.match(r"\w|\.\.?/", str(value.value or "")) or not value.end:
        return True
    path = f"/{value.value}"
    message = f"`__FILEDIR` does not end with a `/`, so this is no path in it. Write {quoted(path, 60)}."
    edits = (Edit(value.start, value.start, "/"),)
    fix = (
        Fix("Insert the `/`", edits)
        if word.kind is STRING
        else replacing(word.start, word.end, "Insert the `/`", f'"{path}"')
    )
    p.report(word, message, MISSING_SEPARATOR, fix)
    return False


def check_prototype(p: ParserState, target: Word) -> None:
    """`set Class.prototype …`, as in JavaScript or s2."""
    for key in target.keys:
        if key.inner and key.inner[0].text == "prototype":
            message = "In whcl, nothing inherits from a property named `prototype`. Write `__prototype`."
            p.report(key.inner[0], message, UNKNOWN_MEMBER, *change_to(key.inner[0], "__prototype"))

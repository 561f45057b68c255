"""The commands that only read their arguments: `info`, `pragma`, `expr`, `echo` and their kin."""

from collections.abc import Collection
from typing import Final

from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import (
    BOOL,
    FILE_FOLDER,
    INTEGER,
    UNDEFINED,
    Object,
    Operation,
    Use,
    Value,
    mark_tested,
)
from fourfold_dialects.whcl.syntax.command_table import NEW_NAME, PRAGMAS, QUESTIONS, SUBCOMMAND, VALUE
from fourfold_dialects.whcl.syntax.grammar.arguments import (
    Invocation,
    Reader,
    expect_kind,
    scan_for_uses,
    take_flags,
)
from fourfold_dialects.whcl.syntax.grammar.parse_errors import unknown_subcommand
from fourfold_dialects.whcl.syntax.grammar.pitfalls import as_parentheses, check_separator, check_substitution
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_expansion, read_value
from fourfold_dialects.whcl.syntax.rules import BRACES_MAKE_A_STRING, UNKNOWN_SUBCOMMAND, WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    EXPANSION,
    NAME,
    OPERATOR,
    STRING,
    VARIABLE,
    Word,
)

_ANSWERS: Final = {"type-name": ir.STRING, "ref-count": INTEGER}


def _is_subcommand(p: ParserState, name: str, word: Word, known: Collection[str]) -> bool:
    if word.text in known and not word.keys:
        word.role = SUBCOMMAND
        return True
    message, fixes = unknown_subcommand(name, word, p.spelling(word), known)
    p.report(word, message, UNKNOWN_SUBCOMMAND, *fixes)
    return False


def _read_info(p: ParserState, call: Invocation) -> Value | None:
    question, *subjects = call.arguments
    takes = QUESTIONS[question.text] if _is_subcommand(p, "info", question, QUESTIONS) else None
    if takes is None and subjects and subjects[0].kind is NAME:
        p.probes.append((subjects[0].text, True))  # `info exists x` was meant as a guard
    if takes is None or takes is VALUE:
        for subject in subjects:
            mark_tested(read_value(p, subject))
    elif subjects and expect_kind(p, f"info {question.text}", subjects[0], NEW_NAME):
        name = subjects[0]
        p.nodes.append(Use(name.text, name.start, name.end, "probe"))
        p.probes.append((name.text, True))
    if takes is not None and not subjects:
        p.report(question, f"`info {question.text}` needs {takes} after it.", WRONG_ARGUMENT_COUNT)
    return _ANSWERS.get(question.text, BOOL if question.text in QUESTIONS else None)


def _read_pragma(p: ParserState, call: Invocation) -> None:
    subcommand, *rest = call.arguments
    if not _is_subcommand(p, "pragma", subcommand, PRAGMAS):
        return
    name, (flags, most) = f"pragma {subcommand.text}", PRAGMAS[subcommand.text]
    rest = rest[len(take_flags(p, name, rest, flags)) :]
    if len(rest) > most:
        p.report(rest[most], f"`{name}` has too many arguments.", WRONG_ARGUMENT_COUNT)
    if subcommand.text == "__debug":
        scan_for_uses(p, rest)


def _read_expr(p: ParserState, call: Invocation) -> Value | None:
    block, *rest = call.arguments
    looks_like_one = any(word.kind in (OPERATOR, VARIABLE, BRACKETS) for word in block.inner)
    if not rest and block.kind is BRACES and looks_like_one:
        message = "Unlike in Tcl, `expr {…}` gives the text between the braces, as a string. Write `(…)`."
        p.report(block, message, BRACES_MAKE_A_STRING, as_parentheses(block))
        _mention_variables(p, block)
    return p.expression(call.arguments)


def _mention_variables(p: ParserState, group: Word) -> None:
    for word in group.inner:
        if word.kind is VARIABLE:
            p.nodes.append(Use(word.bare, word.start + 1, word.end, suppressed=True))
        _mention_variables(p, word)


def _read_echo(p: ParserState, call: Invocation) -> Value | None:
    values = []
    for word in call.arguments:
        values.append(read_expansion(p, word) if word.kind is EXPANSION else read_value(p, word))
        if word.kind is STRING and "$" in word.text and word.text[0] == '"' and not word.keys:
            check_substitution(p, word)
    # An object's text shows its keys, so a rename must be able to find what is printed.
    p.nodes.append(Operation(call.head.start, call.end, "concat", values, "string"))
    return UNDEFINED


def _read_concat(p: ParserState, call: Invocation) -> Value | None:
    values = [read_value(p, word) for word in call.arguments]
    if len(values) > 1 and values[0] is FILE_FOLDER and not check_separator(p, call.arguments[1], values[1]):
        return ir.STRING
    return Operation(call.head.start, call.end, "concat", values, "string")


def _read_exception(p: ParserState, call: Invocation) -> Value | None:
    words = call.arguments
    if len(words) > 1:
        read_value(p, words[0])
    p.escape(call.head, p.tail(words[1:] or words, "exception"))
    made = Object(call.head.start, call.head.start, (), "exception")
    p.nodes.append(made)
    return made


def _read_define(p: ParserState, call: Invocation) -> None:
    p.report(call.head, "`define` is reserved, but not implemented by whcl. Write `const`.")
    scan_for_uses(p, call.arguments)


READERS: Final[dict[str, Reader]] = {
    "concat": _read_concat,
    "define": _read_define,
    "echo": _read_echo,
    "exception": _read_exception,
    "expr": _read_expr,
    "info": _read_info,
    "pragma": _read_pragma,
}

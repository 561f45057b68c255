"""Holds the arguments of a builtin command to its signature."""

from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import Value
from fourfold_dialects.whcl.syntax.command_table import (
    CODE,
    CONDITION,
    DATA,
    EXPRESSION,
    KEYWORD,
    NEW_NAME,
    TARGET,
    TEST,
    Command,
    WordRole,
)
from fourfold_dialects.whcl.syntax.grammar.parse_errors import unknown_flag, wrong_count, wrong_kind
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_expansion, read_value
from fourfold_dialects.whcl.syntax.rules import UNKNOWN_FLAG, WRONG_ARGUMENT_COUNT
from fourfold_dialects.whcl.syntax.tokens import BRACES, BRACKETS, EXPANSION, FLAG, NAME, PARENS, WITH, Word

_KINDS = {CODE: (BRACES,), TEST: (BRACES,), CONDITION: (BRACES, PARENS, BRACKETS), NEW_NAME: (NAME,)}


class Invocation:
    """A builtin command as it is written, with its flags set apart."""

    __slots__ = ("arguments", "command", "end", "flags", "head", "is_nested", "name")

    def __init__(self, name: str, command: Command, words: Sequence[Word], is_nested: bool) -> None:
        self.name = name
        self.command = command
        self.head = words[0]
        self.end = words[-1].end_with_keys
        self.arguments = words[1:]
        self.flags: Collection[str] = ()
        self.is_nested = is_nested


# Reads one builtin command, whose flags and number of arguments are already checked.
Reader: TypeAlias = Callable[[ParserState, Invocation], Value | None]


def take_flags(p: ParserState, name: str, words: Sequence[Word], known: Collection[str]) -> list[str]:
    """The flags that some arguments start with."""
    flags = []
    for word in words:
        if word.kind is not FLAG:
            break
        flags.append(word.text)
        if word.text not in known:
            message, fixes = unknown_flag(name, word, known)
            p.report(word, message, UNKNOWN_FLAG, *fixes)
    return flags


def check_count(p: ParserState, call: Invocation) -> bool:
    """Report a wrong number of arguments. True if there are enough to go on with, after a trim."""
    arguments, max_count = call.arguments, call.command.max_count
    if max_count is None or len(arguments) < max_count:
        p.report(call.head, wrong_count(call.name, arguments, True), WRONG_ARGUMENT_COUNT)
        # The command may be half typed, and the editor should know what its blocks will be.
        for word, (_, role) in zip(arguments, call.command.align(len(arguments)), strict=True):
            word.role = EXPRESSION if role in (TEST, CONDITION) else role if role in (CODE, DATA) else None
        return False
    if call.command.ignores_rest:
        return True
    p.report(arguments[max_count], wrong_count(call.name, arguments, False), WRONG_ARGUMENT_COUNT)
    return False


def check_kinds(p: ParserState, call: Invocation) -> bool:
    """Whether each argument is of a kind that its parameter allows. Reports the first that is not."""
    for word, parameter in zip(call.arguments, call.command.align(len(call.arguments)), strict=False):
        if parameter.role is KEYWORD:
            if word.text != parameter.label:
                p.report(word, f"Expected `{parameter.label}`, but found {p.spelling(word)}.")
                break
            word.role = KEYWORD
        elif not expect_kind(p, call.name, word, parameter.role):
            break
    else:
        return True
    scan_for_uses(p, call.arguments)
    return False


def expect_kind(p: ParserState, name: str, word: Word, role: WordRole) -> bool:
    if role is TARGET:
        is_right = word.kind is NAME or word.kind is WITH or bool(word.keys)
    else:
        is_right = role not in _KINDS or (word.kind in _KINDS[role] and not (role is NEW_NAME and word.keys))
    if not is_right:
        message, fixes = wrong_kind(name, word, p.spelling(word), role)
        p.report(word, message, SYNTAX_ERROR, *fixes)
    return is_right


def scan_for_uses(p: ParserState, words: Sequence[Word]) -> None:
    """Keep the names in words whose part in their command is not known."""
    for word in words:
        if word.text == "#":
            break
        if word.kind is EXPANSION:
            p.escape(word, read_expansion(p, word))
        else:
            p.escape(word, read_value(p, word))

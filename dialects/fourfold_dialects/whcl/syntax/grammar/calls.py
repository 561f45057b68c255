"""Calls of everything that is not a builtin command."""

from collections.abc import Callable, Sequence
from typing import Final

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    BASE,
    CALLED,
    FILE_FOLDER,
    Builtin,
    Call,
    Declare,
    Either,
    ImportSymbols,
    Literal,
    Member,
    Object,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import APIS, CALLEE
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.captures import captures_of
from fourfold_dialects.whcl.syntax.grammar.imports import MethodCall
from fourfold_dialects.whcl.syntax.grammar.parse_errors import no_command
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_assignment, check_separator
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.grammar.words import read_argument, read_expansion, read_path, read_value
from fourfold_dialects.whcl.syntax.tokens import (
    BUILTIN,
    CONSTANT,
    EXPANSION,
    FLAG,
    NAME,
    OPERATOR,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    text_span,
)

_NEVER_CALLABLE = frozenset({"true", "false", "null", "undefined"})


class ArgumentList(NamedTuple):
    values: list[Value | None]
    starts: list[int]  # up to the first `@`
    spread: int  # the position of the first `@`, or -1


def read_arguments(p: ParserState, words: Sequence[Word]) -> ArgumentList:
    values: list[Value | None] = []
    starts: list[int] = []
    spread = -1
    for word in words:
        if word.kind is EXPANSION:
            spread = len(starts)
            values.append(read_expansion(p, word))
            continue
        values.append(read_argument(p, word))
        if spread < 0:
            starts.append(word.start)
    return ArgumentList(values, starts, spread)


def read_call(p: ParserState, words: Sequence[Word]) -> Value | None:
    head, rest, end = words[0], words[1:], words[-1].end_with_keys
    kind, keys = head.kind, head.keys
    if not keys and kind is not NAME and kind is not VARIABLE and not _is_callable(p, head):
        p.declare_for_recovery(words, end)
        return None
    head.role = CALLEE
    callee = read_path(p, head, keys)
    if type(callee) is Member and callee.name == "import-symbols":
        return _import_symbols(p, callee, words)
    if rest and rest[0].kind is OPERATOR:
        check_assignment(p, callee, head, rest)
    mark, declared = len(p.nodes), p.declared
    lists_entries = p.lists_entries
    p.lists_entries = _binds_entries(callee, rest)
    values, starts, spread = read_arguments(p, rest)
    p.lists_entries = lists_entries
    call = Call(head.start, end, callee, values, starts, spread=spread)
    result: Value | None = call
    if rest:
        call.modules = imports.required_modules(p, call, rest)
        if not call.modules:
            call.subcommand = _subcommand(p, callee, rest[0])
    p.nodes.append(call)
    method = callee if type(callee) is Member and callee.name in _FOLLOWED_METHODS else call.subcommand
    if method is not None and method.name in _FOLLOWED_METHODS:
        skipped = 0 if method is callee else 1
        result = _FOLLOWED_METHODS[method.name](p, MethodCall(call, method, rest[skipped:], values[skipped:]))
    if declared != p.declared:
        p.enclose(mark, head.end_with_keys, end)
    return result


def _binds_entries(callee: Value | None, rest: Sequence[Word]) -> bool:
    """`eval-contents` makes a variable of each entry of an object that it is given."""
    if type(callee) is Member and callee.name == "eval-contents":
        return True
    return bool(rest) and rest[0].text == "eval-contents"


def _subcommand(p: ParserState, callee: Value | None, word: Word) -> Member | None:
    """In `table get key`, `get` names a method unless `table` is a proc."""
    if word.keys or word.kind not in (NAME, BUILTIN):
        return None
    member = Member(callee, word.text, word.start, word.end, access=ir.SUBCOMMAND)
    member.usage = CALLED
    p.nodes.append(member)
    return member


def _is_callable(p: ParserState, head: Word) -> bool:
    if head.kind is WITH or (head.kind is CONSTANT and head.bare not in _NEVER_CALLABLE):
        return True
    p.report(head, no_command(head, p.spelling(head)))
    read_value(p, head)
    return False


def _install_api(p: ParserState, method: MethodCall) -> Value | None:
    """`whcl.install-api` gives the last API that it names."""
    result: Value | None = method.call
    for value in method.values if type(method.member.base) is Builtin else ():
        result = None
        if type(value) is Literal and value.value in APIS:
            result = Member(method.member.base, str(value.value), value.start, value.end)
            p.nodes.append(result)
    return result


def _concat(p: ParserState, method: MethodCall) -> Value | None:
    is_folder = method.member.base is FILE_FOLDER and bool(method.words)
    return None if is_folder and not check_separator(p, method.words[0], method.values[0]) else method.call


def _getter_or_setter(p: ParserState, method: MethodCall) -> Value | None:
    """Given a new number, these builtins give their receiver in place of the number."""
    return Either([method.call, method.member.base]) if method.words else method.call


def _import_symbols(p: ParserState, method: Member, words: Sequence[Word]) -> Value | None:
    head, *rest = words
    captures = [capture for word in rest if word.kind is not FLAG for capture in _imported(p, word)]
    clears = not any(word.text == "-keep" for word in rest)
    method.usage = BASE
    p.nodes.append(ImportSymbols(head.start, words[-1].end_with_keys, method.base, captures, clears))
    return method.base


def _imported(p: ParserState, word: Word) -> list[Declare]:
    """What one argument of `import-symbols` binds: a name in scope, or an object's properties."""
    name = constant_text(word, p.text)
    if name is not None and word.kind in (NAME, STRING):
        use = Use(name, *text_span(word))
        p.nodes.append(use)
        return [Declare(name, use.start, use.end, "capture", use.end, use, replaces=True)]
    lists_entries, p.lists_entries = p.lists_entries, True
    source = read_value(p, word)
    p.lists_entries = lists_entries
    if type(source) is Object:
        return captures_of(source, word.end)
    p.escape(word, source)
    return [Declare(ANY, word.start, word.start, "capture", word.start, replaces=True)]


_FOLLOWED_METHODS: Final[dict[str | None, Callable[[ParserState, MethodCall], Value | None]]] = {
    "install-api": _install_api,
    "import": imports.single_module,
    "eval-contents": imports.evaluated_contents,
    "push": imports.search_folders,
    "unshift": imports.search_folders,
    "concat": _concat,
    **dict.fromkeys(("length", "capacity", "line", "column"), _getter_or_setter),
    "run": imports.script_run,
}

"""Calls, `new`, and the calls that declare names: `define` and `importSymbols`."""

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    IS_THIS,
    RUN_TIME,
    Call,
    Declare,
    ImportSymbols,
    Member,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.declarations import capture, captures_of, unknown_capture
from fourfold_dialects.s2.syntax.grammar.imports import (
    arguments_of_call,
    evaluated_contents,
    import_file,
    note_import_folders,
    required_modules,
)
from fourfold_dialects.s2.syntax.grammar.literals import Items, inline_entries
from fourfold_dialects.s2.syntax.grammar.state import (
    HAS_THIS,
    IN_LITERAL,
    IN_LOOP,
    SEPARATORS,
    ParseFlags,
    ParserState,
)
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.rules import RESERVED_WORD
from fourfold_dialects.s2.syntax.tokens import END, KEYWORDS, NAME, OPERAND_STARTS, STRING


def call(p: ParserState, callee: Value | None, first: int) -> Value | None:
    """Read the arguments of a callee that starts at the token `first`. They share the call's scope."""
    opener, mark, declared = p.at, len(p.nodes), p.declared
    if type(callee) is not Member:
        value: Value | None = _plain(p, callee, arguments_of_call(p), first)
    elif callee.name == "importSymbols":
        return _import_symbols(p, callee.base, first)
    else:
        value = _method_call(p, callee, arguments_of_call(p), first)
        note_import_folders(p, callee, value.arguments if type(value) is Call else (), opener)
    if p.declared != declared:
        p.wrap_declarations(mark, p.starts[opener], declared)
    return value


def _plain(
    p: ParserState, callee: Value | None, arguments: Items, first: int, constructs: bool = False
) -> Call:
    offsets, spread = p.starts, arguments.spread
    starts = [offsets[index] for index in arguments.firsts] if spread < 0 else ()
    modules = () if constructs else required_modules(p, callee, arguments)
    span = offsets[first], p.ends[p.at - 1]
    made = Call(
        *span, callee, arguments.values, starts, spread=spread, constructs=constructs, modules=modules
    )
    p.nodes.append(made)
    return made


def _method_call(p: ParserState, method: Member, arguments: Items, first: int) -> Value | None:
    base = method.base
    if method.name == "import" and type(base) is Use and base.name in ("s2", "S2"):
        return import_file(p, arguments)
    if type(base) is Member and base.name == "importSymbols" and arguments.values:
        # As in `f.importSymbols.apply(g, names)`.
        target, start = arguments.values[0], p.starts[first]
        for value in arguments.values[1:]:
            p.let_escape(value)
        p.nodes.append(ImportSymbols(start, p.ends[p.at - 1], target, [unknown_capture(start)]))
        p.run_unknown_code()
        return target
    made = _plain(p, method, arguments, first)
    if method.name != "evalContents":
        return made
    p.run_text(base, first)
    return evaluated_contents(p, method, arguments)


def _import_symbols(p: ParserState, target: Value | None, first: int) -> Value | None:
    kinds, start, closer = p.kinds, p.starts[first], p.partner[p.at]
    p.at += 1
    captures: list[Declare] = []
    clears = kinds[p.at] in ("{", "nameof", "true", STRING)
    more = p.at != closer
    while more:
        item = p.at
        name = p.plain_string(item, item + 1)
        if (name or p.words[item + 1 if kinds[item] == "nameof" else item]) in ("this", "argv") and kinds[
            item
        ] is not NAME:
            p.assignment_expression()  # every call declares these anyway
        elif kinds[item] == "{" and kinds[p.partner[item] + 1] in SEPARATORS:
            mark = len(p.nodes)
            captures += captures_of(p, inline_entries(p), start)
            p.wrap_object(mark, p.starts[item], "object")
        elif name and is_identifier(name) and kinds[item + 1] in SEPARATORS:
            p.at += 1
            captures.append(_captured(p, Use(name, p.starts[item] + 1, p.ends[item] - 1), start))
        elif kinds[item] == "nameof" and kinds[item + 1] is NAME and kinds[item + 2] in SEPARATORS:
            p.at += 2
            captures.append(_captured(p, Use(p.words[item + 1], p.starts[item + 1], p.ends[item + 1]), start))
        else:
            p.eat("@")
            p.let_escape(p.assignment_expression())
            if p.at != item + 1 or kinds[item] not in ("true", "false"):
                captures.append(unknown_capture(start))
                p.run_unknown_code()
        more = p.next_item(closer, "the arguments")
    p.at = closer + 1
    p.nodes.append(ImportSymbols(start, p.ends[closer], target, captures, clears))
    return target


def _captured(p: ParserState, use: Use, visible_from: int) -> Declare:
    p.nodes.append(use)
    return capture(use.name, use.start, use.end, visible_from, use)


def _define(p: ParserState) -> Value | None:
    head = p.starts[p.at]
    p.at += 1
    if p.kinds[p.at] != "(":
        return None
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    arguments = arguments_of_call(p)
    p.wrap_declarations(mark, start, declared)
    if len(arguments.values) == 1 and (read := p.plain_string(arguments.firsts[0], arguments.lasts[0])):
        string = arguments.firsts[0]
        p.nodes.append(Use(read, p.starts[string] + 1, p.ends[string] - 1, "probe"))
    if len(arguments.values) != 2 or p.kinds[arguments.firsts[1]] == "undefined":
        return None
    key, value, end = arguments.firsts[0], arguments.values[1], p.ends[p.at - 1]
    name = p.plain_string(key, arguments.lasts[0])
    if name is None:
        p.nodes.append(Declare(ANY, end, end, "guard", end, is_global=True))
        p.let_escape(value)
    elif name in KEYWORDS:
        message = f"`{name}` is a keyword, so it cannot be defined. Choose another name."
        p.report(key, key, RESERVED_WORD, message, RUN_TIME)
    elif is_identifier(name):
        span = p.starts[key] + 1, p.ends[key] - 1
        p.nodes.append(Declare(name, *span, "constant", end, value, head, is_global=True, replaces=True))
        p.declared += 1
    return value


def _new(p: ParserState) -> Value | None:
    keyword = p.at
    p.at += 1
    if p.kinds[p.at] not in OPERAND_STARTS:
        p.expected("a class after `new`")
        return None
    parent = p.callee()
    if p.kinds[p.at] != "(":
        fix = p.insertion("()") if p.kinds[p.at] in (";", ",", "{", END) else None
        p.fail(
            p.at if fix is None else keyword,
            "`new` needs a class and then arguments in `(…)`, even if none.",
            fix,
        )
        return None
    made = _plain(p, parent, arguments_of_call(p), keyword, constructs=True)
    if p.kinds[p.at] == "{":
        mark, start = len(p.nodes), p.starts[p.at]
        p.block(ParseFlags(p.flags & ~IN_LOOP | HAS_THIS | IN_LITERAL))
        p.wrap(mark, start, IS_THIS, made)
    return made


READERS = {"define": _define, "new": _new}

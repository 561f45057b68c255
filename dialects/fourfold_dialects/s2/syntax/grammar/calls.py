"""Calls, `new`, and the calls that mean more: imports, `define` and `importSymbols`."""

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    DEAD,
    RUN_TIME,
    TRANSPARENT,
    Call,
    Declare,
    Import,
    ImportSymbols,
    Member,
    ScopeFlags,
    Store,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.declarations import capture, captures_of, unknown_capture
from fourfold_dialects.s2.syntax.grammar.literals import Items, entries, items, listing
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    HAS_THIS,
    IN_CALL,
    IN_FUNCTION,
    IN_LITERAL,
    IN_LOOP,
    SEPARATORS,
    ParseFlags,
    ParserState,
)
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.rules import RESERVED_WORD
from fourfold_dialects.s2.syntax.tokens import END, KEYWORDS, NAME, OPERAND_STARTS, STRING

# Methods of the builtins that run their function arguments before they return.
_CALL_BACK = frozenset({
    "capture", "eachEntry", "eachEnumEntry", "eachIndex", "eachProperty", "filter", "fork",
    "sort", "withThis",
})  # fmt: skip
_LOADERS = frozenset({"require", "requireS2", "R"})
_SPECIAL = _LOADERS | {"apply", "bind", "call", "evalContents", "import"}


def call(p: ParserState, callee: Value | None, first: int) -> Value | None:
    """Read the arguments of a callee that starts at the token `first`. They share the call's scope."""
    opener, mark, declared = p.at, len(p.nodes), p.declared
    name = callee.name if isinstance(callee, (Use, Member)) else None
    if name == "importSymbols" and isinstance(callee, Member):
        return _import_symbols(p, callee.base, first)
    arguments = _arguments(p)
    value: Value | None
    if (name in _SPECIAL or type(callee) is Import) and (special := _special(p, callee, arguments, first)):
        value = special[0]
    else:
        value = _plain(p, callee, arguments, first, name in _CALL_BACK)
    if name in _CALL_BACK and p.literal_size(first, opener - 2) in (0, int(name == "sort")):
        p.wrap(mark, p.starts[opener], ScopeFlags(TRANSPARENT | DEAD))  # too few items to call back for
    if p.declared != declared:
        p.wrap_declarations(mark, p.starts[opener], declared)
    return value


def _arguments(p: ParserState) -> Items:
    closer, flags = p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(flags & ~DEAD_EXPRESSION | IN_CALL)
    arguments = items(p, closer, "the arguments")
    p.flags = flags
    return arguments


def _plain(
    p: ParserState, callee: Value | None, arguments: Items, first: int, calls_back: bool = False
) -> Call:
    offsets = p.starts
    starts = () if arguments.spread else [offsets[index] for index in arguments.firsts]
    made = Call(offsets[first], p.ends[p.at - 1], callee, arguments.values, starts, calls_back)
    p.nodes.append(made)
    return made


def _special(
    p: ParserState, callee: Value | None, arguments: Items, first: int
) -> tuple[Value | None] | None:
    """The value of a call to a builtin that we follow, if this is one."""
    start, end = p.starts[first], p.ends[p.at - 1]
    if not isinstance(callee, (Use, Member)) or callee.name in _LOADERS:
        return _require(p, callee, arguments, first)
    if isinstance(callee, Use):
        return None
    base, values = callee.base, arguments.values
    if callee.name == "import":
        is_shell = isinstance(base, Use) and base.name in ("s2", "S2")
        return (_import(p, arguments),) if is_shell else None
    if callee.name == "evalContents":
        p.run_unknown_code()
        return None
    if isinstance(base, Member) and base.name == "importSymbols":
        p.nodes.append(ImportSymbols(start, end, values[0] if values else None, [unknown_capture(start)]))
        p.run_unknown_code()
        return (values[0] if values else None,)
    # The receiver, and the array of `apply`, go where we do not follow them.
    kept = values[1:] if callee.name == "call" else []
    p.nodes += [Store(start, end, None, value) for value in values[: len(values) - len(kept)] if value]
    if callee.name == "bind":
        return (base,)
    rest = Items(kept, arguments.firsts[1 : 1 + len(kept)], [], arguments.spread)
    return (_plain(p, base, rest, first),)


def _import(p: ParserState, arguments: Items) -> Value | None:
    if not arguments.values:
        return None
    first, last = arguments.firsts[-1], arguments.lasts[-1]
    beside = p.words[first : first + 2] == ["__FILEDIR", "+"]
    if beside:
        first += 2
    path = p.constant_text(first, last)
    if not path:
        p.run_unknown_code()
        return None
    path = path.lstrip("/") if beside else path
    paths = (path,) if path.endswith(".s2") else (path, f"{path}.s2")
    made = Import(p.starts[first] + 1, p.ends[first] - 1, paths)
    mark = len(p.nodes)
    if p.flags & IN_FUNCTION:
        # Elsewhere these two need no nodes, since every function has its own.
        start = p.starts[first]
        p.nodes += [Declare(name, start, start, "implicit", start) for name in ("this", "argv")]
    p.nodes.append(made)
    if p.flags & IN_FUNCTION:
        p.wrap(mark, p.starts[first])
    return made


def _require(
    p: ParserState, callee: Value | None, arguments: Items, first: int
) -> tuple[Value | None] | None:
    """A call of require.s2: `require(['module', …], callback)`."""
    if isinstance(callee, Import) and not callee.paths[-1].endswith("require.s2"):
        return None
    if len(arguments.values) not in (1, 2) or p.kinds[opener := arguments.firsts[0]] != "[":
        return None
    closer = p.partner[opener]
    if arguments.lasts[0] != closer + 1 or any(
        p.kinds[index] is not STRING or p.kinds[index + 1] not in SEPARATORS
        for index in range(opener + 1, closer, 2)
    ):
        return None
    modules = [_module(p, index) for index in range(opener + 1, closer, 2)]
    start, end = p.starts[first], p.ends[p.at - 1]
    p.nodes.append(Call(start, end, callee, ()))
    if len(arguments.values) == 1:
        return (listing(p, modules, start),)
    made = Call(p.starts[arguments.firsts[1]], end, arguments.values[1], modules)
    p.nodes.append(made)
    return (made,)


def _module(p: ParserState, index: int) -> Value | None:
    """A module's name may have a plugin before `!` and options after `?`. Most plugins load no script."""
    plugin, _, name = (p.constant_text(index, index + 1) or "").partition("?")[0].rpartition("!")
    if not name or plugin not in ("", "default", "nocache"):
        return None
    paths = (f"{name}.s2", f"require.d/{name}.s2", *([name] if name.endswith(".s2") else []))
    made = Import(p.starts[index] + 1, p.ends[index] - 1, paths, direct=False, optional=True)
    p.nodes.append(made)
    return made


def _import_symbols(p: ParserState, target: Value | None, first: int) -> Value | None:
    kinds, start, closer = p.kinds, p.starts[first], p.partner[p.at]
    p.at += 1
    captures: list[Declare] = []
    more = p.at != closer
    while more:
        item = p.at
        name = p.constant_text(item, item + 1)
        if (name or p.words[item + 1 if kinds[item] == "nameof" else item]) in ("this", "argv") and kinds[
            item
        ] is not NAME:
            p.assignment_expression()  # every call declares these anyway
        elif kinds[item] == "{" and kinds[p.partner[item] + 1] in SEPARATORS:
            captures += captures_of(entries(p), start)
        elif name and is_identifier(name) and kinds[item + 1] in SEPARATORS:
            p.at += 1
            captures.append(_captured(p, Use(name, p.starts[item] + 1, p.ends[item] - 1), start))
        elif kinds[item] == "nameof" and kinds[item + 1] is NAME and kinds[item + 2] in SEPARATORS:
            p.at += 2
            captures.append(_captured(p, Use(p.words[item + 1], p.starts[item + 1], p.ends[item + 1]), start))
        else:
            p.eat("@")
            p.assignment_expression()
            if p.at != item + 1 or kinds[item] not in ("true", "false"):
                captures.append(unknown_capture(start))
                p.run_unknown_code()
        more = p.next_item(closer, "the arguments")
    p.at = closer + 1
    p.nodes.append(ImportSymbols(start, p.ends[closer], target, captures))
    return target


def _captured(p: ParserState, use: Use, visible_from: int) -> Declare:
    p.nodes.append(use)
    return capture(use.name, use.start, use.end, visible_from, use)


def _import_keyword(p: ParserState) -> Value | None:
    p.at += 1
    if p.kinds[p.at] != "(":
        return None
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    arguments = _arguments(p)
    is_switch = len(arguments.values) == 1 and p.kinds[arguments.firsts[0]] in ("true", "false")
    value = None if is_switch else _import(p, arguments)
    p.wrap_declarations(mark, start, declared)
    return value


def _define(p: ParserState) -> Value | None:
    head = p.starts[p.at]
    p.at += 1
    if p.kinds[p.at] != "(":
        return None
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    arguments = _arguments(p)
    p.wrap_declarations(mark, start, declared)
    if len(arguments.values) != 2 or p.kinds[arguments.firsts[1]] == "undefined":
        return None
    key, value, end = arguments.firsts[0], arguments.values[1], p.ends[p.at - 1]
    name = p.constant_text(key, arguments.lasts[0])
    if name is None:
        p.nodes.append(Declare(ANY, end, end, "guard", end, is_global=True))
    elif name in KEYWORDS:
        message = f"`{name}` is a keyword, so it cannot be defined. Choose another name."
        p.report(key, key, RESERVED_WORD, message, RUN_TIME)
    elif is_identifier(name):
        span = p.starts[key] + 1, p.ends[key] - 1
        p.nodes.append(Declare(name, *span, "constant", end, value, head, is_global=True, replaces=True))
        p.declared += 1
    return value


def _new(p: ParserState) -> Value | None:
    """The new object inherits from its class, so for what we follow it is that class."""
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
        return parent
    end = p.ends[p.at - 1]
    _plain(p, parent and Member(parent, "__new", end, end), _arguments(p), keyword)
    if p.kinds[p.at] == "{":
        mark, start = len(p.nodes), p.starts[p.at]
        p.block(ParseFlags(p.flags & ~IN_LOOP | HAS_THIS | IN_LITERAL))
        p.wrap(mark, start)
    return parent


READERS = {"import": _import_keyword, "define": _define, "new": _new}

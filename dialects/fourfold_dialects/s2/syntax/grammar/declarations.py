"""What makes and removes names: `var`, `const`, `unset`, and functions with their `using`."""

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.cwal.syntax.ir import ANY, Binder, Declare, Event, Function, Store, Use, Value
from fourfold_dialects.s2.syntax.grammar.literals import Entries, entries
from fourfold_dialects.s2.syntax.grammar.state import (
    HAS_THIS,
    IN_CALL,
    IN_FUNCTION,
    INLINE,
    RUN_TIME,
    SEPARATORS,
    SKIMMED,
    UNREAD,
    Cursor,
    guard,
)
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.tokens import NAME, OPERAND_STARTS, TERMINATORS, WORDS

_AFTER_NAME = TERMINATORS | {","}


def _variables(p: Cursor) -> Value | None:
    kinds, keyword = p.kinds, p.words[p.at]
    head: int | None = p.starts[p.at]
    value = None
    while True:
        p.at = name = p.at + 1
        if kinds[name] not in WORDS:
            if head is None and kinds[name] in TERMINATORS:
                message = f"s2 allows no comma at the end of a `{keyword}` list."
                p.fail(name - 1, message, p.replacement(name - 1, ""), "trailing-comma")
            else:
                p.expected(f"a name to declare after `{p.words[name - 1]}`")
            return None
        p.at += 1
        follower = kinds[p.at]
        if kinds[name] is not NAME and head is None and follower not in (*_AFTER_NAME, "=", ":="):
            p.at = name
            message = (
                f"This `,` goes on with the `{keyword}` list, but `{p.words[name]}` starts something else."
            )
            p.fail(name - 1, message, p.replacement(name - 1, ";"))
            return None
        if follower in ("=", ":="):
            p.at += 1
            value = p.single()
        else:
            value = None
            _check_bare_name(p, keyword, name)
        constant = follower == ":=" or (keyword == "const" and follower == "=")
        _declare(p, name, "constant" if constant else "variable", value, head)
        if kinds[p.at] != ",":
            return value
        head = None


def _check_bare_name(p: Cursor, keyword: str, name: int) -> None:
    follower, word = p.kinds[p.at], quoted(p.words[name])
    if follower not in _AFTER_NAME and not (follower in WORDS and p.starts_line(p.at)):
        fix = p.insertion(" =") if follower in OPERAND_STARTS and follower not in WORDS else None
        p.expected(f"`=`, `,` or `;` after {word}", fix)
    elif keyword == "const":
        message = f"The constant {word} needs a value. Add `= …`, or declare it with `var`."
        p.report(name, name, "syntax-error", message, p.syntax_survives)


def _declare(p: Cursor, name: int, binder: Binder, value: Value | None, head: int | None) -> Declare | None:
    word = p.words[name]
    if p.kinds[name] is not NAME:
        message = f"`{word}` is a keyword, so it cannot be declared. Choose another name."
        p.report(name, name, "reserved-word", message, RUN_TIME)
        return None
    declaration = Declare(word, p.starts[name], p.ends[name], binder, p.ends[p.at - 1], value, head)
    p.events.append(declaration)
    p.declared += 1
    return declaration


def _unset(p: Cursor) -> Value | None:
    kinds = p.kinds
    while True:
        p.at = name = p.at + 1
        if kinds[name] not in WORDS:
            p.expected(f"a variable or a property to unset after `{p.words[name - 1]}`")
            return None
        if kinds[name + 1] in (".", "["):
            p.single()
        else:
            p.at += 1
            if p.words[name] not in ("this", "argv"):
                p.events.append(Use(p.words[name], p.starts[name], p.ends[name], "unset"))
                p.declared += 1
            if kinds[p.at] not in _AFTER_NAME and not (kinds[p.at] in WORDS and p.starts_line(p.at)):
                p.expected(f"`,` or `;` after {quoted(p.words[name])}")
        if kinds[p.at] != ",":
            return None


def _function(p: Cursor) -> Value | None:
    kinds, keyword = p.kinds, p.words[p.at]
    start = p.starts[p.at]
    p.at += 1
    own_name = None
    if kinds[p.at] in WORDS:
        own_name = Declare(p.words[p.at], p.starts[p.at], p.ends[p.at], "self", start)
        p.at += 1
    if kinds[p.at] != "(":
        p.expected(
            f"`(` and the parameters after `{keyword}`", p.insertion("()") if kinds[p.at] == "{" else None
        )
        if kinds[p.at] != "{":
            return None
    outer_events, outer_flags, declared = p.events, p.flags, p.declared
    inner_flags = outer_flags & (INLINE | UNREAD) | IN_FUNCTION | HAS_THIS | IN_CALL
    inner: list[Event] = []
    p.events, p.flags = inner, inner_flags
    parameters = _parameters(p) if kinds[p.at] == "(" else []
    header_end = p.ends[p.at - 1]
    p.events, p.flags, p.declared = outer_events, outer_flags, declared
    captures = _using(p, start) if kinds[p.at] == "using" else None
    if kinds[p.at] == "{":
        p.events = inner
        p.block(inner_flags)
        p.events = outer_events
    else:
        p.expected("`{` and the body of the function")
    if captures is None and kinds[p.at] == "using":
        captures = _using(p, start)
    if captures or own_name:
        inner[:0] = [*([own_name] if own_name else []), *(captures or [])]
    function = Function(start, p.ends[p.at - 1], inner, parameters, header_end)
    if own_name:
        own_name.value = function
    outer_events.append(function)
    p.function_end = p.at
    return function


def _parameters(p: Cursor) -> list[Declare]:
    kinds, closer = p.kinds, p.partner[p.at]
    p.at += 1
    parameters = []
    while p.at != closer:
        name = p.at
        if kinds[name] in WORDS:
            p.at += 1
            default = None
            if kinds[p.at] in ("=", ":="):
                if kinds[p.at] == ":=":
                    p.fail(p.at, "A parameter cannot be constant. Write `=`.", p.replacement(p.at, "="))
                p.at += 1
                default = p.single()
            if parameter := _declare(p, name, "parameter", default, None):
                parameters.append(parameter)
            if kinds[p.at] == "," or (kinds[p.at] == ";" and p.at + 1 == closer):
                p.at += 1
            elif p.at != closer:
                p.expected(
                    "`,` or the end of the parameters", p.insertion(",") if kinds[p.at] is NAME else None
                )
        else:
            advice = " Further arguments are in `argv`." if kinds[name] in ("..", "@", "*") else ""
            p.fail(name, f"Expected the name of a parameter, but found {p.describe(name)}.{advice}")
            p.skip()
    p.at = closer + 1
    return parameters


def _using(p: Cursor, ready: int) -> list[Declare]:
    """Read a `using` clause. After `using.`, the values are kept but no name is declared."""
    kinds, start = p.kinds, p.starts[p.at]
    p.at += 1
    declares = kinds[p.at] != "."
    p.at += not declares
    if kinds[p.at] == "{":
        captures = captures_of(entries(p), ready)
    elif kinds[p.at] == "(":
        captures = _using_list(p, ready)
    else:
        p.expected("`(names)` or `{name: value}` after `using`")
        return [unknown_capture(ready)]
    if declares:
        return captures
    end = p.ends[p.at - 1]
    p.events += [Store(start, end, None, capture.value) for capture in captures if capture.value]
    return []


def _using_list(p: Cursor, ready: int) -> list[Declare]:
    kinds, closer, flags = p.kinds, p.partner[p.at], p.flags
    if closer == p.at + 1:
        p.fail(p.at, "`using()` needs at least one name. Remove it if the function binds none.")
    p.at += 1
    p.flags &= ~SKIMMED
    captures: list[Declare] = []
    more = p.at != closer
    while more:
        first = p.at
        if kinds[first] is NAME and kinds[first + 1] in SEPARATORS:
            value = p.operand()
            captures.append(capture(p.words[first], p.starts[first], p.ends[first], ready, value))
        elif kinds[first] == "{" and kinds[p.partner[first] + 1] in SEPARATORS:
            captures += captures_of(entries(p), ready)
        else:
            if kinds[first] in WORDS:
                p.fail(
                    first, "`using(…)` takes plain names and objects. Write `using {name: value}` for more."
                )
            p.single()
            captures.append(unknown_capture(ready))
        more = p.next_item(closer, "a `using` list")
    p.at, p.flags = closer + 1, flags
    return captures


def capture(name: str, start: int, end: int, ready: int, value: Value | None) -> Declare:
    return Declare(name, start, end, "capture", ready, value, replaces=True)


def unknown_capture(ready: int) -> Declare:
    return guard(ANY, ready)


def captures_of(literal: Entries, ready: int) -> list[Declare]:
    """The names that an object literal binds to a function."""
    for use in literal.shorthands:
        use.before = ""  # a rename changes the key too
    captures = [
        capture(entry.name, entry.start, entry.end, ready, entry.value)
        for entry in literal.value.properties
        if is_identifier(entry.name) and entry.name != "prototype"
    ]
    return captures if literal.complete else [*captures, unknown_capture(ready)]


READERS = {"var": _variables, "const": _variables, "unset": _unset, "proc": _function, "function": _function}

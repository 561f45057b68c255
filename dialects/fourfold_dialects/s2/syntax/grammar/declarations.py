"""What makes and removes names: `var`, `const`, `unset`, and functions with their `using`."""

from fourfold_dialects.core.diagnostics import quoted
from fourfold_dialects.core.rules import SYNTAX_ERROR
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    REMOVED,
    RUN_TIME,
    SPREAD,
    UNDEFINED,
    DeclarationKind,
    Declare,
    Either,
    Function,
    Member,
    Node,
    Object,
    Property,
    Use,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.literals import inline_entries
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_BLOCK,
    DEAD_EXPRESSION,
    HAS_THIS,
    IN_CALL,
    IN_FUNCTION,
    INLINE,
    SEPARATORS,
    ParseFlags,
    ParserState,
    guard,
)
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.rules import RESERVED_WORD, TRAILING_COMMA
from fourfold_dialects.s2.syntax.tokens import NAME, OPERAND_STARTS, TERMINATORS, WORDS

_AFTER_NAME = TERMINATORS | {","}


def _variables(p: ParserState) -> Value | None:
    kinds, keyword = p.kinds, p.words[p.at]
    head: int | None = p.starts[p.at]
    value: Value | None = None
    while True:
        p.at = name = p.at + 1
        if kinds[name] not in WORDS:
            if head is None and kinds[name] in TERMINATORS:
                message = f"s2 allows no comma at the end of a `{keyword}` list."
                p.fail(name - 1, message, p.replacement(name - 1, ""), TRAILING_COMMA)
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
            value = p.assignment_expression()
        else:
            value = UNDEFINED
            _check_bare_name(p, keyword, name)
        constant = follower == ":=" or (keyword == "const" and follower == "=")
        _declare(p, name, "constant" if constant else "variable", value, head)
        if kinds[p.at] != ",":
            return value
        head = None


def _check_bare_name(p: ParserState, keyword: str, name: int) -> None:
    follower, word = p.kinds[p.at], quoted(p.words[name])
    if follower not in _AFTER_NAME and not (follower in WORDS and p.starts_line(p.at)):
        fix = p.insertion(" =") if follower in OPERAND_STARTS and follower not in WORDS else None
        p.expected(f"`=`, `,` or `;` after {word}", fix)
    elif keyword == "const":
        message = f"The constant {word} needs a value. Add `= …`, or declare it with `var`."
        p.report(name, name, SYNTAX_ERROR, message, p.syntax_downgrade)


def _declare(
    p: ParserState, name: int, kind: DeclarationKind, value: Value | None, head: int | None
) -> Declare | None:
    word = p.words[name]
    if p.kinds[name] is not NAME:
        message = f"`{word}` is a keyword, so it cannot be declared. Choose another name."
        p.report(name, name, RESERVED_WORD, message, RUN_TIME)
        return None
    declaration = Declare(word, p.starts[name], p.ends[name], kind, p.ends[p.at - 1], value, head)
    p.nodes.append(declaration)
    p.declared += 1
    return declaration


def _unset(p: ParserState) -> Value | None:
    kinds = p.kinds
    while True:
        p.at = name = p.at + 1
        if kinds[name] not in WORDS:
            p.expected(f"a variable or a property to unset after `{p.words[name - 1]}`")
            return None
        if kinds[name + 1] in (".", "["):
            if type(member := p.assignment_expression()) is Member:
                member.usage = REMOVED
        else:
            p.at += 1
            if p.words[name] not in ("this", "argv"):
                p.nodes.append(Use(p.words[name], p.starts[name], p.ends[name], "unset"))
                p.declared += 1
            if kinds[p.at] not in _AFTER_NAME and not (kinds[p.at] in WORDS and p.starts_line(p.at)):
                p.expected(f"`,` or `;` after {quoted(p.words[name])}")
        if kinds[p.at] != ",":
            return UNDEFINED


def _function(p: ParserState) -> Value | None:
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
    outer_nodes, outer_flags, declared = p.nodes, p.flags, p.declared
    inner_flags = ParseFlags(outer_flags & (INLINE | DEAD_BLOCK) | IN_FUNCTION | HAS_THIS | IN_CALL)
    inner: list[Node] = []
    p.nodes, p.flags = inner, inner_flags
    parameters = _parameters(p) if kinds[p.at] == "(" else []
    header_end = p.ends[p.at - 1]
    p.nodes, p.flags, p.declared = outer_nodes, outer_flags, declared
    bound, captures = _using(p, start) if kinds[p.at] == "using" else (None, [])
    if kinds[p.at] == "{":
        p.nodes = inner
        p.block(inner_flags)
        p.nodes = outer_nodes
    else:
        p.expected("`{` and the body of the function")
    if bound is None and kinds[p.at] == "using":
        bound, captures = _using(p, start)
    if captures or own_name:
        inner[:0] = [*([own_name] if own_name else []), *captures]
    function = Function(start, p.ends[p.at - 1], inner, parameters, header_end, using=bound)
    if own_name:
        own_name.value = function
    outer_nodes.append(function)
    p.function_end = p.at
    return function


def _parameters(p: ParserState) -> list[Declare]:
    kinds, closer = p.kinds, p.partner[p.at]
    p.at += 1
    parameters = []
    while p.at != closer:
        name = p.at
        if kinds[name] in WORDS:
            p.at += 1
            default: Value | None = None
            if kinds[p.at] in ("=", ":="):
                if kinds[p.at] == ":=":
                    p.fail(p.at, "A parameter cannot be constant. Write `=`.", p.replacement(p.at, "="))
                p.at += 1
                default = p.assignment_expression() or Either((None,))  # None would mean no default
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


def _using(p: ParserState, visible_from: int) -> tuple[Object, list[Declare]]:
    """Read a `using` clause: the object of its values, and its names. `using.` declares no names."""
    start, mark = p.starts[p.at], len(p.nodes)
    p.at += 1
    declares = not p.eat(".")
    if p.kinds[p.at] == "{":
        entries = inline_entries(p)
    elif p.kinds[p.at] == "(":
        entries = _using_list(p, declares)
    else:
        p.expected("`(names)` or `{name: value}` after `using`")
        entries, declares = [None], True
    captures = captures_of(p, entries, visible_from) if declares else []
    return p.wrap_object(mark, start, "object"), captures


def _using_list(p: ParserState, declares: bool) -> list[Property | None]:
    kinds, closer, flags = p.kinds, p.partner[p.at], p.flags
    if closer == p.at + 1:
        p.fail(p.at, "`using()` needs at least one name. Remove it if the function binds none.")
    p.at += 1
    p.flags = ParseFlags(p.flags & ~DEAD_EXPRESSION)
    entries: list[Property | None] = []
    more = p.at != closer
    while more:
        first = p.at
        if kinds[first] is NAME and kinds[first + 1] in SEPARATORS:
            value = p.operand()
            if type(value) is Use and not declares:
                value.before, value.after = f"{{{value.name}: ", "}"  # a rename leaves the key as it is
            entries.append(entry := Property(p.words[first], p.starts[first], p.ends[first], value))
            p.nodes.append(entry)
        elif kinds[first] == "{" and kinds[p.partner[first] + 1] in SEPARATORS:
            entries += inline_entries(p)
        else:
            if kinds[first] in WORDS:
                p.fail(
                    first, "`using(…)` takes plain names and objects. Write `using {name: value}` for more."
                )
            value = p.assignment_expression()
            entries.append(entry := Property(None, p.starts[first], p.starts[first], value, SPREAD))
            p.nodes.append(entry)
        more = p.next_item(closer, "a `using` list")
    p.at, p.flags = closer + 1, flags
    return entries


def capture(name: str, start: int, end: int, visible_from: int, value: Value | None) -> Declare:
    return Declare(name, start, end, "capture", visible_from, value, replaces=True)


def unknown_capture(visible_from: int) -> Declare:
    return guard(ANY, visible_from)


def captures_of(p: ParserState, entries: list[Property | None], visible_from: int) -> list[Declare]:
    """The names that the entries of an object bind to a function."""
    captures = []
    for entry in entries:
        if entry is None or entry.name is None:
            captures.append(unknown_capture(visible_from))
            p.let_escape(entry.value if entry else None)
        elif is_identifier(entry.name) and entry.name != "prototype":
            if type(entry.value) is Use and entry.value.start == entry.start:
                entry.value.before = ""  # a rename changes the key too
            captures.append(capture(entry.name, entry.start, entry.end, visible_from, entry.value))
    return captures


READERS = {"var": _variables, "const": _variables, "unset": _unset, "proc": _function, "function": _function}

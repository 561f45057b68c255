"""Words as values, and calls of everything that is not a builtin command."""

from collections.abc import Sequence

from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    THIS,
    Call,
    Declare,
    Import,
    ImportSymbols,
    Member,
    Object,
    Property,
    Use,
    Value,
)
from fourfold_dialects.whcl.syntax.command_table import CALLEE, EXPRESSION
from fourfold_dialects.whcl.syntax.grammar import imports
from fourfold_dialects.whcl.syntax.grammar.parse_errors import no_command
from fourfold_dialects.whcl.syntax.grammar.pitfalls import check_assignment
from fourfold_dialects.whcl.syntax.grammar.state import ParserState
from fourfold_dialects.whcl.syntax.tokens import (
    BRACES,
    BRACKETS,
    CONSTANT,
    EXPANSION,
    FLAG,
    NAME,
    NEWLINE,
    NUMBER,
    OPERATOR,
    PARENS,
    STRING,
    VARIABLE,
    WITH,
    Word,
    constant_text,
    key_name,
    path_of,
    text_span,
)

# Values are followed through this many keys.
_MAX_PATH_KEYS = 20
_SIMPLE = frozenset({NUMBER, STRING, BRACES, FLAG, OPERATOR, NAME})
_NEVER_CALLABLE = frozenset({"true", "false", "null", "undefined"})


def property_name(key: str | None) -> str | None:
    """The solver knows a prototype by the name that s2 gives it."""
    return "prototype" if key == "__prototype" else key


def read_value(p: ParserState, word: Word) -> Value | None:
    if word.keys:
        return read_path(p, word, word.keys)
    kind = word.kind
    if kind is VARIABLE:
        use = Use(word.text[1:], word.start + 1, word.end)
        p.nodes.append(use)
        return use
    return None if kind in _SIMPLE else _base(p, word)


def _base(p: ParserState, word: Word) -> Value | None:
    """A word without its keys, where a bare name means a variable."""
    kind = word.kind
    if kind is BRACKETS:
        return p.command(word.inner, True) if word.inner else None
    if kind is PARENS:
        word.role = EXPRESSION
        return p.expression(word.inner)
    if kind is NAME or kind is VARIABLE:
        return p.use(word)
    if kind is CONSTANT:
        return THIS if word.bare == "this" else None
    if kind is WITH:
        _check_with(p, word)
        return _member(p, None, word)
    if kind is EXPANSION:
        message = "`@` expands only among the arguments of a proc, `echo`, `array` or `new`."
        p.report(word, message)
        read_expansion(p, word)
    return None


def read_path(p: ParserState, word: Word, keys: Sequence[Word]) -> Value | None:
    found = _base(p, word)
    for count, key in enumerate(keys):
        found = _member(p, found if count < _MAX_PATH_KEYS else None, key)
    return found


def _member(p: ParserState, owner: Value | None, key: Word) -> Member:
    inner = key.inner
    if len(inner) > 1:
        surplus = inner[0] if inner[0].kind is NEWLINE else inner[1]
        if surplus.kind is NEWLINE:
            p.report(key, "A key in `[…]` must stand on one line with its brackets.")
        else:
            message = "A `[…]` that touches a word holds one key. For a call, put a space before the `[`."
            p.report(surplus, message)
    for word in inner:
        read_value(p, word)
    name = key_name(key, p.text)
    if name is None:
        return Member(owner, None, key.start, key.start)
    return Member(owner, property_name(name), *text_span(inner[0]))


def _check_with(p: ParserState, word: Word) -> None:
    if not p.with_depth:
        message = "With nothing before it, `.` means a property of `with`, but no `with` is around it here."
        p.report(word, message + " A key must touch what it belongs to.")
    elif len(word.text) > p.with_depth:
        count = len(word.text)
        p.report(word, f"{count} dots reach through {count} `with` blocks, but here there are fewer.")


def read_expansion(p: ParserState, word: Word) -> None:
    inner = word.inner[0]
    if inner.kind is BRACES:
        in_loop, p.in_loop = p.in_loop, False
        p.scoped_body(inner)
        p.in_loop = in_loop
    else:
        p.escape(word, read_path(p, inner, inner.keys))


def read_arguments(p: ParserState, words: Sequence[Word]) -> tuple[list[Value | None], list[int]]:
    """The values that line up with a proc's parameters, and where each starts."""
    values: list[Value | None] = []
    starts: list[int] = []
    is_aligned = True
    for word in words:
        if word.kind is EXPANSION:
            read_expansion(p, word)
            is_aligned = False
        elif not is_aligned:
            p.escape(word, read_value(p, word))
        elif starts or word.kind is not FLAG:
            values.append(read_value(p, word))
            starts.append(word.start)
    return values, starts


def read_call(p: ParserState, words: Sequence[Word]) -> Value | None:
    head, rest = words[0], words[1:]
    kind, keys = head.kind, head.keys
    method = key_name(keys[-1], p.text) if keys else None
    if method in ("call", "apply", "import-symbols"):
        return _call_on_function(p, head, method, rest)
    if not keys and kind is not NAME and kind is not VARIABLE and not _is_callable(p, head):
        p.declare_for_recovery(words, words[-1].end_with_keys)
        return None
    head.role = CALLEE
    if rest and rest[0].kind is OPERATOR:
        check_assignment(p, head, rest)
    callee = read_path(p, head, keys)
    mark, declared = len(p.nodes), p.declared
    values, starts = read_arguments(p, rest)
    end = words[-1].end_with_keys
    if kind is CONSTANT and (loaded := _require(p, head, rest, values)):
        return loaded
    call = Call(head.start, end, callee, values, starts)
    p.nodes.append(call)
    if rest and rest[0].kind is NAME and not rest[0].keys and callee is not None:
        # `table get key` calls a method unless `table` is a proc, so both calls stand.
        member = Member(callee, rest[0].text, rest[0].start, rest[0].end)
        p.nodes.append(Call(head.start, end, member, values[1:], starts[1:]))
    if declared != p.declared:
        p.enclose(mark, head.end_with_keys, end)
    return call


def _is_callable(p: ParserState, head: Word) -> bool:
    if head.kind is WITH or (head.kind is CONSTANT and head.bare not in _NEVER_CALLABLE):
        return True
    p.report(head, no_command(head, p.spelling(head)))
    read_value(p, head)
    return False


def _call_on_function(p: ParserState, head: Word, method: str, rest: Sequence[Word]) -> Value | None:
    head.role = CALLEE
    function = read_path(p, head, head.keys[:-1])
    end = (rest[-1] if rest else head).end_with_keys
    if method == "import-symbols":
        captures = [capture for word in rest if word.kind is not FLAG for capture in _imported(p, word)]
        p.nodes.append(ImportSymbols(head.start, end, function, captures))
        return function
    values, starts = read_arguments(p, rest)
    if method == "call" and values:
        p.escape(rest[0], values[0])
        call = Call(head.start, end, function, values[1:], starts[1:])
    else:
        for value in values:
            p.escape(head, value)
        call = Call(head.start, end, function, ())
    p.nodes.append(call)
    return call


def _imported(p: ParserState, word: Word) -> list[Declare]:
    """What one argument of `import-symbols` binds: a name in scope, or an object's properties."""
    name = constant_text(word, p.text)
    if name is not None and word.kind in (NAME, STRING):
        start, _ = text_span(word)
        use = Use(name, start, start + len(name))
        p.nodes.append(use)
        return [Declare(name, use.start, use.end, "capture", use.end, use, replaces=True)]
    source = read_value(p, word)
    if type(source) is Object:
        return captures_of(source.properties, word.end)
    p.escape(word, source)
    return [Declare(ANY, word.start, word.start, "capture", word.start, replaces=True)]


def captures_of(properties: Sequence[Property], visible_from: int) -> list[Declare]:
    return [
        Declare(key.name, key.start, key.end, "capture", visible_from, key.value, replaces=True)
        for key in properties
        if key.name != "prototype"
    ]


def _require(
    p: ParserState, head: Word, rest: Sequence[Word], values: Sequence[Value | None]
) -> Value | None:
    """`whcl.require modules callback`, and `whcl.require.import module`."""
    path = path_of(head, p.text)
    if path == ["whcl"] and rest and rest[0].text == "require":
        path, rest, values = [*path, "require"], rest[1:], values[1:]
    is_single = path == ["whcl", "require", "import"]
    if not (rest and (is_single or path == ["whcl", "require"])):
        return None
    modules: list[Import | None] = imports.modules(rest[0], p.text)
    p.nodes += filter(None, modules)
    if is_single:
        return modules[0] if modules else None
    call = Call(head.start, rest[-1].end_with_keys, values[1] if len(values) > 1 else None, modules)
    p.nodes.append(call)
    return call

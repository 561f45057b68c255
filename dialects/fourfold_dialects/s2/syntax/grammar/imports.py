"""The ways in which one script runs another: `import`, require.s2 and `evalContents`."""

from collections.abc import Sequence

from fourfold_dialects.cwal.syntax.constants import constant_text
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    ARGUMENTS,
    THIS,
    Builtin,
    Declare,
    Import,
    Literal,
    Member,
    Object,
    Value,
)
from fourfold_dialects.s2.syntax.grammar.literals import Items, items
from fourfold_dialects.s2.syntax.grammar.state import (
    DEAD_EXPRESSION,
    IN_CALL,
    IN_FUNCTION,
    ParseFlags,
    ParserState,
    guard,
)
from fourfold_dialects.s2.syntax.tokens import STRING

_FILE_PATTERNS = ("{}", "{}.s2")
_MODULE_PATTERNS = ("{}.s2", "require.d/{}.s2", "{}")


def arguments_of_call(p: ParserState) -> Items:
    closer, flags = p.partner[p.at], p.flags
    p.at += 1
    p.flags = ParseFlags(flags & ~DEAD_EXPRESSION | IN_CALL)
    arguments = items(p, closer, "the arguments")
    p.flags = flags
    return arguments


def import_file(p: ParserState, arguments: Items) -> Value | None:
    """The arguments of `import` have been read; the last is the path."""
    if not arguments.values or arguments.lasts[-1] == arguments.firsts[-1]:
        return None
    path, first, last = arguments.values[-1], arguments.firsts[-1], arguments.lasts[-1] - 1
    start, end = p.starts[first], p.ends[last]
    if p.kinds[last] is STRING and (first == last or p.words[first:last] == ["__FILEDIR", "+"]):
        start, end = p.starts[last] + 1, max(end - 1, p.starts[last] + 1)
    made, mark = Import(start, end, path, _FILE_PATTERNS), len(p.nodes)
    if not p.flags & IN_FUNCTION:
        p.nodes.append(made)
        return made
    # Elsewhere these two need no nodes, since every function has its own.
    offset = p.starts[first]
    for name, value in (("this", THIS), ("argv", ARGUMENTS)):
        p.nodes.append(Declare(name, offset, offset, "implicit", offset, value))
    p.nodes.append(made)
    p.wrap(mark, offset)
    return made


def required_modules(p: ParserState, callee: Value | None, arguments: Items) -> Sequence[Import]:
    """What a call such as `require(['a', 'b'], callback)` loads, should its callee be require.s2."""
    names = arguments.values[0] if len(arguments.values) in (1, 2) else None
    if type(names) is not Object or names.kind != "array":
        return ()
    literals = [item for item in names.items if type(item) is Literal and constant_text(item)]
    if len(literals) != len(names.items):
        return ()
    modules = [
        Import(
            name.start, name.end, name, _MODULE_PATTERNS, "module", loader=callee, direct=False, optional=True
        )
        for name in literals
    ]
    p.nodes += modules
    return modules


def evaluated_contents(p: ParserState, method: Member, arguments: Items) -> Import:
    """`text.evalContents()` runs a file, if that is where the text was read from."""
    made = Import(method.start, method.end, method.base, form="contents", direct=False, optional=True)
    mark = len(p.nodes)
    if any(type(value) is not Literal for value in arguments.values):
        p.nodes.append(guard(ANY, method.start))  # the properties of an argument are declared for it
    p.nodes.append(made)
    p.wrap(mark, method.start)
    p.run_unknown_code()
    return made


def note_import_folders(
    p: ParserState, place: Value | None, values: Sequence[Value | None], first: int
) -> None:
    """Values are assigned to a place or handed to a method. If it is in `import.path`, they are folders."""
    path: list[str | None] = []
    while type(place) is Member and len(path) < 3:
        path.append(place.name)
        place = place.base
    if type(place) is not Builtin or place.name != "import" or path[-1:] != ["path"]:
        return
    if path[:-1] in (["addDir"], ["prefix"], [None, "prefix"], ["push", "prefix"], ["unshift", "prefix"]):
        folders = (each for value in values for each in (value.items if type(value) is Object else [value]))
        p.nodes += [Import(p.starts[first], p.ends[p.at - 1], folder, form="folder") for folder in folders]


def _import_keyword(p: ParserState) -> Value | None:
    p.at += 1
    if p.kinds[p.at] != "(":
        return Builtin("import")
    start, mark, declared = p.starts[p.at], len(p.nodes), p.declared
    arguments = arguments_of_call(p)
    is_switch = len(arguments.values) == 1 and p.kinds[arguments.firsts[0]] in ("true", "false")
    value = None if is_switch else import_file(p, arguments)
    p.wrap_declarations(mark, start, declared)
    return value


READERS = {"import": _import_keyword}

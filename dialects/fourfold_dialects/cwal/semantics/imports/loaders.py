"""Which file names an import asks for, where a script builds them from constants or passes them to a proc.

This runs before the value flow, because the flow needs to know the files. So it follows only what the
binder knows: variables that are never assigned to, and the arguments of procs that are called by name.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.cwal.semantics.frames import FileInfo, lexical_binding, own_nodes
from fourfold_dialects.cwal.semantics.symbol_index import SymbolIndex
from fourfold_dialects.cwal.syntax.ir import (
    FILE_FOLDER,
    Call,
    Declare,
    Element,
    Function,
    Import,
    Literal,
    Member,
    Object,
    Operation,
    Scope,
    Use,
    Value,
)

# The builtins that matter here, as s2 and whcl spell them.
_READ_FILE = frozenset({"readFile", "read-file"})
_KEEP_CONTENTS = frozenset({"takeString", "take-string", "toString", "to-string"})
_REQUIRE_NAMES = frozenset({"require", "requireS2", "R"})
_SCRIPT_PLUGINS = frozenset({"", "default", "nocache"})

_MAX_DEPTH = 12  # of variables and calls that one name is followed through
_MAX_ALTERNATIVES = 200
_MAX_STEPS = 20_000  # for one import


class ConstantText(NamedTuple):
    """A string that is known before the script runs. The `__FILEDIR` of the file `anchor` may precede it."""

    text: str
    anchor: str | None = None


class Request(NamedTuple):
    """One file that an import asks for. `call` is the call of a loader proc that named it."""

    site: Import
    call: Call | None
    name: ConstantText | None  # None where it is not known
    target: str | None = None

    @property
    def origin(self) -> Import | Call:
        """The node in whose text the file is named."""
        return self.call or self.site

    @property
    def span(self) -> tuple[int, int]:
        for argument in self.call.arguments if self.call else ():
            if type(argument) is Literal and argument.kind == "string" and argument.end > argument.start:
                return self.origin.unit.span(argument.start, argument.end)
        return self.origin.unit.span(self.origin.start, self.origin.end)


# The files in which calls of a loader proc are looked for, each with the index of its names.
Callers = Sequence[tuple[FileInfo, SymbolIndex]]


def requests(site: Import, callers: Callers) -> list[Request]:
    """What an import asks for. Nothing, if it turns out to be no import."""
    evaluator, path = _Evaluator(callers), site.path
    if site.form == "module" and not evaluator.is_require(site.loader, site.scope):
        return []
    if site.form == "contents" and (path := _file_read_into(path)) is None:
        return []
    found = [Request(site, call, name) for name, call in evaluator.alternatives(path, site.scope, 0)]
    if site.form == "module":
        return [request._replace(name=_module_file(request.name)) for request in found]
    return found


def is_in_shared_proc(site: Import) -> bool:
    """Whether an import stands in a proc that other files can call by name."""
    function = site.scope.frame.function
    return function is not None and type(function.named_by) is Declare and _is_shared(function.named_by)


def _is_shared(declaration: Declare) -> bool:
    return (
        declaration.is_global
        or declaration.scope.declaration_scope is declaration.scope.frame.file.frame.scope
    )


def _module_file(name: ConstantText | None) -> ConstantText | None:
    """A module's name is `plugin!file?options`. Most plugins load no script."""
    plugin, _, file = (name.text if name else "").partition("?")[0].rpartition("!")
    return name._replace(text=file) if name and file and plugin in _SCRIPT_PLUGINS else None


def _declaration(use: Use) -> Declare | None:
    """The declaration of a variable that its own function never assigns to."""
    declaration = use.binding or lexical_binding(use.scope.frame, use.name)
    uses = declaration.scope.frame.uses.get(use.name, ()) if declaration else ()
    is_assigned = any(each.mode in ("write", "update") and each.binding is declaration for each in uses)
    return None if is_assigned else declaration


def _is_declared(use: Use) -> bool:
    return bool(use.binding or lexical_binding(use.scope.frame, use.name))


def _source(value: Value | None) -> Value | None:
    """The expression that gave a variable its only value. A Use is left where that is not known."""
    for _ in range(_MAX_DEPTH):
        declaration = _declaration(value) if type(value) is Use else None
        if declaration is None or declaration.kind == "parameter" or declaration.value is None:
            break
        value = declaration.value
    return value


def _method_call(value: Value | None) -> tuple[str | None, Value | None, Sequence[Value | None]]:
    """The name, the receiver and the arguments of a call of a method."""
    if type(value) is Call and value.subcommand is not None and not _is_method(value.callee):
        return value.subcommand.name, value.callee, value.arguments[1:]
    if type(value) is Call and type(value.callee) is Member:
        return value.callee.name, value.callee.base, value.arguments
    return None, None, ()


def _is_method(callee: Value | None) -> bool:
    """In whcl's `a.b word`, whether `b` is a method that we know, so that the word is its argument."""
    return type(callee) is Member and callee.name in (*_READ_FILE, "concat", "realpath")


def _file_read_into(buffer: Value | None) -> Value | None:
    """The path of the file that a buffer or a string was read from."""
    name, receiver, arguments = _method_call(_source(buffer))
    if name in _KEEP_CONTENTS:
        name, _, arguments = _method_call(_source(receiver))
    return arguments[0] if name in _READ_FILE and arguments else None


class _Evaluator:
    def __init__(self, callers: Callers) -> None:
        self._callers = callers
        self._steps = 0

    def is_require(self, callee: Value | None, scope: Scope) -> bool:
        source = _source(callee)
        if isinstance(source, Function | Object):
            return False
        if type(source) is Import:
            names = self._texts(source.path, scope, None, 0)
            if any(name and name.text.removesuffix(".s2").endswith("require") for name in names):
                return True
        return any(
            isinstance(each, Use | Member) and each.name in _REQUIRE_NAMES for each in (callee, source)
        )

    def alternatives(
        self, value: Value | None, scope: Scope, depth: int
    ) -> list[tuple[ConstantText | None, Call | None]]:
        """What a value can be, each with the call of the function around it that makes it so."""
        plain, function = self._texts(value, scope, None, depth), scope.frame.function
        calls = self._calls_of(function) if function and None in plain else []
        if not calls:
            return [(text, None) for text in plain]
        return [(text, call) for call in calls for text in self._texts(value, scope, call, depth)]

    def _texts(
        self, value: Value | None, scope: Scope, call: Call | None, depth: int
    ) -> list[ConstantText | None]:
        """The strings that a value can be, if `call` runs the function of `scope`. None is an unknown one."""
        self._steps += 1
        if depth > _MAX_DEPTH or self._steps > _MAX_STEPS:
            return [None]
        value = _source(value)
        if value is FILE_FOLDER:
            return [ConstantText("", scope.frame.file.path)]
        if type(value) is Literal:
            return [ConstantText(value.value) if isinstance(value.value, str) else None]
        if type(value) is Use:
            return self._argument(value, scope, call, depth + 1)
        if type(value) is Element and type(items := _source(value.container)) is Object and items.items:
            return [text for item in items.items for text in self._texts(item, scope, call, depth + 1)]
        method, receiver, parts = _method_call(value)
        if type(value) is Operation and value.operator in ("+", "concat"):
            parts = value.operands
        elif method == "concat":
            parts = [receiver, *parts]
        elif method != "realpath":
            return [None]
        joined: list[ConstantText | None] = [ConstantText("")]
        for part in parts:
            pairs = product(joined, self._texts(part, scope, call, depth + 1))
            joined = list(dict.fromkeys(_join(left, right) for left, right in pairs))
            if len(joined) > _MAX_ALTERNATIVES:
                return [None]
        return joined

    def _argument(self, use: Use, scope: Scope, call: Call | None, depth: int) -> list[ConstantText | None]:
        parameter, function = _declaration(use), scope.frame.function
        if call is None or function is None or parameter is None or parameter not in function.parameters:
            return [None]
        index = function.parameters.index(parameter)
        if 0 <= call.spread <= index:
            return [None]
        if index >= len(call.arguments):
            return self._texts(parameter.value, scope, call, depth)
        return [text for text, _ in self.alternatives(call.arguments[index], call.scope, depth)]

    def _calls_of(self, function: Function) -> list[Call]:
        """The calls of a function by the name that it was declared with, in text order."""
        declaration = function.named_by
        if type(declaration) is not Declare:
            return []
        calls: list[Call] = []
        for file, index in self._callers:
            is_visible = declaration.is_global or (
                file is not function.frame.file and _is_shared(declaration)
            )
            found = []
            for use in _uses_in(file, index, declaration.name):
                source = _source(use)
                if source is function or (is_visible and type(source) is Use and not _is_declared(source)):
                    found += [
                        node for node in own_nodes(use.unit) if type(node) is Call and node.callee is use
                    ]
            calls += sorted(found, key=lambda call: call.unit.span(call.start, call.end))
        return calls


def _uses_in(file: FileInfo, index: SymbolIndex, name: str) -> Iterator[Use]:
    frames = {*index.free_in.get(name, ()), *(each.scope.frame for each in index.declarations.get(name, ()))}
    return (use for frame in frames if frame.file is file for use in frame.uses.get(name, ()))


def _join(left: ConstantText | None, right: ConstantText | None) -> ConstantText | None:
    if left is None or right is None or (right.anchor and left != ConstantText("")):
        return None
    return ConstantText(left.text + right.text, left.anchor or right.anchor)

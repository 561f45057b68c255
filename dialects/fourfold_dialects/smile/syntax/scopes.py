"""Declarations, the scopes that hold them, and what is visible at the place being parsed."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.named_tuple import NamedTuple

if TYPE_CHECKING:
    from fourfold_dialects.smile.syntax.statement_tree import Statement


class DeclarationKind(StrEnum):
    """The values are worded for messages."""

    VARIABLE = "a variable"
    PARAMETER = "a parameter"
    CONSTANT = "a constant"
    AUTO = "an `auto` variable"
    KEYWORD = "a keyword"
    FLAG = "a `till` flag"
    INCLUDED = "an included name"
    BUILTIN = "a built-in name"
    PRIMITIVE = "a primitive form"
    GLOBAL = "a global"
    RULE = "a rule"


class ScopeKind(StrEnum):
    FILE = "file"
    BLOCK = "block"
    HEADER = "header"  # holds parameters or flags; a variable declared in it goes to the scope around it
    LISTED = "listed"  # of a `[$scope]` form, which takes only the names that it lists
    TEMPLATE = "template"  # holds the slots of a syntax rule
    MEMBERS = "members"  # the braces of an object; what is declared in them goes to the scope around


# Looking a member up on its enum is slow, so the parser uses these constants.
VARIABLE, PARAMETER, CONSTANT, AUTO, KEYWORD, FLAG, INCLUDED, BUILTIN, PRIMITIVE, GLOBAL, RULE = (
    DeclarationKind
)
FILE, BLOCK, HEADER, LISTED, TEMPLATE, MEMBERS = ScopeKind
ASSIGNABLE = (VARIABLE, PARAMETER, GLOBAL)

STATEMENT_KEYWORDS = ("var", "auto", "const", "if", "unless", "do", "while", "until", "try", "till")
KEYWORDS = (*STATEMENT_KEYWORDS, "then", "else", "catch", "when", "and", "or", "not", "is", "typeof")
_PRIMITIVES = """$set $opset $if $while $till $fn $quote $scope $prog1 $progn $return $catch $not $or $and
    $eq $ne $new $is $typeof"""
_BUILTINS = """Object Number IntegerBase Byte Integer16 Integer32 Integer64 Integer RealBase Real32 Real64
    Real FloatBase Float32 Float64 Float Enumerable List String ArrayBase Array Fn Bool Char Uni Symbol
    Exception Timestamp Regex RegexMatch Range CharRange UniRange NumericRange IntegerRangeBase ByteRange
    Integer16Range Integer32Range Integer64Range IntegerRange Real32Range Real64Range RealRangeBase
    Float32Range Float64Range FloatRangeBase ByteArray true false null"""


class Origin(NamedTuple):
    """The file that an included name comes from, and its name there."""

    path: str
    name: str


class Scope:
    """`names` lists each name's declarations in text order; `reads` counts the uses of a block's."""

    __slots__ = ("_sorted", "kind", "names", "parent", "reads")

    def __init__(self, kind: ScopeKind, parent: "Scope | None") -> None:
        self.kind = kind
        self.parent = parent
        self.names: dict[str, list[Declaration]] = {}
        self.reads: dict[str, int] = {}
        self._sorted: list[str] | None = None

    def starting_with(self, prefix: str, most: int) -> list[str]:
        if self._sorted is None:
            self._sorted = sorted(self.names)
        first = bisect_left(self._sorted, prefix)
        return [name for name in self._sorted[first : first + most] if name.startswith(prefix)]

    def reindex(self, names: Iterable[str]) -> None:
        """Keep `starting_with` right after some names may have come or gone."""
        if self._sorted is not None:
            for name in names:
                index = bisect_left(self._sorted, name)
                listed = self._sorted[index : index + 1] == [name]
                if listed and name not in self.names:
                    del self._sorted[index]
                elif not listed and name in self.names:
                    self._sorted.insert(index, name)

    def chain(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope is not None:
            yield scope
            scope = scope.parent


OUTSIDE = Scope(FILE, None)


class Declaration:
    """It holds from the position `since` on. Positions are parsed ones once it has a `unit`."""

    __slots__ = ("end", "implicit", "kind", "name", "origin", "parameters", "scope", "since", "start", "unit")

    def __init__(
        self, name: str, kind: DeclarationKind, scope: Scope, start: int, end: int, since: int
    ) -> None:
        self.name = name
        self.kind = kind
        self.scope = scope
        self.start = start
        self.end = end
        self.since = since
        self.implicit = False
        self.parameters: tuple[str, ...] | None = None  # of the function that it starts out as
        self.origin: Origin | None = None
        self.unit: Statement | None = None

    @property
    def span(self) -> Span:
        return self.unit.span(self.start, self.end) if self.unit else Span(self.start, self.end)

    def holds_from(self) -> int:
        return self.unit.locate(self.since) if self.unit else self.since


def predeclared(supplied: Iterable[str]) -> dict[str, Declaration]:
    groups = (
        (GLOBAL, supplied),
        (BUILTIN, _BUILTINS.split()),
        (PRIMITIVE, _PRIMITIVES.split()),
        (KEYWORD, KEYWORDS),
    )
    return {name: Declaration(name, kind, OUTSIDE, 0, 0, 0) for kind, names in groups for name in names}


class VisibleNames(dict[str, Declaration | None]):
    """What each name means at the place being parsed, remembered as it is looked up.

    A parse starts at the offset `limit` in the scope `home`. That scope and those around it belong
    to the document: they count up to `limit`, and are not changed. New names for `home` wait in `added`.
    """

    __slots__ = ("added", "home", "limit", "outside", "scope")

    def __init__(self, home: Scope, limit: int, outside: Mapping[str, Declaration]) -> None:
        self.scope = self.home = home
        self.limit = limit
        self.outside = outside
        self.added: dict[str, Declaration] = {}

    def __missing__(self, name: str) -> Declaration | None:
        scope: Scope | None = self.scope
        home, found = self.home, None
        while scope is not home and scope is not None:
            if name in scope.names:
                found = self[name] = scope.names[name][0]
                return found
            scope = scope.parent
        while found is None and scope is not None:
            found = self._stored(scope, name)
            scope = scope.parent
        found = self[name] = found or self.outside.get(name)
        return found

    def _stored(self, scope: Scope, name: str) -> Declaration | None:
        declarations = scope.names.get(name)
        if declarations and declarations[0].holds_from() <= self.limit:
            return declarations[0]
        return self.added.get(name) if scope is self.home else None

    def declared_in(self, scope: Scope, name: str) -> Declaration | None:
        if scope is self.home:
            return self._stored(scope, name)
        return scope.names[name][0] if name in scope.names else None

    def add(self, declaration: Declaration) -> None:
        name, scope = declaration.name, declaration.scope
        if scope is self.home:
            self.added.setdefault(name, declaration)
        elif name in scope.names:
            scope.names[name].append(declaration)
        else:
            scope.names[name] = [declaration]
            if scope is self.scope:
                self[name] = declaration
                return
        self.pop(name, None)

    def unwind(self, since: int) -> list[Declaration]:
        """Leave every open scope at once. The result is what `home` has gained from an offset on."""
        self.clear()
        self.scope = self.home
        return [declaration for declaration in self.added.values() if declaration.start >= since]

    def leave(self) -> None:
        for name in self.scope.names:
            self.pop(name, None)
        self.scope = self.scope.parent or self.home

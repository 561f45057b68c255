"""Functions and files as stack frames, and the lookup of a name within one."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import TYPE_CHECKING, Final, NewType

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.text import Text
from fourfold_dialects.core.units import Block
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    CONDITIONAL,
    Body,
    Call,
    Declare,
    Function,
    Import,
    ImportSymbols,
    Located,
    Node,
    Operation,
    PendingDiagnostic,
    Scope,
    Statement,
    Use,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.call_graph import Edge, EdgeSummary
    from fourfold_dialects.cwal.semantics.flow.suspicions import Suspicion, Watched

# Where a lookup can stand on the stack.
CallSite = Call | Operation | Import
Site = Use | CallSite

# How a function can be run. A NewType, because the operators of IntFlag are slow.
RunFlags = NewType("RunFlags", int)
LIVE: Final = RunFlags(1)  # something can run it
OPEN: Final = RunFlags(2)  # code that we cannot see may be on the stack under it
UNCAUGHT: Final = RunFlags(4)  # on some path, nothing catches a run-time failure
UNCAUGHT_SYNTAX: Final = RunFlags(8)

# A set of names is a mask with one bit a name. This one has every bit.
ALL_NAMES: Final = -1


class ReachingNames(NamedTuple):
    """What a frame's callers declare, as one bit a name."""

    must: int  # on every certain path
    must_uncaught: int  # on every certain path on which nothing catches the failure
    may: int  # on some path
    flags: RunFlags


NEVER_RUN = ReachingNames(ALL_NAMES, ALL_NAMES, 0, RunFlags(0))
UNRANKED = 0


class FileInfo:
    """One file, with the nodes in it that can become findings."""

    def __init__(self, path: str, text: Text, root: Body) -> None:
        self.path = path
        self.text = text
        self.root = root
        self.is_entry = True  # no other file imports it
        self.external_names: frozenset[str] = frozenset()  # builtins, and what its own settings supply
        self.frame: FunctionInfo
        self.imports: set[Import] = set()
        self.pending_diagnostics: set[PendingDiagnostic] = set()
        self.write_candidates: set[Use] = set()  # unsets, and assignments to the function's own constants
        self.redeclaration_candidates: set[tuple[Scope, str]] = set()  # may declare the name twice
        self.unread: dict[str, set[Declare]] = {}  # not read in their own function
        self.unused: dict[str, set[Declare]] = {}  # nor in any other
        self.outward_writes: dict[str, set[Use]] = {}
        self.failing: set[tuple[FunctionInfo, str]] = set()
        self.suspects: dict[Located, Suspicion] = {}  # operations that may fail for all their values
        self.watched: dict[Located, list[Watched]] = {}  # for the checks that a dialect names

    @property
    def depends_on_callers(self) -> bool:
        """Whether an edit in another file of its program can change its findings."""
        return bool(
            self.failing
            or self.suspects
            or self.watched
            or self.outward_writes
            or self.unread
            or self.pending_diagnostics
            or self.write_candidates
        )


class FunctionInfo:
    """A function, or a file's top level."""

    __slots__ = (
        "callers",
        "calls_itself",
        "dynamic_eval_count",
        "edges",
        "enclosing_scope",
        "escapes",
        "file",
        "free",
        "imported_symbols",
        "inline_imports",
        "prefixes",
        "rank",
        "reaching",
        "reads_arguments",
        "reads_this",
        "scope",
        "sealed",
        "summaries",
        "unresolved_calls",
        "uses",
    )  # fmt: skip

    def __init__(
        self, scope: Scope, file: FileInfo, enclosing_scope: Scope | None, sealed: bool = False
    ) -> None:
        self.scope = scope
        self.file = file
        self.enclosing_scope = enclosing_scope  # the scope in which its literal stands
        self.sealed = sealed
        self.uses: dict[str, list[Use]] = {}
        self.free: dict[str, list[Use]] = {}  # the uses that it does not declare itself
        self.dynamic_eval_count = 0  # how many places in it run code that we cannot see
        self.inline_imports: tuple[Import, ...] = ()  # imports that declare into its scopes
        self.imported_symbols: tuple[ImportSymbols, ...] = ()
        self.escapes = False
        self.reads_this = self.reads_arguments = False  # so its callers must pass them
        self.unresolved_calls: set[Call] = set()  # of a variable that holds no function that we know
        self.callers: set[Edge] = set()
        self.edges: set[Edge] = set()  # those with a site in it
        self.summaries: dict[EdgeSummary, int] = {}  # `callers`, without those that supply the same
        self.prefixes: dict[Scope, tuple[list[Declare | Use], list[int]]] = {}
        self.reaching = NEVER_RUN
        self.rank = UNRANKED
        self.calls_itself = False

    @property
    def function(self) -> Function | None:
        return self.scope if isinstance(self.scope, Function) else None


def effective_offset(node: Declare | Site) -> int:
    """The offset at which a node takes effect."""
    if type(node) is Declare:
        return node.unit.locate(node.visible_from)
    return node.unit.locate((node.lookup_offset or node.start) if type(node) is Use else node.end - 1)


def declaration_order(declaration: Declare) -> tuple[int, int]:
    """The order of declarations. Where one is another's value they end together, and the inner is first."""
    return effective_offset(declaration), -declaration.start


def place_of(node: Located) -> Place:
    return Place(node.scope.frame.file.path, *node.unit.span(node.start, node.end))


def source_of(node: Located, start: int, end: int, most: int = 400) -> str:
    """The text of a parsed span in a node's statement."""
    low, high = node.unit.span(start, end)
    return node.scope.frame.file.text.value[low : min(high, low + most)]


def scopes_out(scope: Scope | None) -> Iterator[Scope]:
    """A scope and those around it, within its function."""
    while scope is not None:
        yield scope
        scope = scope.outer


def scopes_in_sight(scope: Scope | None) -> Iterator[Scope]:
    """A scope and all that are around it in the text."""
    while scope is not None:
        yield scope
        scope = scope.outer or scope.frame.enclosing_scope


def latest(entries: list[Declare | Use]) -> Declare | None:
    """The declaration that one scope's entries for a name leave in force."""
    for entry in reversed(entries):
        if type(entry) is Declare:
            if entry.kind != "guard":
                return entry
        elif not is_conditional(entry.scope):
            return None
    return None


def is_conditional(scope: Scope) -> bool:
    """Whether only some runs of the scope that takes its declarations get here."""
    while scope is not scope.declaration_scope and scope.outer is not None:
        if scope.flags & CONDITIONAL:
            return True
        scope = scope.outer
    return False


def entries_at(scope: Scope, name: str, offset: int) -> list[Declare | Use]:
    entries = scope.names.get(name, [])
    return entries[: bisect_right(entries, offset, key=effective_offset)]


def local_binding(site: Site, name: str) -> Declare | None:
    """The declaration of a name, in the site's own function, that is in force at the site."""
    scope: Scope | None = site.scope
    while scope is not None:
        if name in scope.names:
            entries = [
                entry for entry in entries_at(scope, name, effective_offset(site)) if entry is not site
            ]
            if found := latest(entries):
                return found
        scope = scope.outer
    return None


def is_guarded(site: Site, name: str) -> bool:
    """Whether the script has made sure that the name exists, or may have declared it out of our sight."""
    for scope in scopes_out(site.scope):
        if ANY in scope.names and entries_at(scope, ANY, effective_offset(site)):
            return True
        for entry in reversed(entries_at(scope, name, effective_offset(site))) if name in scope.names else ():
            if type(entry) is Declare and entry.kind == "guard":
                return True
            if type(entry) is Use and entry is not site and not is_conditional(entry.scope):
                break
    return False


def inline_imports_at(site: Site) -> list[Import]:
    """The imports whose declarations are in force at a site, the latest first."""
    inline_imports = site.scope.frame.inline_imports
    if not inline_imports:
        return []
    scopes, offset = set(scopes_out(site.scope)), effective_offset(site)
    return sorted(
        (p for p in inline_imports if p.scope.declaration_scope in scopes and effective_offset(p) < offset),
        key=effective_offset,
    )[::-1]


def lexical_binding(frame: FunctionInfo, name: str) -> Declare | None:
    """What the name would mean if the language were lexically scoped: a good guess at a caller's."""
    scope = frame.enclosing_scope
    while scope is not None:
        if name in scope.names:
            entries = [e for e in scope.names[name] if type(e) is Declare and e.kind != "guard"]
            if len(entries) > 1:
                literal = frame.scope.unit.locate(frame.scope.start)
                entries = [e for e in entries if e.unit.locate(e.head) <= literal][-1:] or entries
            if entries:
                return entries[0]
        scope = scope.outer or scope.frame.enclosing_scope
    return None


def last_statement(block: Block[Statement]) -> Statement | None:
    return next((statement for statement in reversed(block.units) if statement.nodes), None)


def own_nodes(statement: Statement) -> Iterator[Node]:
    """A statement's nodes in order, with those in its scopes but not those in its bodies."""
    pending = [iter(statement.nodes)]
    while pending:
        for node in pending[-1]:
            yield node
            if isinstance(node, Scope):
                pending.append(iter(node.nodes))
                break
        else:
            pending.pop()

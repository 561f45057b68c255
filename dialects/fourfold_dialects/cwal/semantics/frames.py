"""Functions and files as stack frames, and the lookup of a name within one."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.text import Text
from fourfold_dialects.core.units import Block
from fourfold_dialects.cwal.syntax.ir import (
    ANY,
    CONDITIONAL,
    Bind,
    Body,
    Call,
    Declare,
    Event,
    Fault,
    Function,
    Import,
    Located,
    Scope,
    Statement,
    Use,
)

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.call_graph import Edge, Link

# Where a lookup can stand on the stack.
Site = Use | Call | Import

# Flags of a supply.
LIVE = 1  # something can run it
OPEN = 2  # code that we cannot see may be on the stack under it
UNCAUGHT = 4  # on some path, nothing catches a run-time fault
UNCAUGHT_SYNTAX = 8


class Supply(NamedTuple):
    """What a frame's callers declare, as one bit a name."""

    sure: int  # on every certain path
    safe: int  # on every certain path on which nothing catches the failure
    maybe: int  # on some path
    flags: int


NEVER_RUN = Supply(-1, -1, 0, 0)
UNRANKED = 0


class Source:
    """One file, with the events in it that can become findings."""

    def __init__(self, path: str, text: Text, root: Body) -> None:
        self.path = path
        self.text = text
        self.root = root
        self.is_entry = True  # no other file imports it
        self.frame: Frame
        self.imports: set[Import] = set()
        self.faults: set[Fault] = set()
        self.misuses: set[Use] = set()  # unsets, and assignments to the function's own constants
        self.crowded: set[tuple[Scope, str]] = set()  # may declare the name twice
        self.unread: dict[str, set[Declare]] = {}  # not read in their own function
        self.unused: dict[str, set[Declare]] = {}  # nor in any other
        self.outward_writes: dict[str, set[Use]] = {}
        self.failing: set[tuple[Frame, str]] = set()

    @property
    def depends_on_callers(self) -> bool:
        """Whether an edit in another file of its program can change its findings."""
        return bool(self.failing or self.outward_writes or self.unread or self.faults or self.misuses)


class Frame:
    """A function, or a file's top level."""

    __slots__ = (
        "around", "binds", "blind_calls", "callers", "calls_itself", "edges", "escapes", "free",
        "links", "opaque", "portals", "prefixes", "rank", "scope", "sealed", "source", "supply", "uses",
    )  # fmt: skip

    def __init__(self, scope: Scope, source: Source, around: Scope | None, sealed: bool = False) -> None:
        self.scope = scope
        self.source = source
        self.around = around  # the scope in which its literal stands
        self.sealed = sealed
        self.uses: dict[str, list[Use]] = {}
        self.free: dict[str, list[Use]] = {}  # the uses that it does not declare itself
        self.opaque = 0  # how many places in it run code that we cannot see
        self.portals: tuple[Import, ...] = ()  # imports that declare into its scopes
        self.binds: tuple[Bind, ...] = ()
        self.escapes = False
        self.blind_calls: set[Call] = set()  # of a variable that holds no function that we know
        self.callers: set[Edge] = set()
        self.edges: set[Edge] = set()  # those with a site in it
        self.links: dict[Link, int] = {}  # `callers`, without those that supply the same
        self.prefixes: dict[Scope, tuple[list[Declare | Use], list[int]]] = {}
        self.supply = NEVER_RUN
        self.rank = UNRANKED
        self.calls_itself = False

    @property
    def function(self) -> Function | None:
        return self.scope if isinstance(self.scope, Function) else None


def moment(event: Declare | Site) -> int:
    """The offset at which an event takes effect."""
    if type(event) is Declare:
        return event.unit.locate(event.ready)
    return event.unit.locate((event.late or event.start) if type(event) is Use else event.end - 1)


def turn(declaration: Declare) -> tuple[int, int]:
    """The order of declarations. Where one is another's value they end together, and the inner is first."""
    return moment(declaration), -declaration.start


def place_of(event: Located) -> Place:
    return Place(event.scope.frame.source.path, *event.unit.span(event.start, event.end))


def source_of(event: Located, start: int, end: int, most: int = 400) -> str:
    """The text of a parsed span in an event's statement."""
    low, high = event.unit.span(start, end)
    return event.scope.frame.source.text.value[low : min(high, low + most)]


def scopes_out(scope: Scope | None) -> Iterator[Scope]:
    """A scope and those around it, within its function."""
    while scope is not None:
        yield scope
        scope = scope.outer


def scopes_in_sight(scope: Scope | None) -> Iterator[Scope]:
    """A scope and all that are around it in the text."""
    while scope is not None:
        yield scope
        scope = scope.outer or scope.frame.around


def latest(entries: list[Declare | Use]) -> Declare | None:
    """The declaration that one scope's entries for a name leave in force."""
    for entry in reversed(entries):
        if type(entry) is Declare:
            if entry.binder != "guard":
                return entry
        elif not is_conditional(entry.scope):
            return None
    return None


def is_conditional(scope: Scope) -> bool:
    """Whether only some runs of the scope that takes its declarations get here."""
    while scope is not scope.home and scope.outer is not None:
        if scope.flags & CONDITIONAL:
            return True
        scope = scope.outer
    return False


def entries_at(scope: Scope, name: str, offset: int) -> list[Declare | Use]:
    entries = scope.names.get(name, [])
    return entries[: bisect_right(entries, offset, key=moment)]


def local_binding(site: Site, name: str) -> Declare | None:
    """The declaration of a name, in the site's own function, that is in force at the site."""
    scope: Scope | None = site.scope
    while scope is not None:
        if name in scope.names:
            entries = [entry for entry in entries_at(scope, name, moment(site)) if entry is not site]
            if found := latest(entries):
                return found
        scope = scope.outer
    return None


def is_guarded(site: Site, name: str) -> bool:
    """Whether the script has made sure that the name exists, or may have declared it out of our sight."""
    for scope in scopes_out(site.scope):
        if ANY in scope.names and entries_at(scope, ANY, moment(site)):
            return True
        for entry in reversed(entries_at(scope, name, moment(site))) if name in scope.names else ():
            if type(entry) is Declare and entry.binder == "guard":
                return True
            if type(entry) is Use and entry is not site and not is_conditional(entry.scope):
                break
    return False


def portals_at(site: Site) -> list[Import]:
    """The imports whose declarations are in force at a site, the latest first."""
    portals = site.scope.frame.portals
    if not portals:
        return []
    scopes, offset = set(scopes_out(site.scope)), moment(site)
    return sorted((p for p in portals if p.scope.home in scopes and moment(p) < offset), key=moment)[::-1]


def lexical_binding(frame: Frame, name: str) -> Declare | None:
    """What the name would mean if the language were lexically scoped: a good guess at a caller's."""
    scope = frame.around
    while scope is not None:
        if name in scope.names:
            entries = [e for e in scope.names[name] if type(e) is Declare and e.binder != "guard"]
            if len(entries) > 1:
                literal = frame.scope.unit.locate(frame.scope.start)
                entries = [e for e in entries if e.unit.locate(e.head) <= literal][-1:] or entries
            if entries:
                return entries[0]
        scope = scope.outer or scope.frame.around
    return None


def last_statement(block: Block[Statement]) -> Statement | None:
    return next((statement for statement in reversed(block.units) if statement.events), None)


def own_events(statement: Statement) -> Iterator[Event]:
    """A statement's events in order, with those in its scopes but not those in its bodies."""
    pending = [iter(statement.events)]
    while pending:
        for event in pending[-1]:
            yield event
            if isinstance(event, Scope):
                pending.append(iter(event.events))
                break
        else:
            pending.pop()

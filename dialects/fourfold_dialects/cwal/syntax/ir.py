"""What an s2 or whcl statement does with names and functions: the parsers' output, the solver's input.

Nodes stand in text order, except that a `Declare` follows its initialiser and a `Call` its
arguments. Positions are parsed positions (see `core.units`). Attributes that `__init__` does not
set belong to the solver.

Only functions and the objects that hold them are followed, so the `Value` of any other expression
is None. A value that is also a node (`Use`, `Function`, `Object`, `Call`, `Import`) must stand
once in the statement's nodes, before whatever refers to it.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Final, Literal, NewType, TypeAlias

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.units import Block, Unit

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.frames import FunctionInfo


# `probe` asks whether a name is declared, or for its spelling, and never fails.
Mode = Literal["read", "write", "update", "unset", "probe"]
# `capture`: bound to a function by `using` and its kin. `self`: a function's own name.
# `implicit`: declared by the language, or by a loop or catch; never reported as unused.
# `guard`: declares nothing, but says that from here to the end of its scope the name is known to exist.
DeclarationKind = Literal["variable", "constant", "parameter", "capture", "self", "implicit", "guard"]
# As a guard's name: code that we cannot see (`eval` of a string) may have declared or read anything.
ANY: Final = "*"

# A NewType, because the operators of IntFlag are slow and these are combined for every scope.
ScopeFlags = NewType("ScopeFlags", int)
NO_FLAGS: Final = ScopeFlags(0)
TRANSPARENT: Final = ScopeFlags(1)  # opens no scope of the language: declarations go to the one around it
CONDITIONAL: Final = ScopeFlags(2)  # may not run, or may run again; matters only with TRANSPARENT
CATCHES: Final = ScopeFlags(4)  # a run-time fault inside is caught
CATCHES_SYNTAX: Final = ScopeFlags(8)  # so is a syntax fault
DEAD: Final = ScopeFlags(16)  # a constant keeps it from running
BRANCH: Final = ScopeFlags(TRANSPARENT | CONDITIONAL)
DEAD_BRANCH: Final = ScopeFlags(BRANCH | DEAD)
RUN_TIME: Final = ScopeFlags(CATCHES | DEAD)  # under either, a script survives a run-time failure


class Statement(Unit):
    """A unit of s2 or whcl. It starts where the one before ends, so it owns the comments above it.

    `reach`: how far past its end the parser looked to decide that it ends there.
    """

    __slots__ = ("nodes", "reach")
    blocks: Sequence["Body"]

    def __init__(
        self, start: int, end: int, nodes: Sequence["Node"], bodies: Sequence["Body"] = (), reach: int = 0
    ) -> None:
        super().__init__(start, end, bodies)
        self.nodes = nodes
        self.reach = reach


class Body(Block[Statement]):
    """A block of statements that can be reparsed alone. As a node: they run here, in this scope.

    It stands both in its owner's `bodies` and, once, in its nodes. `context` is whatever the parser
    needs to read a part of it later, such as the nesting depth and whether a loop is around it.
    Nothing in the owner may depend on what the body holds.
    """

    __slots__ = ("context", "scope")
    scope: "Scope"

    def __init__(
        self, start: int, end: int, units: list[Statement], context: object, lead: int = 1, trail: int = 1
    ) -> None:
        super().__init__(start, end, units, lead, trail)
        self.context = context


class Located:
    __slots__ = ("end", "scope", "start", "unit")
    start: int
    end: int
    unit: Statement
    scope: "Scope"


class Use(Located):
    """A name that is looked up. The span is the bare name, without `$` or quotes.

    `suppressed`: it counts as a use, but no failure is reported. `before`, `after`: see `core.facts.Name`.
    `lookup_offset`: where it is looked up, if not where it stands. The step of a `for` runs after the body.
    """

    __slots__ = ("after", "before", "binding", "lookup_offset", "mode", "name", "suppressed")
    binding: "Declare | None"  # within its own function

    def __init__(
        self,
        name: str,
        start: int,
        end: int,
        mode: Mode = "read",
        suppressed: bool = False,
        before: str = "",
        after: str = "",
    ) -> None:
        self.name = name
        self.start = start
        self.end = end
        self.mode = mode
        self.suppressed = suppressed
        self.lookup_offset = 0
        self.before = before
        self.after = after


class Declare(Located):
    """A declaration. `visible_from` is the end of its initialiser or, for a capture, its function's start.

    `head`: where its source starts (`var`, `decl`), for hover and outline. It ends at `visible_from`.
    `is_global`: it goes to the global scope. `replaces`: declaring the name again is no fault.
    A name that is not written in the source (`argv`) has an empty span.
    """

    __slots__ = (
        "head",
        "is_conditional",
        "is_global",
        "kind",
        "name",
        "readers",
        "replaces",
        "value",
        "visible_from",
    )
    is_conditional: bool  # only some runs of its scope declare it
    readers: int

    def __init__(
        self,
        name: str,
        start: int,
        end: int,
        kind: DeclarationKind,
        visible_from: int,
        value: "Value | None" = None,
        head: int | None = None,
        is_global: bool = False,
        replaces: bool = False,
    ) -> None:
        self.name = name
        self.start = start
        self.end = end
        self.kind = kind
        self.visible_from = visible_from
        self.value = value
        self.head = start if head is None else head
        self.is_global = is_global
        self.replaces = replaces


class Scope(Located):
    """Nodes that run in a scope of their own or, if TRANSPARENT, merely under the flags.

    Call arguments that declare something are a scope that holds the `Call` too.
    """

    __slots__ = ("context", "declaration_scope", "flags", "frame", "names", "nodes", "outer")
    frame: "FunctionInfo"
    outer: "Scope | None"  # within its own function
    declaration_scope: "Scope"  # where its declarations go
    context: ScopeFlags  # its flags and those around it, within its own function
    names: dict[str, list[Declare | Use]]  # declarations, guards and unsets, in order

    def __init__(self, start: int, end: int, nodes: Sequence["Node"], flags: ScopeFlags = NO_FLAGS) -> None:
        self.start = start
        self.end = end
        self.nodes = nodes
        self.flags = flags


class Function(Scope):
    """A function literal. Its nodes: captures and its own name, then parameters, then its `Body`.

    The values of captures are worked out where the literal stands, so their nodes go outside it.
    `sealed`: lookup skips the callers, as in a whcl proc without `-xsym`. `header_end`: the end of
    its parameter list.
    """

    __slots__ = ("header_end", "label", "named_by", "parameters", "sealed")
    label: str
    named_by: "Declare | Use | Member | Property | None"

    def __init__(
        self,
        start: int,
        end: int,
        nodes: Sequence["Node"],
        parameters: Sequence[Declare],
        header_end: int,
        sealed: bool = False,
    ) -> None:
        super().__init__(start, end, nodes)
        self.parameters = parameters
        self.header_end = header_end
        self.sealed = sealed


class Property:
    """A key of an object literal. `prototype` is followed when a member is not found."""

    __slots__ = ("end", "name", "start", "value")

    def __init__(self, name: str, start: int, end: int, value: "Value | None") -> None:
        self.name = name
        self.start = start
        self.end = end
        self.value = value


class Object(Located):
    """An object literal. An array is one whose keys are "0", "1"…, with empty spans."""

    __slots__ = ("properties",)

    def __init__(self, start: int, end: int, properties: Sequence[Property]) -> None:
        self.start = start
        self.end = end
        self.properties = properties


class Member:
    """The value `base.name`; the span is the name's. A key that is not constant is None."""

    __slots__ = ("base", "end", "name", "start")

    def __init__(self, base: "Value | None", name: str | None, start: int, end: int) -> None:
        self.base = base
        self.name = name
        self.start = start
        self.end = end


class Either:
    """A value that is one of several, as from `a || b`."""

    __slots__ = ("options",)

    def __init__(self, options: Sequence["Value"]) -> None:
        self.options = options


class Receiver:
    """The value `this`."""

    __slots__ = ()


THIS: Final = Receiver()


class Call(Located):
    """A call, from the start of its callee to its end. It happens at `end - 1`.

    `starts`: where each argument starts, if they line up with the parameters. `calls_back`: should
    the callee be none of the script's functions, it is a builtin that runs function arguments at once.
    A call of anything else unknown lets its arguments escape. `f.call(x, a)` is a call of `f`.
    """

    __slots__ = ("arguments", "callee", "calls_back", "starts")

    def __init__(
        self,
        start: int,
        end: int,
        callee: "Value | None",
        arguments: Sequence["Value | None"],
        starts: Sequence[int] = (),
        calls_back: bool = False,
    ) -> None:
        self.start = start
        self.end = end
        self.callee = callee
        self.arguments = arguments
        self.starts = starts
        self.calls_back = calls_back


class Import(Located):
    """Another file runs here, as if called; its value is what that file returns. The span is the path's.

    The first of `paths` that exists is meant. `shares_scope`: its top-level declarations land in this
    scope. `direct`: nothing that we cannot see lies between the two files on the call stack.
    `optional`: it is no fault if the file is not found, since a loader's search path may hold it.
    """

    __slots__ = ("direct", "optional", "paths", "shares_scope", "target")
    target: str | None

    def __init__(
        self,
        start: int,
        end: int,
        paths: Sequence[str],
        shares_scope: bool = False,
        direct: bool = True,
        optional: bool = False,
    ) -> None:
        self.start = start
        self.end = end
        self.paths = paths
        self.shares_scope = shares_scope
        self.direct = direct
        self.optional = optional


class Store(Located):
    """`value` goes into a variable (its `Use` is a node too), a member, or somewhere unknown (None).

    Needed only where `value` is not None, or the target is a member, for completion.
    """

    __slots__ = ("target", "value")

    def __init__(self, start: int, end: int, target: "Use | Member | None", value: "Value | None") -> None:
        self.start = start
        self.end = end
        self.target = target
        self.value = value


class Return(Located):
    """The function or file yields `value`. Needed only where that is not None.

    `if_last`: only if no statement of its block that has nodes follows.
    """

    __slots__ = ("if_last", "value")

    def __init__(self, start: int, end: int, value: "Value", if_last: bool = False) -> None:
        self.if_last = if_last
        self.start = start
        self.end = end
        self.value = value


class ImportSymbols(Located):
    """Names are bound to a function after it was made: `importSymbols`, `import-symbols`.

    The captures are no nodes themselves. One named `ANY` stands for names that are not known.
    The expression's value is `target`.
    """

    __slots__ = ("captures", "target")

    def __init__(self, start: int, end: int, target: "Value | None", captures: Sequence[Declare]) -> None:
        self.start = start
        self.end = end
        self.target = target
        self.captures = captures


class PendingDiagnostic(Located):
    """A finding of the parser. It is lowered to info where all paths to it have a flag of `downgrade_when`.

    Token faults: 0. Syntax faults: `CATCHES_SYNTAX | DEAD` in s2. Run-time faults: `CATCHES | DEAD`.
    """

    __slots__ = ("diagnostic", "downgrade_when")

    def __init__(self, diagnostic: Diagnostic, downgrade_when: ScopeFlags = NO_FLAGS) -> None:
        self.start = diagnostic.start
        self.end = diagnostic.end
        self.diagnostic = diagnostic
        self.downgrade_when = downgrade_when


def postpone(nodes: list["Node"], first: int, last: int, position: int) -> None:
    """Move `nodes[first:last]`, the step of a `for`, behind the body, unless they open or change a scope."""
    step = nodes[first:last]
    uses = [node for node in step if type(node) is Use]
    declares = any(isinstance(node, Scope | Body | Declare) for node in step)
    if not (declares or any(use.mode == "unset" for use in uses)):
        for use in uses:
            use.lookup_offset = position
        nodes[first:] = nodes[last:] + step


Value: TypeAlias = Use | Function | Object | Member | Either | Receiver | Call | Import
Node: TypeAlias = (
    Use | Declare | Scope | Body | Object | Call | Import | Store | Return | ImportSymbols | PendingDiagnostic
)

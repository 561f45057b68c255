"""Statements, scopes, and the nodes for what they do with names."""

from collections.abc import Container, Sequence
from typing import TYPE_CHECKING, Final, Literal, NewType

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.units import Block, Unit

if TYPE_CHECKING:
    from fourfold_dialects.cwal.semantics.frames import FunctionInfo
    from fourfold_dialects.cwal.syntax.ir.expressions import Call, Member, Node, Object, Property, Value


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
CATCHES: Final = ScopeFlags(4)  # a run-time error inside is caught
CATCHES_SYNTAX: Final = ScopeFlags(8)  # so is a syntax error
DEAD: Final = ScopeFlags(16)  # a constant keeps it from running
YIELDS: Final = ScopeFlags(32)  # its value is that of its last statement
LOOP: Final = ScopeFlags(64)  # its value is what a `break` gives
WITH: Final = ScopeFlags(128)  # a leading dot in it means its subject
IS_THIS: Final = ScopeFlags(256)  # `this` in it is its subject or, if it is an object, that object
ITERATES: Final = ScopeFlags(512)  # its subject's properties may not change while it runs
EXPORTS: Final = ScopeFlags(1024)  # of an object: what it declares becomes its properties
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

    __slots__ = ("after", "before", "binding", "is_tested", "lookup_offset", "mode", "name", "suppressed")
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
        self.is_tested = False
        self.before = before
        self.after = after

    @property
    def label(self) -> str:
        return self.name


class Declare(Located):
    """A declaration. `visible_from` is the end of its initialiser or, for a capture, its function's start.

    `head`: where its source starts (`var`, `decl`), for hover and outline. It ends at `visible_from`.
    `is_global`: it goes to the global scope. `replaces`: declaring the name again is no error.
    A name that is not written in the source (`argv`) has an empty span. A parameter's `value` is its
    default, and None there means that it has none. As a value, it stands for all that the variable holds.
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

    @property
    def label(self) -> str:
        return self.name


class Scope(Located):
    """Nodes that run in a scope of their own or, if TRANSPARENT, merely under the flags.

    Call arguments that declare something are a scope that holds the `Call` too. One that YIELDS or is a
    LOOP is a value. `subject` goes with the flags WITH, IS_THIS and ITERATES, and its nodes stand outside.
    """

    __slots__ = ("context", "declaration_scope", "flags", "frame", "names", "nodes", "outer", "subject")
    frame: "FunctionInfo"
    outer: "Scope | None"  # within its own function
    declaration_scope: "Scope"  # where its declarations go
    context: ScopeFlags  # its flags and those around it, within its own function
    names: dict[str, list[Declare | Use]]  # declarations, guards and unsets, in order

    def __init__(
        self,
        start: int,
        end: int,
        nodes: Sequence["Node"],
        flags: ScopeFlags = NO_FLAGS,
        subject: "Value | None" = None,
    ) -> None:
        self.start = start
        self.end = end
        self.nodes = nodes
        self.flags = flags
        self.subject = subject


class Function(Scope):
    """A function literal. Its nodes: captures and its own name, then parameters, then its `Body`.

    The values of captures are worked out where the literal stands, so their nodes go outside it.
    `sealed`: lookup skips the callers, as in a whcl proc without `-xsym`. `header_end`: the end of
    its parameter list. `using`: the object that the keyword of that name gives in it. `quoted`: it is
    a block of text, which is a string until something evaluates it. `options`: the flags that may
    stand before its arguments, such as `-once`.
    """

    __slots__ = ("header_end", "named_by", "options", "parameters", "quoted", "sealed", "using")

    def __init__(
        self,
        start: int,
        end: int,
        nodes: Sequence["Node"],
        parameters: Sequence[Declare],
        header_end: int,
        sealed: bool = False,
        using: "Object | None" = None,
        quoted: bool = False,
        options: Container[str] = (),
    ) -> None:
        super().__init__(start, end, nodes)
        self.parameters = parameters
        self.header_end = header_end
        self.sealed = sealed
        self.using = using
        self.quoted = quoted
        self.options = options
        self.named_by: Declare | Use | Member | Property | None = None

    @property
    def kind(self) -> str:
        return "string" if self.quoted else "function"

    @property
    def label(self) -> str:
        """It is called after the first thing that it is stored in."""
        return self.named_by.label if self.named_by else ""


ImportForm = Literal["file", "module", "contents", "folder"]


class Import(Located):
    """Another file runs here, as if called; its value is what that file returns. The span is the path's.

    The path goes in place of `{}` in each of `patterns`, and the first file that exists is meant.
    `shares_scope`: its top-level declarations land in this scope. `direct`: nothing that we cannot see
    lies between the two files on the call stack. `optional`: it is no error if the file is not found,
    since a loader's search path may hold it.

    `form` says what `path` is: the name of a "file"; that of a "module", if `loader` turns out to be
    `require`; the "contents" of a buffer that may have been read from a file; or a "folder" to search.
    """

    __slots__ = (
        "direct", "form", "is_complete", "loader", "loads", "optional", "path", "patterns", "shares_scope",
        "targets",
    )  # fmt: skip

    def __init__(
        self,
        start: int,
        end: int,
        path: "Value | None",
        patterns: Sequence[str] = ("{}",),
        form: ImportForm = "file",
        *,
        loader: "Value | None" = None,
        shares_scope: bool = False,
        direct: bool = True,
        optional: bool = False,
    ) -> None:
        self.start = start
        self.end = end
        self.path = path
        self.patterns = patterns
        self.form = form
        self.loader = loader
        self.shares_scope = shares_scope
        self.direct = direct
        self.optional = optional
        # The files that it loads, each with the call of a loader function that named it, if any.
        self.targets: Sequence[tuple[str, Call | None]] = ()
        self.is_complete = False  # all that it can load is among `targets`
        self.loads = False  # it turned out to be an import at all


class ImportSymbols(Located):
    """Names are bound to a function after it was made: `importSymbols`, `import-symbols`.

    The captures are no nodes themselves. One named `ANY` stands for names that are not known.
    The expression's value is `target`. `clears`: the names that the function had bound are dropped.
    """

    __slots__ = ("captures", "clears", "target")

    def __init__(
        self, start: int, end: int, target: "Value | None", captures: Sequence[Declare], clears: bool = False
    ) -> None:
        self.start = start
        self.end = end
        self.target = target
        self.captures = captures
        self.clears = clears


class PendingDiagnostic(Located):
    """A finding of the parser. It is lowered to info where all paths to it have a flag of `downgrade_when`.

    Token errors: 0. Syntax errors: `CATCHES_SYNTAX | DEAD` in s2. Run-time errors: `CATCHES | DEAD`.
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

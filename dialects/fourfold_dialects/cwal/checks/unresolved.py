"""Lookups that fail, and why."""

from bisect import bisect_right
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, Severity, quoted
from fourfold_dialects.core.rules import (
    SOMETIMES_UNRESOLVED,
    UNRESOLVED_NAME,
)
from fourfold_dialects.cwal.checks.captures import can_bind, is_copy_enough, is_member_of_this
from fourfold_dialects.cwal.checks.did_you_mean import TypoSuggester, is_likely_typo, with_spelling
from fourfold_dialects.cwal.checks.reporting import declared_here, describe, diagnostic_at, is_rethrown
from fourfold_dialects.cwal.semantics.display import call_text
from fourfold_dialects.cwal.semantics.frames import (
    LIVE,
    OPEN,
    CallSite,
    FunctionInfo,
    declaration_order,
    effective_offset,
    lexical_binding,
    own_nodes,
    place_of,
    scopes_out,
)
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Statement, Use

_MAX_PATH_CALLS = 8


class LookupAdvice:
    """What a dialect adds to the diagnostic for a failed lookup."""

    def __init__(self, model: SemanticModel) -> None:
        self.model = model

    def reword(self, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        """The diagnostic in its final wording. `hidden` is in sight in the text, but not on the stack."""
        return diagnostic

    def capture_fix(self, function: Function, name: str) -> Fix | None:
        """An edit, in today's offsets, that binds a name to a function with `using`."""
        return None


class Unresolved:
    def __init__(self, model: SemanticModel, typos: TypoSuggester, advice: LookupAdvice) -> None:
        self.model = model
        self.advice = advice
        self.typos = typos
        self.index = model.program.index
        self.search = model.program.search
        self._calls: dict[CallSite, Related] = {}
        self._by_frame: dict[str, dict[FunctionInfo, list[Declare]]] = {}
        self._sorted: set[tuple[str, FunctionInfo]] = set()
        self.heap = model.program.flow.heap
        held = model.program.flow.held
        # These are bound to some function that the flow has lost track of.
        self._bound_blindly = {
            capture.name
            for imported in self.index.imported_symbols
            if held(imported.target, imported.scope) <= {UNKNOWN}
            for capture in imported.captures
        }

    def diagnostics(self, frame: FunctionInfo, name: str) -> Iterator[Diagnostic]:
        if frame.enclosing_scope and name in self._bound_blindly:
            return
        using = frame.function.using if frame.function else None
        if using and name not in using.properties and self.heap.has_own(using, name):
            return  # a property that is set on `using` is a variable from the next call on
        must, must_uncaught, may, flags = frame.reaching
        bit, is_declared = self.index.bits.get(name), name in self.index.declarations
        is_certain = must >= 0 if bit is None else not must >> bit & 1
        is_caught = is_certain and bool(must_uncaught < 0 if bit is None else must_uncaught >> bit & 1)
        sometimes = is_declared and bit is not None and bool(may >> bit & 1)
        if bit is not None and not is_certain and not frame.sealed and sometimes:
            if not self._outlives(frame, name):
                return
            sometimes = False
        knows_callers = is_certain or frame.sealed or flags & (LIVE | OPEN) == LIVE
        is_caught = is_caught and not is_rethrown(frame.scope)
        severity: Severity = "info" if is_caught or (frame.sealed and not flags) else "warning"
        path: list[Related] | None = None
        for use in frame.free[name]:
            if use.suppressed or use.mode in ("probe", "unset") or self.search.in_frame(use, name)[0]:
                continue
            ended = self._ended_before(use)
            if self.search.is_unseen(use, name) and not (ended and _is_lost_default(ended)):
                continue
            spelling = None if sometimes or ended else self.typos.spelling(use)
            # Unknown callers may supply anything, but hardly a name that is one typo away from a visible one.
            if not (knows_callers or (not is_declared and is_likely_typo(name, spelling))):
                continue
            if path is None:
                calls = (
                    self.search.failing_path(frame, name, not is_caught)
                    if is_certain
                    else self._any_path(use)
                )
                path = [self._call_on_path(call) for call in calls]
            hidden = lexical_binding(frame, name)
            if sometimes:
                diagnostic = diagnostic_at(
                    use, SOMETIMES_UNRESOLVED, _why_sometimes(use), *path, severity=severity
                )
            else:
                related = [*path, *declared_here([ended or hidden])]
                diagnostic = diagnostic_at(
                    use, UNRESOLVED_NAME, self._why(use, ended, hidden), *related, severity=severity
                )
            is_typo = not hidden and is_likely_typo(name, spelling)
            if not (sometimes or ended or is_typo) and is_member_of_this(self.model, use):
                yield self._as_member(diagnostic, use)
                continue
            if hidden and (fix := self._capture_fix(frame, hidden)):
                diagnostic = diagnostic._replace(fixes=(fix,))
            diagnostic = with_spelling(diagnostic._replace(subject=name), None if hidden else spelling)
            yield self.advice.reword(diagnostic, use, hidden)

    def _capture_fix(self, frame: FunctionInfo, hidden: Declare) -> Fix | None:
        function = frame.function
        if function and can_bind(function, hidden) and is_copy_enough(self.model, function, hidden):
            return self.advice.capture_fix(function, hidden.name)
        return None

    def _as_member(self, diagnostic: Diagnostic, use: Use) -> Diagnostic:
        member, start = f"this.{use.name}", diagnostic.start
        before = self.model.text.value[start - 1 : start]
        edit = Edit(start - 1 if before == "$" else start, diagnostic.end, member)
        return diagnostic._replace(
            message=f"{quoted(use.name)} is a member of this object, not a variable. Write {quoted(member)}.",
            fixes=() if before in "'\"" else (Fix(f"Change to {quoted(member)}", (edit,)),),
            subject=use.name,
        )

    def _outlives(self, frame: FunctionInfo, name: str) -> bool:
        """Whether a closure only ever runs after the variable that it sees in the text is gone.

        Its callers are not certain, so a path may be one that never runs. But if no path has that
        variable and some path has none at all, the paths that supply the name do so by chance.
        """
        hidden = lexical_binding(frame, name) if name in self.index.shared else None
        if hidden is None:
            return False
        reach = self.search.reach(name, [frame])[frame]
        return None in reach and hidden not in reach and not any(_copies(other, hidden) for other in reach)

    def _any_path(self, use: Use) -> list[CallSite]:
        if use.scope.frame.reaching.flags & (LIVE | OPEN) != LIVE or use.name not in self.index.declarations:
            return []
        paths = (outcome.path for outcome in self.search.outcomes(use) if outcome.kind == "missing")
        return next(paths, [])[-_MAX_PATH_CALLS:]

    def _ended_before(self, use: Use) -> Declare | None:
        """The latest declaration in the use's own function, if its scope has closed by then."""
        if use.name not in self._by_frame:
            groups = self._by_frame[use.name] = {}
            for declaration in self.index.declarations.get(use.name, ()):
                if declaration.kind != "capture":
                    groups.setdefault(declaration.scope.frame, []).append(declaration)
        own = self._by_frame[use.name].get(use.scope.frame)
        if own and (use.name, use.scope.frame) not in self._sorted:
            self._sorted.add((use.name, use.scope.frame))
            own.sort(key=declaration_order)
        if not own or not (count := bisect_right(own, effective_offset(use), key=effective_offset)):
            return None
        return None if own[count - 1].scope.declaration_scope in scopes_out(use.scope) else own[count - 1]

    def _call_on_path(self, site: CallSite) -> Related:
        if site not in self._calls:
            frame = site.scope.frame
            caller = "the top level" if frame.enclosing_scope is None else describe(frame, "a function")
            self._calls[site] = Related(
                place_of(site), f"Failing path: {caller} runs {quoted(call_text(site))}"
            )
        return self._calls[site]

    def _why(self, use: Use, ended: Declare | None, hidden: Declare | None) -> str:
        name, frame = quoted(use.name), use.scope.frame
        if ended:
            return (
                f"{name} is not declared here: its declaration ended with its block. Declare it before that."
            )
        if any(use.name in scope.names for scope in scopes_out(use.scope)):
            return f"{name} is not declared at this point."
        if hidden and frame.sealed:
            return f"{name} is declared outside {describe(frame)}, which cannot see it."
        if hidden:
            reason = "a function does not capture the names around it"
            return f"{name} is not on the call stack when {describe(frame)} runs: {reason}."
        if frame.enclosing_scope is not None and use.name in self.index.declarations and not frame.sealed:
            return f"{name} is not declared in {describe(frame)} or by any of its callers."
        return f"{name} is not declared."


def _copies(declaration: Declare | None, original: Declare) -> bool:
    """Whether a declaration may be a caller's `using` copy of a variable."""
    return (
        declaration is not None
        and declaration.kind == "capture"
        and type(declaration.value) is Use
        and original in (declaration.value.binding, lexical_binding(declaration.scope.frame, original.name))
    )


def _why_sometimes(use: Use) -> str:
    frame = use.scope.frame
    callers = f"{'importers' if frame.enclosing_scope is None else 'callers'} of {describe(frame)}"
    return f"{quoted(use.name)} is not found on some call paths: only some {callers} declare it."


def _is_lost_default(declaration: Declare) -> bool:
    """Whether a branch that tests for a name declares it for later code, which never gets to see it."""
    statements: list[Statement | None] = [declaration.unit, declaration.unit.parent.owner]
    nodes = (node for statement in filter(None, statements) for node in own_nodes(statement))
    probes = (node for node in nodes if type(node) is Use and node.mode == "probe")
    return not declaration.readers and any(probe.name == declaration.name for probe in probes)

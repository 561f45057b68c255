"""The findings about names, worded from a settled program."""

from collections.abc import Collection, Iterator
from string import ascii_letters, digits
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, Related, Severity, excerpt, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.cwal.events import (
    CATCHES,
    CATCHES_SYNTAX,
    DEAD,
    Call,
    Declare,
    Fault,
    Import,
    Located,
    Scope,
    Use,
)
from fourfold_dialects.cwal.frames import (
    LIVE,
    OPEN,
    UNCAUGHT,
    UNCAUGHT_SYNTAX,
    Frame,
    lexical_binding,
    moment,
    place_of,
    scopes_in_sight,
    scopes_out,
)
from fourfold_dialects.cwal.quoting import call_text

if TYPE_CHECKING:
    from fourfold_dialects.cwal.document import CwalDocument

# Above this many names in a scope, it is quicker to try each near spelling than each name.
_CROWDED_SCOPE = 300
_RELATED_PLACES = 8


def describe(frame: Frame, nameless: str = "this function") -> str:
    function = frame.function
    return "this file" if function is None else quoted(function.label) if function.label else nameless


def survives(scope: Scope, flags: int) -> bool:
    """Whether every path to a scope has one of the flags."""
    if scope.context & flags:
        return True
    uncaught = UNCAUGHT if flags & CATCHES else UNCAUGHT_SYNTAX if flags & CATCHES_SYNTAX else LIVE
    return scope.frame.supply.flags & (LIVE | uncaught) == LIVE and uncaught != LIVE


class Findings:
    def __init__(self, document: "CwalDocument") -> None:
        self.document = document
        self.source = document.source
        self.index = document.program.index
        self.search = document.program.search
        self._calls: dict[Call | Import, Related] = {}
        self._nearest: dict[tuple[object, str], str | None] = {}

    def __iter__(self) -> Iterator[Diagnostic]:
        source, document = self.source, self.document
        yield from document.syntax.repairs.diagnostics
        yield from map(self._fault, source.faults)
        for scope, name in source.crowded:
            yield from self._redeclarations(scope.names[name])
        for use in source.misuses:
            yield from self._misuse(use)
        for name, writes in source.outward_writes.items():
            yield from self._outward_writes(name, writes)
        if document.fragment:
            return
        for frame, name in source.failing:
            yield from self._unresolved(frame, name)
        yield from (self._missing(site) for site in source.imports if not (site.target or site.optional))
        # What the parser had to skip may have been the very use.
        if source.unused and not document.has_syntax_errors():
            for name, declarations in source.unused.items():
                yield from self._unused(name, declarations)

    def _fault(self, fault: Fault) -> Diagnostic:
        diagnostic = fault.unit.relocate(fault.diagnostic)
        if diagnostic.severity in ("error", "warning") and survives(fault.scope, fault.survives):
            return diagnostic._replace(severity="info")
        return diagnostic

    def _finding(
        self, event: Located, code: str, message: str, severity: Severity, *related: Related
    ) -> Diagnostic:
        if severity != "hint" and survives(event.scope, CATCHES | DEAD):
            severity = "info"
        return Diagnostic(*event.unit.span(event.start, event.end), code, message, severity, related)

    def _missing(self, site: Import) -> Diagnostic:
        places = "beside this file, at the project's root or in `search-paths`"
        message = f"Cannot find {quoted(site.paths[0], 80)} {places}."
        return self._finding(site, "missing-import", message, "warning")

    def _redeclarations(self, entries: list[Declare | Use]) -> Iterator[Diagnostic]:
        first = None
        for entry in entries:
            if type(entry) is not Declare:
                first = None
            elif entry.binder == "guard":
                continue
            elif first is not None and not entry.replaces:
                message = f"{quoted(entry.name)} is already declared in this scope."
                related = [_declared_here(first)] if first.end > first.start else []
                yield self._finding(entry, "redeclared-name", message, "error", *related)
            elif not entry.maybe:
                first = entry

    def _misuse(self, use: Use) -> Iterator[Diagnostic]:
        binding, name = use.binding, quoted(use.name)
        if use.quiet:
            return
        if use.mode == "unset" and (binding is None or binding.scope.home is not use.scope.home):
            if binding is None and self.document.fragment:
                return
            if self.search.is_unseen(use, use.name) or self.search.in_frame(use, use.name)[0] not in (
                [],
                [binding],
            ):
                return
            owner = binding or lexical_binding(use.scope.frame, use.name)
            if owner is None and use.name not in self.index.declarations:
                message = f"{name} is not declared in this scope, so there is nothing to unset."
                finding = self._finding(use, "unresolved-name", message, "warning")
                yield _with_spelling(finding, self._spelling(use))
            else:
                message = f"{name} is not declared in this scope, and `unset` looks in no other."
                related = [_declared_here(owner)] if owner else []
                yield self._finding(use, "unset-outside-scope", message, "error", *related)
        elif use.mode == "unset" and self.document.constants_can_be_unset:
            return
        elif binding is not None and self.document.is_constant(binding):
            yield self._constant_changed(use, [binding], "error")

    def _constant_changed(self, use: Use, constants: list[Declare], severity: Severity) -> Diagnostic:
        action = "unset" if use.mode == "unset" else "assigned to"
        where = (
            ""
            if use.binding
            else ", found on the call stack,"
            if severity == "error"
            else " on some call paths,"
        )
        message = f"{quoted(use.name)} is a constant{where} and cannot be {action}."
        return self._finding(use, "assign-to-const", message, severity, *_declared_all(constants))

    def _outward_writes(self, name: str, writes: set[Use]) -> Iterator[Diagnostic]:
        is_constant, only = self.document.is_constant, self.index.sole_declaration(name)
        if name not in self.index.declarations or (only and not is_constant(only)):
            return
        reach = self.search.reach(name, (use.scope.frame for use in writes))
        plain = {r for r in set(reach.values()) if len(r) == 1 and all(d and not is_constant(d) for d in r)}
        for use in writes:
            frame = use.scope.frame
            if use.quiet or reach[frame] in plain or not frame.supply.flags:
                continue
            bindings = self.search.bindings(use)
            if constants := [binding for binding in bindings if is_constant(binding)]:
                if len(constants) == len(bindings):
                    yield self._constant_changed(
                        use, constants, "warning" if frame.supply.flags & OPEN else "error"
                    )
                elif all(edge.certain for edge in frame.callers):
                    yield self._constant_changed(use, constants, "warning")
            elif len(bindings) > 1:
                message = (
                    f"This changes a caller's {quoted(name)}, and which one depends on who calls "
                    f"{describe(frame)}. Declare it here if it is meant to be local."
                )
                yield self._finding(use, "ambiguous-assignment", message, "hint", *_declared_all(bindings))

    def _unused(self, name: str, declarations: set[Declare]) -> Iterator[Diagnostic]:
        for declaration in declarations:
            if not self._may_be_read_unseen(declaration):
                yield self._finding(declaration, "unused-name", f"{quoted(name)} is never read.", "hint")

    def _may_be_read_unseen(self, declaration: Declare) -> bool:
        frame, home = declaration.scope.frame, declaration.scope.home
        unseen: list[Call | Import] = [*frame.blind_calls]
        unseen += [site for site in self.source.imports if not site.target]
        return bool(frame.opaque) or any(
            home in scopes_out(site.scope) and moment(site) >= moment(declaration) for site in unseen
        )

    def _unresolved(self, frame: Frame, name: str) -> Iterator[Diagnostic]:
        if frame.around and self._is_bound_blindly(name):
            return
        sure, safe, maybe, flags = frame.supply
        bit = self.index.bits.get(name)
        is_certain = sure >= 0 if bit is None else not sure >> bit & 1
        is_caught = is_certain and bool(safe < 0 if bit is None else safe >> bit & 1)
        sometimes = bit is not None and bool(maybe >> bit & 1) and name in self.index.declarations
        path: list[Related] | None = None
        for use in frame.free[name]:
            if use.quiet or use.mode in ("probe", "unset"):
                continue
            if self.search.in_frame(use, name)[0] or self.search.is_unseen(use, name):
                continue
            spelling = None if sometimes else self._spelling(use)
            # Unknown callers may supply anything, but hardly a slip away from a name that is in sight.
            is_slip = spelling is not None and len(name) > 2 and name not in self.index.declarations
            if not (is_certain or frame.sealed or is_slip or flags & (LIVE | OPEN) == LIVE):
                continue
            if path is None:
                calls = self.search.failing_path(frame, name, not is_caught) if is_certain else []
                path = [self._call_on_path(call) for call in calls]
            hidden = lexical_binding(frame, name)
            code = "sometimes-unresolved" if sometimes else "unresolved-name"
            severity: Severity = "info" if is_caught or (frame.sealed and not flags) else "warning"
            related = [*path, *([_declared_here(hidden)] if hidden and not sometimes else [])]
            finding = self._finding(use, code, self._why(use, sometimes, hidden), severity, *related)
            if hidden and frame.function and (fix := self.document.capture_fix(frame.function, name)):
                finding = finding._replace(fixes=(fix,))
            finding = _with_spelling(finding._replace(subject=name), None if hidden else spelling)
            yield self.document.reword(finding, use, hidden)

    def _call_on_path(self, site: Call | Import) -> Related:
        if site not in self._calls:
            caller = (
                "The top level"
                if site.scope.frame.around is None
                else describe(site.scope.frame, "A function")
            )
            self._calls[site] = Related(
                place_of(site), f"{caller} runs {quoted(call_text(site))} on the failing path"
            )
        return self._calls[site]

    def _is_bound_blindly(self, name: str) -> bool:
        """Whether the name is bound to some function that the flow has lost track of."""
        evaluate = self.document.program.flow.evaluate
        binds = (bind for bind in self.index.binds if any(capture.name == name for capture in bind.captures))
        return any(not evaluate(bind.target, bind.scope.frame) for bind in binds)

    def _why(self, use: Use, sometimes: bool, hidden: Declare | None) -> str:
        name, frame = quoted(use.name), use.scope.frame
        if sometimes:
            callers = "importers of" if frame.around is None else "callers of"
            return (
                f"{name} is not found on some call paths: only some {callers} {describe(frame)} declare it."
            )
        if any(use.name in scope.names for scope in scopes_in_sight(use.scope) if scope.frame is frame):
            return f"{name} is not declared at this point."
        if hidden and frame.sealed:
            return f"{name} is declared outside {describe(frame)}, which cannot see it."
        if hidden:
            reason = "a function does not capture the names around it"
            return f"{name} is not on the call stack when {describe(frame)} runs: {reason}."
        if frame.around is not None and use.name in self.index.declarations and not frame.sealed:
            return f"{name} is not declared in {describe(frame)} or by any of its callers."
        return f"{name} is not declared."

    def _spelling(self, use: Use) -> str | None:
        """The nearest spelling in the innermost scope that has one."""
        for scope in scopes_in_sight(use.scope):
            if (found := self._nearest_in(scope, use.name, scope.names)) and found in self.index.declarations:
                return found
        tables = (self.index.globals, self.document.supplied.names, self.document.keywords())
        return next(
            filter(None, (self._nearest_in(key, use.name, table) for key, table in enumerate(tables))), None
        )

    def _nearest_in(self, key: object, name: str, table: Collection[str]) -> str | None:
        if (key, name) not in self._nearest:
            self._nearest[key, name] = nearest(name, _candidates(name, table))
        return self._nearest[key, name]


def _candidates(name: str, table: Collection[str]) -> Collection[str]:
    if len(table) <= _CROWDED_SCOPE or len(name) > 40:
        return table
    near = set()
    for cut in range(len(name) + 1):
        head, tail = name[:cut], name[cut:]
        near |= {head + tail[1:], head + tail[1::-1] + tail[2:]}
        near.update(
            [head + letter + rest for letter in f"{ascii_letters}{digits}_-" for rest in (tail, tail[1:])]
        )
    return [candidate for candidate in near if candidate in table]


def _with_spelling(finding: Diagnostic, spelling: str | None) -> Diagnostic:
    if spelling is None:
        return finding
    fix = Fix(f"Change to {quoted(spelling)}", (Edit(finding.start, finding.end, spelling),))
    return finding._replace(
        message=f"{finding.message} Did you mean {quoted(spelling)}?", fixes=(fix, *finding.fixes)
    )


def _declared_here(declaration: Declare) -> Related:
    return Related(place_of(declaration), f"`{excerpt(declaration.name)}` is declared here")


def _declared_all(declarations: Collection[Declare]) -> list[Related]:
    return sorted(map(_declared_here, declarations))[:_RELATED_PLACES]

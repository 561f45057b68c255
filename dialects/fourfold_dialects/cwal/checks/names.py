"""The parser's diagnostics and those about names, for one file of a settled program."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, Severity, quoted
from fourfold_dialects.core.rules import (
    AMBIGUOUS_ASSIGNMENT,
    ASSIGN_TO_CONST,
    REDECLARED_NAME,
    UNRESOLVED_NAME,
    UNSET_OUTSIDE_SCOPE,
    UNUSED_NAME,
)
from fourfold_dialects.cwal.checks.captures import capture_diagnostics
from fourfold_dialects.cwal.checks.did_you_mean import TypoSuggester, with_spelling
from fourfold_dialects.cwal.checks.imports import missing_imports
from fourfold_dialects.cwal.checks.reporting import declared_here, describe, diagnostic_at, survives
from fourfold_dialects.cwal.checks.unresolved import LookupAdvice, Unresolved
from fourfold_dialects.cwal.semantics.frames import (
    OPEN,
    CallSite,
    FunctionInfo,
    declaration_order,
    effective_offset,
    lexical_binding,
    scopes_out,
)
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, PendingDiagnostic, Scope, Use


class NameChecks:
    def __init__(self, model: SemanticModel, advice: LookupAdvice) -> None:
        self.advice = advice
        self.model = model
        self.file = model.file
        self.index = model.program.index
        self.search = model.program.search
        self.typos = TypoSuggester(model)
        self._last_unseen: dict[FunctionInfo, dict[Scope, int]] = {}

    def __iter__(self) -> Iterator[Diagnostic]:
        file, model = self.file, self.model
        yield from model.syntax.repairs.diagnostics
        yield from (_placed(pending) for pending in file.pending_diagnostics if model.is_raised(pending))
        for scope, name in file.redeclaration_candidates:
            if not model.is_text(scope):
                yield from _redeclarations(scope.names[name])
        for declarations in self.index.globals.values():
            if len(declarations) > 1:
                yield from self._global_redeclarations(declarations)
        for use in file.write_candidates:
            if not (use.suppressed or model.is_text(use.scope)):
                yield from self._unset(use) if use.mode == "unset" else self._local_write(use)
        for name, writes in file.outward_writes.items():
            yield from self._outward_writes(name, writes)
        if model.fragment:
            return
        yield from capture_diagnostics(model)
        if file.failing:
            unresolved = Unresolved(model, self.typos, self.advice)
            for frame, name in file.failing:
                if not model.is_text(frame.scope):
                    yield from unresolved.diagnostics(frame, name)
        yield from missing_imports(model)
        # What the parser had to skip may have been the very use.
        if file.unused and not model.has_syntax_errors():
            for unused in (each for group in file.unused.values() for each in group):
                if not (self._may_be_read_unseen(unused) or model.is_text(unused.scope)):
                    yield diagnostic_at(unused, UNUSED_NAME, f"{quoted(unused.name)} is never read.")

    def _global_redeclarations(self, declarations: set[Declare]) -> Iterator[Diagnostic]:
        """Only two in one scope are sure to run one after the other."""
        by_scope: dict[Scope, list[Declare | Use]] = {}
        for declaration in sorted(
            (d for d in declarations if d.scope.frame.file is self.file), key=declaration_order
        ):
            by_scope.setdefault(declaration.scope, []).append(declaration)
        for entries in by_scope.values():
            yield from _redeclarations(entries, "the global scope")

    def _unset(self, use: Use) -> Iterator[Diagnostic]:
        binding, name = use.binding, quoted(use.name)
        if binding is not None and binding.scope.declaration_scope is use.scope.declaration_scope:
            if self.model.is_constant(binding) and not self.model.constants_can_be_unset:
                yield _constant_changed(use, [binding], "error")
            return
        is_from_elsewhere = any(found is not binding for found in self.search.in_frame(use, use.name)[0])
        if is_from_elsewhere or (binding is None and self.model.fragment):
            return
        if self.search.is_unseen(use, use.name):
            return
        if use.name in self.index.declarations:
            message = f"{name} is not declared in this scope, and `unset` looks in no other."
            owner = binding or lexical_binding(use.scope.frame, use.name)
            yield diagnostic_at(use, UNSET_OUTSIDE_SCOPE, message, *declared_here([owner]))
        else:
            message = f"{name} is not declared in this scope, so there is nothing to unset."
            yield with_spelling(diagnostic_at(use, UNRESOLVED_NAME, message), self.typos.spelling(use))

    def _local_write(self, use: Use) -> Iterator[Diagnostic]:
        if use.binding is not None and self.model.is_constant(use.binding):
            yield _constant_changed(use, [use.binding], "error")

    def _outward_writes(self, name: str, writes: set[Use]) -> Iterator[Diagnostic]:
        is_constant, only = self.model.is_constant, self.index.sole_declaration(name)
        if name not in self.index.declarations or (only and not is_constant(only)):
            return
        reach = self.search.reach(name, (use.scope.frame for use in writes))
        plain = {r for r in set(reach.values()) if len(r) == 1 and all(d and not is_constant(d) for d in r)}
        for use in writes:
            frame = use.scope.frame
            if use.suppressed or reach[frame] in plain or not frame.reaching.flags:
                continue
            bindings = self.search.bindings(use)
            constants = [binding for binding in bindings if is_constant(binding)]
            if constants and len(constants) == len(bindings):
                where = "" if all(each.is_global for each in constants) else ", found on the call stack,"
                yield _constant_changed(
                    use, constants, "warning" if frame.reaching.flags & OPEN else "error", where
                )
            elif constants:
                if all(edge.certain for edge in frame.callers):
                    yield _constant_changed(use, constants, "warning", " on some call paths,")
            elif len(bindings) > 1:
                message = (
                    f"This changes a caller's {quoted(name)}, and which one depends on who calls "
                    f"{describe(frame)}. Declare it here if it is meant to be local."
                )
                yield diagnostic_at(use, AMBIGUOUS_ASSIGNMENT, message, *declared_here(bindings))

    def _may_be_read_unseen(self, declaration: Declare) -> bool:
        """Whether a function or file that we do not know runs while the declaration is alive."""
        frame = declaration.scope.frame
        if frame not in self._last_unseen:
            last = self._last_unseen[frame] = {}
            sites: list[CallSite] = [*frame.unresolved_calls]
            sites += [
                site
                for site in self.file.imports
                if site.loads and not site.is_complete and site.scope.frame is frame
            ]
            for site in sorted(sites, key=effective_offset):
                last.update(dict.fromkeys(scopes_out(site.scope), effective_offset(site)))
        return bool(frame.dynamic_eval_count) or self._last_unseen[frame].get(
            declaration.scope.declaration_scope, -1
        ) >= effective_offset(declaration)


def _placed(pending: PendingDiagnostic) -> Diagnostic:
    diagnostic = pending.unit.relocate(pending.diagnostic)
    if diagnostic.severity in ("error", "warning") and survives(pending.scope, pending.downgrade_when):
        return diagnostic._replace(severity="info")
    return diagnostic


def _redeclarations(entries: list[Declare | Use], where: str = "this scope") -> Iterator[Diagnostic]:
    first = None
    for entry in entries:
        if type(entry) is not Declare:
            first = None
        elif entry.kind == "guard":
            continue
        elif first is not None and not entry.replaces:
            message = f"{quoted(entry.name)} is already declared in {where}."
            yield diagnostic_at(entry, REDECLARED_NAME, message, *declared_here([first]))
        elif not entry.is_conditional:
            first = entry


def _constant_changed(use: Use, constants: list[Declare], severity: Severity, where: str = "") -> Diagnostic:
    action = "unset" if use.mode == "unset" else "assigned to"
    message = f"{quoted(use.name)} is a constant{where} and cannot be {action}."
    return diagnostic_at(use, ASSIGN_TO_CONST, message, *declared_here(constants), severity=severity)

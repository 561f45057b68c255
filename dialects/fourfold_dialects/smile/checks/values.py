"""Turns the failures that the value analysis found into diagnostics, with one for each cause."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import islice

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import NOT_CALLABLE, UNRESOLVED_NAME
from fourfold_dialects.smile.checks.calls import failed_call, uncalled_method
from fourfold_dialects.smile.checks.compilation import uncompilable
from fourfold_dialects.smile.checks.members import MissingMember, read_only
from fourfold_dialects.smile.checks.operators import dangling_operator, dangling_operators
from fourfold_dialects.smile.checks.sites import Site
from fourfold_dialects.smile.checks.spelling import MAX_SUGGESTIONS
from fourfold_dialects.smile.semantics.cells import Reason
from fourfold_dialects.smile.semantics.ir.nodes import Call, Put, Send, UnitFlow
from fourfold_dialects.smile.semantics.members import has_own, holders
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.value_flow import Failure
from fourfold_dialects.smile.semantics.values import UNKNOWN
from fourfold_dialects.smile.syntax.statement_tree import Statement

MAX_BROKEN_STATEMENTS = 50


def value_diagnostics(model: SemanticModel, explained: Collection[Statement]) -> Iterator[Diagnostic]:
    """`explained` are the statements that have a diagnostic from the parser, which is likely the cause."""
    failing: dict[UnitFlow, list[Failure]] = {unit: [] for unit in model.flow.doubtful_units()}
    for code, failures in model.program.failures[model.flow].items():
        failing.setdefault(code.unit, []).extend(failures)
    check = _Check(model)
    for unit in sorted(failing, key=lambda unit: unit.statement.start):
        if unit.statement not in explained and not _has_error(unit.statement) and is_code(unit):
            yield from uncompilable(model, unit, check.knows_names(unit))
            yield from check.unit(unit, failing[unit])


def _has_error(statement: Statement) -> bool:
    return any(pending.diagnostic.severity == "error" for pending in statement.diagnostics)


def is_code(unit: UnitFlow) -> bool:
    body = unit.statement.parent
    while body.owner and unit.file.blocks[body].is_reached:
        body = body.owner.parent
    return body.owner is None


def _is_dead(unit: UnitFlow, position: int) -> bool:
    """Whether a parsed position lies in a branch that a constant keeps from running."""
    while not (unit.rare and any(start <= position < end for start, end in unit.rare.dead)):
        body = unit.statement.parent
        if body.owner is None:
            return False
        unit, position = unit.file.units[body.owner], body.origin
    return True


class _Check:
    def __init__(self, model: SemanticModel) -> None:
        self.model = model
        self.suggestions = 0

    def knows_names(self, unit: UnitFlow) -> bool:
        """False where what is not shown, or could not be included, may define anything."""
        root = self.model.parsed.root
        grammars = (unit.statement.grammar, root.grammar_before(len(root.units)))
        return not (self.model.fragment or any(grammar.incomplete for grammar in grammars))

    def unit(self, unit: UnitFlow, failures: list[Failure]) -> list[Diagnostic]:
        found: list[tuple[Site, Diagnostic]] = []
        for failure in sorted(failures, key=lambda failure: (failure.node.start, failure.node.end)):
            site = Site(self.model, unit, failure.node)
            if diagnostic := self._diagnostic(site, failure):
                is_dead = _is_dead(unit, failure.node.start)
                found.append((site, diagnostic._replace(severity="info" if is_dead else "warning")))
        if not found:
            return []
        for site in dangling_operators(self.model, unit):
            if any(site.span.start <= other.span.start < site.extent.end for other, _ in found):
                return [dangling_operator(site)]
        # A misspelt variable or rule word changes how all the rest is read.
        misread = [diagnostic for _, diagnostic in found if diagnostic.code == UNRESOLVED_NAME.code]
        return misread[:1] or [diagnostic for site, diagnostic in found if not _holds_another(site, found)]

    def _diagnostic(self, site: Site, failure: Failure) -> Diagnostic | None:
        node, outcomes = failure
        if isinstance(node, Put):
            return read_only(site, node, [outcome.subject for outcome in outcomes])
        if isinstance(node, Call):
            return failed_call(site, node, outcomes)
        program = self.model.program
        receivers = [outcome.receiver or outcome.subject for outcome in outcomes]
        if any(outcome.reason is not Reason.MISSING for outcome in outcomes) and isinstance(node, Send):
            chain = (*holders(program, receivers, node.name), UNKNOWN)
            if any(has_own(program, holder, node.name) for holder in chain):
                return failed_call(site, node, outcomes)
        if not self.knows_names(site.unit) or self._is_in_broken_code(node.name):
            return None
        self.suggestions += 1
        missing = MissingMember(site, node, bool(outcomes), self.suggestions <= MAX_SUGGESTIONS)
        diagnostic = missing.diagnostic()
        if (
            diagnostic
            and receivers
            and all(value.kind == "Fn" for value in receivers)
            and not diagnostic.fixes
        ):
            return diagnostic._replace(
                message=f"{diagnostic.message} {uncalled_method(node.receiver)}".rstrip()
            )
        return diagnostic

    def _is_in_broken_code(self, name: str) -> bool:
        """Whether a statement with a syntax error may be what was meant to define a member."""
        definition = rf"{re.escape(name)}(?:\s*[:=|]|\(|\s+\S*[:=])"
        return any(re.compile(definition).search(*span) for span in self._broken_code)

    @cached_property
    def _broken_code(self) -> list[tuple[str, int, int]]:
        models = (self.model.files.models[path] for path in sorted(self.model.program.files))
        spans = (
            (other.text.value, start, start + length)
            for other in models
            for start, length in sorted(
                (each.start, each.length) for each in other.parsed.with_diagnostics if _has_error(each)
            )
        )
        return list(islice(spans, MAX_BROKEN_STATEMENTS))


def _holds_another(site: Site, found: list[tuple[Site, Diagnostic]]) -> bool:
    """Whether a failure inside this operation may be the cause of its own, as in `[f xs[0]]`."""
    start, end = site.extent
    return len(found) < MAX_SUGGESTIONS and any(
        start <= other.extent.start and other.extent.end <= end and other.extent != site.extent
        for other, diagnostic in found
        if diagnostic.code == NOT_CALLABLE.code
    )

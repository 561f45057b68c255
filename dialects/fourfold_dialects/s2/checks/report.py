"""All diagnostics of an s2 file."""

from types import MappingProxyType
from typing import cast

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import (
    INVALID_TOKEN,
    LIMIT_EXCEEDED,
    UNCLOSED_BLOCK,
    UNCLOSED_TEXT,
    UNMATCHED_CLOSER,
    UNUSED_NAME,
)
from fourfold_dialects.cwal.checks.formats import check_format, check_specifier
from fourfold_dialects.cwal.checks.names import NameChecks
from fourfold_dialects.cwal.checks.values import ValueChecks
from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import ENUM_VALUE, Body, Member
from fourfold_dialects.s2.checks.hash_keys import check_hash_key
from fourfold_dialects.s2.checks.implicit_names import clashes
from fourfold_dialects.s2.checks.unresolved_help import S2LookupAdvice
from fourfold_dialects.s2.syntax.grammar.state import holds_entries
from fourfold_dialects.s2.syntax.grammar.statements import Broken, Jump
from fourfold_dialects.s2.syntax.grammar.suffixes import HASH_KEY_CHECK
from fourfold_dialects.s2.syntax.tokens import IMPLICIT

_FATAL_ANYWHERE = frozenset(
    rule.code for rule in (INVALID_TOKEN, LIMIT_EXCEEDED, UNCLOSED_BLOCK, UNCLOSED_TEXT, UNMATCHED_CLOSER)
)
# Looking further back would make a diagnostic's cost grow with its block.
_MAX_STATEMENTS_AFTER_JUMP = 30


class _ValueChecks(ValueChecks):
    named_checks = MappingProxyType(
        {"format": check_format, "format-specifier": check_specifier, HASH_KEY_CHECK: check_hash_key}
    )

    def reword_member(self, diagnostic: Diagnostic, member: Member, receivers: Held) -> Diagnostic | None:
        is_overloaded = member.access is ENUM_VALUE and self.model.values.member(receivers, "operator::")
        return None if is_overloaded else diagnostic


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    found = [each for each in NameChecks(model, S2LookupAdvice(model)) if not _is_read_unseen(model, each)]
    found += [each for each in _ValueChecks(model) if not _is_in_broken_statement(model, each)]
    return [_lowered_if_unreachable(model, each) for each in (*found, *clashes(model))]


def _is_in_broken_statement(model: SemanticModel, diagnostic: Diagnostic) -> bool:
    return any(type(statement) is Broken for statement in model.syntax.root.units_at(diagnostic.start)[:1])


def _is_read_unseen(model: SemanticModel, diagnostic: Diagnostic) -> bool:
    """Within a function, reading `this` or `argv` leaves no node."""
    return (
        diagnostic.code == UNUSED_NAME.code
        and model.text.value[diagnostic.start : diagnostic.end] in IMPLICIT
    )


def _lowered_if_unreachable(model: SemanticModel, diagnostic: Diagnostic) -> Diagnostic:
    """s2 never reads what follows `return` or another jump in the same block."""
    if diagnostic.severity not in ("error", "warning") or diagnostic.code in _FATAL_ANYWHERE:
        return diagnostic
    body = model.syntax.root.block_around(diagnostic.start, diagnostic.end)
    while holds_entries(body) and body.owner is not None:
        body = cast(Body, body.owner.parent)
    index = body.index_at(diagnostic.start)
    for statement in body.units[max(index - _MAX_STATEMENTS_AFTER_JUMP, 0) : index]:
        if type(statement) is Jump:
            return diagnostic._replace(severity="info", message=f"{diagnostic.message} This code never runs.")
    return diagnostic

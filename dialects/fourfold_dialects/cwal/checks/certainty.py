"""Whether an operation that fails for all the values that we know of is sure to fail.

The analysis does not follow branches, and sees only the callers that exist today. So it must not
speak where the script tests a value first, or where code that it cannot read may have a part.
"""

import re

from fourfold_dialects.cwal.semantics.flow.suspicions import Held
from fourfold_dialects.cwal.semantics.frames import LIVE, scopes_in_sight
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import NULLISH
from fourfold_dialects.cwal.syntax.ir import (
    TESTED,
    Builtin,
    Call,
    Declare,
    Deferred,
    Either,
    Element,
    Function,
    Literal,
    Member,
    Object,
    Operation,
    Scope,
    Use,
    Value,
)
from fourfold_dialects.cwal.syntax.ir.expressions import RUNS_TEXT

_MAX_STEPS = 50


def is_sure(model: SemanticModel, value: Value | None, scope: Scope, held: Held) -> bool:
    """Whether an expression can be trusted to hold nothing but `held` where it is used."""
    if model.has_syntax_errors() or model.fragment:
        return False
    is_live = bool(scope.frame.reaching.flags & LIVE)
    pending, steps = [value], 0
    while pending:
        part, steps = pending.pop(), steps + 1
        if steps > _MAX_STEPS:
            return False
        if type(part) is Use:
            uses = (
                use
                for each in scopes_in_sight(part.scope)
                if each.outer is None
                for use in each.frame.uses.get(part.name, ())
            )
            if any(use.is_tested for use in uses) or _may_be_assigned_unseen(model, part, held):
                return False
            variables = (
                [part.binding] if part.binding else model.program.flow.assumed(part.scope.frame, part.name)
            )
            pending += variables
        elif type(part) is Declare:
            # Without callers, a parameter holds only its default.
            if part.kind == "parameter" and not part.scope.frame.reaching.flags & LIVE:
                return False
            pending += [part.value] if part.value else []
        elif type(part) is Member:
            if part is value and is_optional(model, part):
                return False
            if not is_live:
                pending.append(part.base)
        elif type(part) is Either:
            pending += part.options
        elif not (is_live or type(part) in (Literal, Builtin, Function, Object)):
            if type(part) not in (Call, Element, Operation):
                return False
            pending += _operands(part)
    return True


def _operands(value: Value | None) -> list[Value | None]:
    if type(value) is Call:
        return [value.callee]
    return (
        [value.container]
        if type(value) is Element
        else [*value.operands[:1]]
        if type(value) is Operation
        else []
    )


def _may_be_assigned_unseen(model: SemanticModel, use: Use, held: Held) -> bool:
    """A variable that is declared without a value may be there for a callee or evaluated text to set."""
    if not held <= NULLISH:
        return False
    frame, files = use.scope.frame, model.program.index.files.values()
    is_set_by_callee = any(use.name in file.outward_writes for file in files)
    return not use.binding or is_set_by_callee or bool(frame.dynamic_eval_count or frame.unresolved_calls)


def is_optional(model: SemanticModel, member: Member) -> bool:
    """Whether the program asks somewhere if a member of this name is there."""
    name = member.name
    if not name:
        return False
    occurrences = model.program.flow.members.occurrences.get(name, ())
    if any(type(other) is Member and other.usage is TESTED for other in occurrences):
        return True
    text = model.text.value
    if f"'{name}'" in text or f'"{name}"' in text:
        return True
    # Text that is evaluated may set it.
    runs_text = any(type(node) is Deferred and node.check == RUNS_TEXT for node in model.file.watched)
    return runs_text and len(re.findall(rf"\.{re.escape(name)}\b", text)) > len(occurrences)

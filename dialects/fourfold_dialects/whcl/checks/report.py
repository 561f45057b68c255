"""All diagnostics of a whcl file."""

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import UNMATCHED_CLOSER, UNRESOLVED_NAME
from fourfold_dialects.cwal.checks.names import NameChecks
from fourfold_dialects.cwal.checks.unresolved import LookupAdvice
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Use
from fourfold_dialects.whcl.checks import unresolved_help
from fourfold_dialects.whcl.checks.values import WhclValueChecks
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax.rules import ASSIGNMENT_OPERATOR, MISPLACED_ELSE


class _LookupAdvice(LookupAdvice):
    def reword(self, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        return unresolved_help.reword(self.model, diagnostic, use, hidden)


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    text = model.text.value
    found = [
        unresolved_help.join_else(text, each) if each.code == MISPLACED_ELSE.code else each
        for each in NameChecks(model, _LookupAdvice(model))
    ]
    found = _without_quoted_closers(model, found)
    if sum(diagnostic.code == UNRESOLVED_NAME.code for diagnostic in found) > 1:
        found = unresolved_help.without_repeats(model, found)
    return found + _without_calls_of_assigned(list(WhclValueChecks(model)))


def _without_calls_of_assigned(found: list[Diagnostic]) -> list[Diagnostic]:
    """`x = 1` has its own message, and needs none that says that `x` cannot be called."""
    ends = {each.end for each in found if each.code == ASSIGNMENT_OPERATOR.code}
    return [each for each in found if each.code == ASSIGNMENT_OPERATOR.code or each.end not in ends]


def _without_quoted_closers(model: SemanticModel, found: list[Diagnostic]) -> list[Diagnostic]:
    """whcl lets a `)` or `]` that closes nothing stand in a string, as in `{1) first}`."""
    strays = {f.start for f in found if f.code == UNMATCHED_CLOSER.code and model.text.value[f.start] != "}"}
    if not strays:
        return found
    blocks = [block for block in reader(model).string_blocks(strays) if block.is_closed]
    allowed = {offset for offset in strays if any(block.start < offset < block.end for block in blocks)}
    return [f for f in found if not (f.code == UNMATCHED_CLOSER.code and f.start in allowed)]

"""All diagnostics of a whcl file."""

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import UNMATCHED_CLOSER, UNRESOLVED_NAME
from fourfold_dialects.cwal.checks.names import NameChecks
from fourfold_dialects.cwal.checks.unresolved import LookupAdvice
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Use
from fourfold_dialects.whcl.checks import unresolved_help
from fourfold_dialects.whcl.semantics.callees import can_be_called
from fourfold_dialects.whcl.syntax.rules import ASSIGNMENT_OPERATOR, MISPLACED_ELSE
from fourfold_dialects.whcl.syntax.statement_view import read_at, string_blocks


class _LookupAdvice(LookupAdvice):
    def reword(self, diagnostic: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        return unresolved_help.reword(self.model.text.value, diagnostic, use, hidden)


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    found = [kept for each in NameChecks(model, _LookupAdvice(model)) if (kept := _in_context(model, each))]
    found = _without_quoted_closers(model, found)
    if sum(diagnostic.code == UNRESOLVED_NAME.code for diagnostic in found) < 2:
        return found
    return unresolved_help.without_repeats(model, found)


def _in_context(model: SemanticModel, diagnostic: Diagnostic) -> Diagnostic | None:
    """Finish a diagnostic of the parser that depends on text outside its own statement."""
    if diagnostic.code == MISPLACED_ELSE.code:
        return unresolved_help.join_else(model.text.value, diagnostic)
    if diagnostic.code == ASSIGNMENT_OPERATOR.code:
        heads = (words[0] for words in read_at(model.syntax, diagnostic.start + 1).commands)
        is_call = any(head.start == diagnostic.start and can_be_called(model, head) for head in heads)
        return None if is_call else diagnostic
    return diagnostic


def _without_quoted_closers(model: SemanticModel, found: list[Diagnostic]) -> list[Diagnostic]:
    """whcl lets a `)` or `]` that closes nothing stand in a string, as in `{1) first}`."""
    strays = {f.start for f in found if f.code == UNMATCHED_CLOSER.code and model.text.value[f.start] != "}"}
    if not strays:
        return found
    blocks = [block for block in string_blocks(model.syntax, strays) if block.is_closed]
    allowed = {offset for offset in strays if any(block.start < offset < block.end for block in blocks)}
    return [f for f in found if not (f.code == UNMATCHED_CLOSER.code and f.start in allowed)]

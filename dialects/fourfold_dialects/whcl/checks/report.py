"""All diagnostics of a whcl file."""

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.core.rules import UNMATCHED_CLOSER, UNRESOLVED_NAME
from fourfold_dialects.cwal.checks.names import NameChecks
from fourfold_dialects.cwal.checks.unresolved import LookupAdvice
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Use
from fourfold_dialects.whcl.checks import unresolved_help
from fourfold_dialects.whcl.semantics.callees import can_be_called
from fourfold_dialects.whcl.syntax.statement_view import read_at, string_blocks


class _LookupAdvice(LookupAdvice):
    def reword(self, finding: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        return unresolved_help.reword(self.model.text.value, finding, use, hidden)


def diagnostics(model: SemanticModel) -> list[Diagnostic]:
    found = [kept for each in NameChecks(model, _LookupAdvice(model)) if (kept := _in_context(model, each))]
    found = _without_quoted_closers(model, found)
    if sum(finding.code == UNRESOLVED_NAME.code for finding in found) < 2:
        return found
    return unresolved_help.without_repeats(model, found)


def _in_context(model: SemanticModel, finding: Diagnostic) -> Diagnostic | None:
    """Some findings depend on text that their statement does not know of."""
    if finding.code == "misplaced-else":
        return unresolved_help.join_else(model.text.value, finding)
    if finding.code == "assignment-operator":
        heads = (words[0] for words in read_at(model.syntax, finding.start + 1).commands)
        is_call = any(head.start == finding.start and can_be_called(model, head) for head in heads)
        return None if is_call else finding
    return finding


def _without_quoted_closers(model: SemanticModel, findings: list[Diagnostic]) -> list[Diagnostic]:
    """whcl lets a `)` or `]` that closes nothing stand in a string, as in `{1) first}`."""
    strays = {
        f.start for f in findings if f.code == UNMATCHED_CLOSER.code and model.text.value[f.start] != "}"
    }
    if not strays:
        return findings
    blocks = [block for block in string_blocks(model.syntax, strays) if block.is_closed]
    excused = {offset for offset in strays if any(block.start < offset < block.end for block in blocks)}
    return [f for f in findings if not (f.code == UNMATCHED_CLOSER.code and f.start in excused)]

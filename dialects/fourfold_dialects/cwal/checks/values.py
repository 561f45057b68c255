"""The diagnostics that rest on what values hold, for one file of a settled program."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from fourfold_dialects.core.diagnostics import Diagnostic
from fourfold_dialects.cwal.checks import calls
from fourfold_dialects.cwal.checks.members import MemberChecks
from fourfold_dialects.cwal.semantics.flow.suspicions import (
    ChangedInLoop,
    EnumChanged,
    Held,
    MethodAsNumber,
    MissingMember,
    NoConstructor,
    NotCallable,
    Suspicion,
    Watched,
    WrongCount,
    WrongKind,
)
from fourfold_dialects.cwal.semantics.frames import own_nodes
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Call, Located, Member, PendingDiagnostic

ValueCheck = Callable[[SemanticModel, Watched], Iterable[Diagnostic]]


class ValueChecks:
    """A dialect's subclass gives the checks that its builtins name, and may reword a missing member."""

    named_checks: Mapping[str, ValueCheck] = {}

    def __init__(self, model: SemanticModel) -> None:
        self.model = model

    def reword_member(self, diagnostic: Diagnostic, member: Member, receivers: Held) -> Diagnostic | None:
        return diagnostic

    def __iter__(self) -> Iterator[Diagnostic]:
        model, file = self.model, self.model.file
        members = MemberChecks(model)
        # A check may ask for more values, which runs constraints again and so touches these tables.
        for node, suspicion in list(file.suspects.items()):
            if self._is_judged(node) and (diagnostic := self._judge(node, suspicion, members)):
                yield diagnostic
        yield from members.misspelt_definitions()
        yield from members.misspelt_special_keys()
        for watched in [each for group in file.watched.values() for each in group]:
            if watched.check in self.named_checks and self._is_judged(watched.node):
                yield from self.named_checks[watched.check](model, watched)

    def _is_judged(self, node: Located) -> bool:
        """A statement with a syntax error has its one message already."""
        model = self.model
        return not model.is_text(node.scope) and not (
            model.file.pending_diagnostics
            and any(
                type(other) is PendingDiagnostic and other.diagnostic.code in model.syntax_codes
                for other in own_nodes(node.unit)
            )
        )

    def _judge(self, node: Located, suspicion: Suspicion, members: MemberChecks) -> Diagnostic | None:
        match node, suspicion:
            case Member(), MissingMember():
                diagnostic = members.missing(node, suspicion)
                return diagnostic and self.reword_member(diagnostic, node, suspicion.receivers)
            case Member(), MethodAsNumber():
                return members.uncalled(node, suspicion.methods)
            case _, EnumChanged():
                return members.enum_changed(node, suspicion)
            case _, ChangedInLoop():
                return members.changed_in_loop(node, suspicion)
            case Call(), NotCallable():
                return calls.not_callable(self.model, node, suspicion)
            case Call(), NoConstructor():
                return calls.no_constructor(self.model, node, suspicion)
            case Call(), WrongCount():
                return calls.wrong_count(self.model, node, suspicion)
            case Call(), WrongKind():
                return calls.wrong_kind(self.model, node, suspicion)
        return None

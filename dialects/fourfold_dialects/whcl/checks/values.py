"""What whcl adds to the checks that rest on values."""

import re
from collections.abc import Iterator, Mapping
from itertools import islice

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.cwal.checks.formats import check_format, check_specifier
from fourfold_dialects.cwal.checks.members import UNCALLED_METHOD
from fourfold_dialects.cwal.checks.reporting import diagnostic_at
from fourfold_dialects.cwal.checks.values import ValueCheck, ValueChecks
from fourfold_dialects.cwal.semantics.flow.suspicions import Held, Watched
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN, builtin_object
from fourfold_dialects.cwal.syntax.ir import ANY, Deferred, Member
from fourfold_dialects.whcl.checks.apis import check_installed, check_names, check_subcommand, installed_apis
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax.rules import ASSIGNMENT_OPERATOR
from fourfold_dialects.whcl.syntax.statement_view import is_string_block
from fourfold_dialects.whcl.syntax.tokens import HEREDOC, STRING

_MAX_MENTIONS = 50


def _check_assignment(model: SemanticModel, watched: Watched) -> Iterator[Diagnostic]:
    """`x = 1` is a call of `x`, which is fine if that is a proc or has a `__command` of the script's own."""
    node, values = watched.node, model.values
    assert type(node) is Deferred and isinstance(node.data, Diagnostic)
    held = values.of(node.values[0], node.scope)
    commands = values.read(held - {UNKNOWN}, model.builtins.language.command_key)
    if not any(value.kind == "function" for value in held | commands):
        severity = diagnostic_at(node, ASSIGNMENT_OPERATOR, "").severity
        yield node.unit.relocate(node.data)._replace(severity=severity)


class WhclValueChecks(ValueChecks):
    named_checks: Mapping[str, ValueCheck] = {
        "assignment": _check_assignment,
        "format": check_format,
        "specifier": check_specifier,
        "install-api": check_names,
        "subcommand": check_subcommand,
    }

    def __iter__(self) -> Iterator[Diagnostic]:
        for diagnostic in super().__iter__():
            yield self._with_brackets(diagnostic) if diagnostic.code == UNCALLED_METHOD.code else diagnostic
        uses = [each for group in self.model.file.watched.values() for each in group if each.check == "api"]
        yield from check_installed(self.model, uses)

    def reword_member(self, diagnostic: Diagnostic, member: Member, receivers: Held) -> Diagnostic | None:
        if not diagnostic.fixes and self._may_be_set_by_text(member.name or ""):
            return None
        if builtin_object("whcl") not in receivers:
            return diagnostic
        # A compiled module becomes a member of `whcl`, and so do the things that a host adds.
        installed = installed_apis(self.model)
        is_loaded = bool(self.model.values.occurrences("load-module")) and not diagnostic.fixes
        if installed is None or member.name in installed or is_loaded:
            return None
        return None if f"whcl.{member.name}" in self.model.external.configured else diagnostic

    def _may_be_set_by_text(self, name: str) -> bool:
        """Whether the program runs `eval ->`, and a string of this file holds the name."""
        model = self.model
        if ANY not in model.program.index.guards:
            return False
        words = re.finditer(rf"(?<![\w-]){re.escape(name)}(?![\w-])", model.text.value)
        offsets = (word.start() for word in islice(words, _MAX_MENTIONS))
        around = (word for offset in offsets for word in reader(model).read_at(offset).around(offset))
        return any(word.kind in (STRING, HEREDOC) or is_string_block(word) for word in around)

    def _with_brackets(self, diagnostic: Diagnostic) -> Diagnostic:
        words = reader(self.model).read_at(diagnostic.start).around(diagnostic.start + 1)
        owners = [
            word
            for word in words
            if word.keys and word.keys[-1].start <= diagnostic.start < word.end_with_keys
        ]
        if not owners:
            return diagnostic
        start, end = owners[-1].start, owners[-1].end_with_keys
        call = quoted(f"[{self.model.text.value[start:end]}]", 60)
        fix = Fix("Call it with `[…]`", (Edit(start, start, "["), Edit(end, end, "]")))
        return diagnostic._replace(
            message=f"{diagnostic.message.removesuffix('.')}: write {call}.", fixes=(fix,)
        )

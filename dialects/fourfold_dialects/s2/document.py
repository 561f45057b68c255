"""An s2 file. Editor features are imported where they are used, to keep them off the path of `check`."""

from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic, Fix, Span
from fourfold_dialects.core.facts import Layout, Region, Signature, Suggestion, Token
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.cwal.document import SYNTAX_CODES, CwalDocument
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Use
from fourfold_dialects.s2.checks.implicit_names import clashes
from fourfold_dialects.s2.syntax.grammar.statements import Jump, S2StatementParser
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.tokens import GLOBALS, IMPLICIT, KEYWORDS, RESERVED

_FATAL_ANYWHERE = frozenset(
    {"invalid-token", "limit-exceeded", "unclosed-block", "unclosed-text", "unmatched-closer"}
)
# Looking further back would make a finding's cost grow with its block.
_MAX_STATEMENTS_AFTER_JUMP = 30


class S2Document(CwalDocument):
    parser = S2StatementParser()
    language = "s2"
    syntax_codes = SYNTAX_CODES | {"missing-semicolon", "unknown-tag"}

    @classmethod
    def builtin_names(cls) -> Collection[str]:
        return GLOBALS

    def keywords(self) -> Collection[str]:
        return KEYWORDS - RESERVED

    def is_constant(self, declaration: Declare) -> bool:
        return declaration.kind in ("constant", "self")

    def diagnostics(self) -> list[Diagnostic]:
        found = [finding for finding in super().diagnostics() if not self._is_read_unseen(finding)]
        return [self._lowered_if_unreachable(finding) for finding in (*found, *clashes(self))]

    def _is_read_unseen(self, finding: Diagnostic) -> bool:
        """Within a function, reading `this` or `argv` leaves no node."""
        return finding.code == "unused-name" and self.text.value[finding.start : finding.end] in IMPLICIT

    def _lowered_if_unreachable(self, finding: Diagnostic) -> Diagnostic:
        """s2 never reads what follows `return` or another jump in the same block."""
        if finding.severity not in ("error", "warning") or finding.code in _FATAL_ANYWHERE:
            return finding
        body = self.syntax.root.block_around(finding.start, finding.end)
        index = body.index_at(finding.start)
        for statement in body.units[max(index - _MAX_STATEMENTS_AFTER_JUMP, 0) : index]:
            if type(statement) is Jump:
                return finding._replace(severity="info", message=f"{finding.message} This code never runs.")
        return finding

    def reword(self, finding: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        from fourfold_dialects.s2.checks.unresolved_help import reword

        return reword(self, finding, use)

    def capture_fix(self, function: Function, name: str) -> Fix | None:
        from fourfold_dialects.s2.checks.unresolved_help import capture_fix

        return capture_fix(self, function, name)

    def refuse_name(self, text: str) -> str | None:
        if not is_identifier(text):
            return "An s2 name holds only letters, digits, `_` and `$`, and does not start with a digit."
        if text in KEYWORDS or text == "else":
            return f"`{text}` is a keyword of s2."
        if text in IMPLICIT:
            return f"Every s2 function declares `{text}` itself."
        return None

    def tree(self, verbose: bool = False) -> str:
        from fourfold_dialects.s2.ide.dump import tree

        return tree(self, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        from fourfold_dialects.s2.ide.semantic_tokens import tokens

        return tokens(self, start, end)

    def regions(self) -> list[Region]:
        from fourfold_dialects.s2.ide.semantic_tokens import regions

        return regions(self)

    def enclosing(self, offset: int) -> list[Span]:
        from fourfold_dialects.s2.ide.semantic_tokens import groups_around

        return super().enclosing(offset) + groups_around(self, offset)

    def explain(self, offset: int) -> Explanation | None:
        from fourfold_dialects.s2.ide.hover import explain

        return explain(self, offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        from fourfold_dialects.s2.ide.completion import suggestions

        return suggestions(self, offset)

    def signatures(self, offset: int) -> list[Signature]:
        from fourfold_dialects.s2.ide.signature_help import signatures

        return signatures(self, offset)

    def layout(self) -> Layout | None:
        from fourfold_dialects.s2.ide.indentation import layout

        return None if self.has_syntax_errors() else layout(self)

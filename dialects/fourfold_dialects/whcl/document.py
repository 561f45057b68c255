"""A whcl file. Editor features are imported where they are used, to keep them off the path of `check`."""

from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic, Span, quoted
from fourfold_dialects.core.facts import Layout, Region, Signature, Suggestion, Token
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.cwal.document import SYNTAX_CODES, CwalDocument
from fourfold_dialects.cwal.syntax.ir import Declare, Use
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.grammar.statements import WhclStatementParser
from fourfold_dialects.whcl.syntax.lexer import IDENTIFIER, is_identifier
from fourfold_dialects.whcl.syntax.tokens import GLOBALS, KIND_OF


class WhclDocument(CwalDocument):
    parser = WhclStatementParser()
    language = "whcl"
    constants_can_be_unset = True
    dotted_path = rf"{IDENTIFIER}(?:\.{IDENTIFIER})+"
    syntax_codes = SYNTAX_CODES | {"wrong-argument-count", "misplaced-else", "ignored-words"}

    @classmethod
    def builtin_names(cls) -> Collection[str]:
        return GLOBALS

    def keywords(self) -> Collection[str]:
        return COMMANDS

    def reword(self, finding: Diagnostic, use: Use, hidden: Declare | None) -> Diagnostic:
        from fourfold_dialects.whcl.checks import unresolved_help

        return unresolved_help.reword(self.text.value, finding, use, hidden)

    def diagnostics(self) -> list[Diagnostic]:
        found = [kept for finding in super().diagnostics() if (kept := self._in_context(finding))]
        found = self._without_quoted_closers(found)
        if sum(finding.code == "unresolved-name" for finding in found) < 2:
            return found
        from fourfold_dialects.whcl.checks.unresolved_help import without_repeats

        return without_repeats(self, found)

    def _in_context(self, finding: Diagnostic) -> Diagnostic | None:
        """Some findings depend on text that their statement does not know of."""
        if finding.code == "misplaced-else":
            from fourfold_dialects.whcl.checks import unresolved_help

            return unresolved_help.join_else(self.text.value, finding)
        if finding.code == "assignment-operator":
            return None if self.signatures(finding.end + 1) else finding
        return finding

    def _without_quoted_closers(self, findings: list[Diagnostic]) -> list[Diagnostic]:
        """whcl lets a `)` or `]` that closes nothing stand in a string, as in `{1) first}`."""
        strays = {
            f.start for f in findings if f.code == "unmatched-closer" and self.text.value[f.start] != "}"
        }
        if not strays:
            return findings
        from fourfold_dialects.whcl.syntax.statement_view import string_blocks

        blocks = [block for block in string_blocks(self, strays) if block.is_closed]
        excused = {offset for offset in strays if any(block.start < offset < block.end for block in blocks)}
        return [f for f in findings if not (f.code == "unmatched-closer" and f.start in excused)]

    def refuse_name(self, text: str) -> str | None:
        if not is_identifier(text):
            return "A name starts with a letter or `_`, and goes on with letters, digits, `_` and `-`."
        return f"{quoted(text)} is {KIND_OF[text]}." if text in KIND_OF else None

    def tree(self, verbose: bool = False) -> str:
        from fourfold_dialects.whcl.ide import dump

        return dump.dump(self.text.value, self.syntax.repairs, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        from fourfold_dialects.whcl.ide import semantic_tokens

        return semantic_tokens.tokens(self, start, end)

    def regions(self) -> list[Region]:
        from fourfold_dialects.whcl.ide import semantic_tokens

        return semantic_tokens.regions(self)

    def enclosing(self, offset: int) -> list[Span]:
        from fourfold_dialects.whcl.ide import semantic_tokens

        return [*super().enclosing(offset), *semantic_tokens.enclosing(self, offset)]

    def explain(self, offset: int) -> Explanation | None:
        from fourfold_dialects.whcl.ide import hover

        return hover.explain(self, offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        from fourfold_dialects.whcl.ide import completion

        return completion.suggestions(self, offset)

    def signatures(self, offset: int) -> list[Signature]:
        from fourfold_dialects.whcl.ide import signature_help

        return signature_help.signatures(self, offset)

    def layout(self) -> Layout | None:
        from fourfold_dialects.whcl.ide import indentation

        return None if self.has_syntax_errors() else indentation.layout(self)

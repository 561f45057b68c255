"""The entry points of s2's editor features."""

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Layout, Region, Signature, Suggestion, Token
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.cwal.ide.features import Features
from fourfold_dialects.s2.ide import completion, dump, hover, indentation, semantic_tokens, signature_help
from fourfold_dialects.s2.syntax.lexer import is_identifier
from fourfold_dialects.s2.syntax.tokens import IMPLICIT, KEYWORDS


class S2Features(Features):
    def tree(self, verbose: bool) -> str:
        return dump.tree(self.model, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        return semantic_tokens.tokens(self.model, start, end)

    def regions(self) -> list[Region]:
        return semantic_tokens.regions(self.model)

    def explain(self, offset: int) -> Explanation | None:
        return hover.explain(self.model, offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        return completion.suggestions(self.model, offset)

    def signatures(self, offset: int) -> list[Signature]:
        return signature_help.signatures(self.model, offset)

    def enclosing(self, offset: int) -> list[Span]:
        return super().enclosing(offset) + semantic_tokens.groups_around(self.model, offset)

    def layout(self) -> Layout | None:
        return None if self.model.has_syntax_errors() else indentation.layout(self.model)

    def is_member_name(self, text: str) -> bool:
        return is_identifier(text)

    def refuse_name(self, text: str) -> str | None:
        if not is_identifier(text):
            return "An s2 name holds only letters, digits, `_` and `$`, and does not start with a digit."
        if text in KEYWORDS or text == "else":
            return f"`{text}` is a keyword of s2."
        if text in IMPLICIT:
            return f"Every s2 function declares `{text}` itself."
        return None

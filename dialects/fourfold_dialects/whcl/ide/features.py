"""The entry points of whcl's editor features."""

from fourfold_dialects.core.diagnostics import Span, quoted
from fourfold_dialects.core.facts import Layout, Region, Signature, Suggestion, Token
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.cwal.ide.features import Features
from fourfold_dialects.whcl.ide import completion, dump, hover, indentation, semantic_tokens, signature_help
from fourfold_dialects.whcl.syntax.lexer import is_identifier
from fourfold_dialects.whcl.syntax.tokens import KIND_OF


class WhclFeatures(Features):
    def tree(self, verbose: bool) -> str:
        return dump.dump(self.model.text.value, self.model.syntax.repairs, verbose)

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
        return super().enclosing(offset) + semantic_tokens.enclosing(self.model, offset)

    def layout(self) -> Layout | None:
        return None if self.model.has_syntax_errors() else indentation.layout(self.model)

    def refuse_name(self, text: str) -> str | None:
        if not is_identifier(text):
            return "A name starts with a letter or `_`, and goes on with letters, digits, `_` and `-`."
        return f"{quoted(text)} is {KIND_OF[text]}." if text in KIND_OF else None

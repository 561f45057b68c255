"""The facts about one Skripty script. What only an editor or a mistake needs is imported when asked for."""

from fourfold_dialects.core.diagnostics import Diagnostic, Place, Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import (
    Hint,
    Layout,
    Name,
    Region,
    Role,
    Signature,
    Suggestion,
    Symbol,
    Token,
)
from fourfold_dialects.core.prose import Explanation
from fourfold_dialects.skripty.semantics.reparse import Script
from fourfold_dialects.skripty.syntax.lines import Mention
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary


class SkriptyDocument(Document):
    def __init__(
        self, path: str, text: str, fragment: bool, vocabulary: Vocabulary, supplied: frozenset[str]
    ) -> None:
        super().__init__(path, text, fragment)
        self.script = Script(vocabulary, text)
        self.supplied = supplied  # the variables that the host sets

    def edit(self, start: int, end: int, inserted: str) -> None:
        self.text.replace(start, end, inserted)
        self.script.edit(self.text.value, start, end, len(inserted))

    def diagnostics(self) -> list[Diagnostic]:
        found = self._line_findings()
        is_skripty = not found or found[0].code != "minecraft-skript"
        if is_skripty and not self.fragment and self.script.vocabulary.sets_variables:
            found += self.script.variables.findings(self.supplied)
        return found

    def _line_findings(self) -> list[Diagnostic]:
        if not self.script.troubled and self.script.lines[-1].state.opens != "must":
            return []
        from fourfold_dialects.skripty.checks.report import line_findings

        return line_findings(self.script, self.fragment)

    def tree(self, verbose: bool = False) -> str:
        from fourfold_dialects.skripty.ide.dump import render

        return render(self.script, verbose)

    def tokens(self, start: int, end: int) -> list[Token]:
        from fourfold_dialects.skripty.ide.semantic_tokens import tokens

        return tokens(self, start, end)

    def regions(self) -> list[Region]:
        from fourfold_dialects.skripty.ide.outline import regions

        return regions(self.script)

    def enclosing(self, offset: int) -> list[Span]:
        from fourfold_dialects.skripty.ide.outline import enclosing

        return enclosing(self.script, offset)

    def outline(self) -> list[Symbol]:
        from fourfold_dialects.skripty.ide.outline import symbols

        return symbols(self.script)

    def names(self, start: int, end: int) -> list[Name]:
        return [
            self._name(offset, mention)
            for line in self.script.between(start, end)
            for mention in (line.sentence.mentions if line.sentence else ())
            if (offset := line.code_start + mention.start) < end and start <= offset + 1 + len(mention.name)
        ]

    def _name(self, offset: int, mention: Mention) -> Name:
        """A variable has no declaration of its own, so the first line that sets it stands for one."""
        role: Role = "read"
        if mention.role == "sets":
            role = "declaration" if offset == self.script.variables.first_set(mention.name) else "write"
        return Name(mention.name, self.name_place(offset, mention.name), role)

    def name_place(self, brace: int, name: str) -> Place:
        return Place(self.path, brace + 1, brace + 1 + len(name))

    def bindings(self, name: Name) -> list[Name]:
        first = self.script.variables.first_set(name.text)
        return [] if first is None else [Name(name.text, self.name_place(first, name.text), "declaration")]

    def uses(self, declaration: Name) -> list[Name]:
        names = (self._name(*found) for found in self.script.variables.mentions(declaration.text))
        return [name for name in names if name.role != "declaration"]

    def refuse_name(self, text: str) -> str | None:
        if not text.strip():
            return "A variable needs a name."
        if any(mark in text for mark in '{}"#\\\r\n'):
            return "A variable's name cannot hold a brace, a quote, `#`, a backslash or a line break."
        return None

    def definitions(self, offset: int) -> list[Place]:
        from fourfold_dialects.skripty.ide.hover import definitions

        return definitions(self, offset)

    def explain(self, offset: int) -> Explanation | None:
        from fourfold_dialects.skripty.ide.hover import explain

        return explain(self, offset)

    def suggestions(self, offset: int) -> list[Suggestion]:
        from fourfold_dialects.skripty.ide.completion import suggestions

        return suggestions(self, offset)

    def signatures(self, offset: int) -> list[Signature]:
        from fourfold_dialects.skripty.ide.signature_help import signatures

        return signatures(self, offset)

    def hints(self, start: int, end: int) -> list[Hint]:
        from fourfold_dialects.skripty.ide.signature_help import hints

        return hints(self.script, start, end)

    def layout(self) -> Layout | None:
        from fourfold_dialects.skripty.ide.indentation import layout

        unsound = any(finding.code != "ignored-title-text" for finding in self._line_findings())
        return None if unsound else layout(self.script)

"""What is known about one script: the state and the queries that checks and features share."""

from collections.abc import Mapping

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Name, Role
from fourfold_dialects.core.text import Text
from fourfold_dialects.skripty.semantics.reparse import ParsedScript
from fourfold_dialects.skripty.syntax.lines import Mention
from fourfold_dialects.skripty.syntax.vocabulary.scopes import Scopes


class SemanticModel:
    def __init__(
        self,
        path: str,
        text: Text,
        fragment: bool,
        scopes: Scopes,
        external_names: frozenset[str],
        project_models: Mapping[str, "SemanticModel"],
    ) -> None:
        self.path = path
        self.text = text
        self.fragment = fragment
        self.script = ParsedScript(scopes, text.value)
        self.external_names = external_names  # the variables that the host sets
        self.project_models = project_models  # by path, this one included

    def edit(self, start: int, end: int, inserted: str) -> None:
        self.text.replace(start, end, inserted)
        self.script.edit(self.text.value, start, end, len(inserted))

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

"""References and highlights: a variable's declarations and the uses that can reach them, or a member's."""

from fourfold.ide.script import Script
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Name


def occurrences_at(document: Document, offset: int) -> tuple[list[Name], list[Name]]:
    """The variables and the members under the cursor. Between two, as in `a$b`, it is on the second."""
    variables, members = document.names(offset, offset), document.members(offset, offset)
    last = max((name.place for name in (*variables, *members)), default=None)
    return [name for name in variables if name.place == last], [
        name for name in members if name.place == last
    ]


def references(script: Script, offset: int, with_declarations: bool = True) -> list[Name]:
    """One occurrence for each place, in order."""
    document = script.document
    variables, members = occurrences_at(document, offset)
    found = _variable_references(script, variables)
    found.update(other for member in members for other in document.member_references(member))
    return _by_place({name for name in found if with_declarations or name.role != "declaration"})


def _variable_references(script: Script, asked: list[Name]) -> set[Name]:
    document = script.document
    declarations = {found for name in asked for found in document.bindings(name)}
    if asked and not declarations:
        return _undeclared_like(document, asked[0])
    found = {name for name in asked if name.role != "declaration"}
    for declaration in declarations:
        if home := script.project.documents.get(declaration.place.path):
            found.update(home.uses(declaration))
    return found | declarations


def highlights(script: Script, offset: int) -> list[Name]:
    return [name for name in references(script, offset) if name.place.path == script.document.path]


def _undeclared_like(document: Document, asked: Name) -> set[Name]:
    """A builtin or a host's name has no declaration: its references are the file's other such uses."""
    return {name for name in _spelled(document, asked.text) if not document.bindings(name)} | {asked}


def _spelled(document: Document, spelling: str) -> set[Name]:
    """The occurrences of a name. Searching the text first is much quicker than listing all names."""
    value, found, end = document.text.value, set[Name](), 0
    while spelling and (start := value.find(spelling, end)) >= 0:
        end = start + len(spelling)
        if not value[start - 1 : start].isalpha() and not value[end : end + 1].isalpha():
            found.update(name for name in document.names(start, end) if name.text == spelling)
    return found


def _by_place(names: set[Name]) -> list[Name]:
    """Where a read shares its place with a write or a declaration, the read is dropped."""
    chosen: dict[Place, Name] = {}
    for name in sorted(names, key=lambda name: (name.place, name.role == "read", name.role)):
        if name.place.start < name.place.end:
            chosen.setdefault(name.place, name)
    return list(chosen.values())

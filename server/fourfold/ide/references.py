"""References and highlights: a name's declarations, and the uses that can reach them."""

from fourfold.ide.script import Script
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Name


def names_at(document: Document, offset: int) -> list[Name]:
    """The occurrences under the cursor. Between two names, as in `a$b`, it is on the second."""
    names = document.names(offset, offset)
    return [name for name in names if name.place == names[-1].place]


def references(script: Script, offset: int, with_declarations: bool = True) -> list[Name]:
    """One occurrence for each place, in order."""
    document = script.document
    asked = names_at(document, offset)
    declarations = {found for name in asked for found in document.bindings(name)}
    if asked and not declarations:
        return _undeclared_like(document, asked[0])
    found = {name for name in asked if name.role != "declaration"}
    for declaration in declarations:
        if home := script.project.documents.get(declaration.place.path):
            found.update(home.uses(declaration))
    return _by_place(found | declarations if with_declarations else found)


def highlights(script: Script, offset: int) -> list[Name]:
    return [name for name in references(script, offset) if name.place.path == script.document.path]


def _undeclared_like(document: Document, asked: Name) -> list[Name]:
    """A builtin or a host's name has no declaration: its references are the file's other such uses."""
    return _by_place(
        {name for name in _spelled(document, asked.text) if not document.bindings(name)} | {asked}
    )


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

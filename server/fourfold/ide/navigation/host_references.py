"""References from the host's side: the lines of scripts that use a definition in Java or fourfold.toml."""

from collections.abc import Iterable

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.host_program import HostUser


def host_references(
    documents: Iterable[Document], path: str, offset: int, with_declarations: bool
) -> list[Place]:
    """The uses of what is defined at an offset of a file that is no script, in order."""
    found: set[Place] = set()
    for document in documents:
        for use, definition in document.host_uses(path, offset) if isinstance(document, HostUser) else ():
            found.update((use, definition) if with_declarations else (use,))
    return sorted(found)

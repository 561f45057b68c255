"""Go to definition: every declaration that a name can mean, or the file that an import names."""

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.document import Document


def definitions(document: Document, offset: int) -> list[Place]:
    if places := document.definitions(offset):
        return places
    return [
        Place(found.target, 0, 0)
        for found in document.imports()
        if found.target is not None and found.start <= offset <= found.end
    ]

"""What a feature that looks beyond one file is given."""

from typing import NamedTuple

from fourfold_dialects.core.dialect import Dialect, Project
from fourfold_dialects.core.document import Document


class Script(NamedTuple):
    """A document with the settled project that holds it."""

    dialect: Dialect
    project: Project
    document: Document


def connected(project: Project, path: str) -> set[str]:
    """The file and all that imports tie to it, in either direction. No other file can see its names."""
    neighbours: dict[str, set[str]] = {}
    for importer, document in project.documents.items():
        for found in document.imports():
            if found.target is not None and found.target in project.documents:
                neighbours.setdefault(importer, set()).add(found.target)
                neighbours.setdefault(found.target, set()).add(importer)
    reached, pending = {path}, [path]
    while pending:
        fresh = neighbours.get(pending.pop(), set()) - reached
        reached |= fresh
        pending.extend(fresh)
    return reached

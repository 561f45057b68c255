"""What can be renamed, and to what."""

from fourfold_dialects.core.facts import Name
from fourfold_dialects.skripty.semantics.model import SemanticModel


def refuse_rename(model: SemanticModel, name: Name) -> str | None:
    if name in model.names(name.place.start, name.place.end):
        return None
    return "These words belong to a pattern of the host application, so a script cannot rename them."


def refuse_name(text: str) -> str | None:
    if not text.strip():
        return "A variable needs a name."
    if any(mark in text for mark in '{}"#\\\r\n'):
        return "A variable's name cannot hold a brace, a quote, `#`, a backslash or a line break."
    return None

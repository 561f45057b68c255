"""Hover text as a plain string, for tests to search."""

from fourfold_dialects.core.prose import Bullets, Code, Link, Listing
from fourfold_dialects.core.text import Text


def plain(explanation, document, files=None):
    def inline(part):
        if isinstance(part, Link):
            if part.label:
                return part.label
            if part.place.path == document.path:
                return f"line {document.text.line_of(part.place.start) + 1}"
            other = Text((files or {}).get(part.place.path, ""))
            return f"{part.place.path} line {other.line_of(part.place.start) + 1}"
        if isinstance(part, Code):
            return f"`{part.text}`"
        return part if isinstance(part, str) else part.text

    lines = []
    for passage in explanation.passages if explanation else ():
        if isinstance(passage, Listing):
            lines.append(passage.text)
        elif isinstance(passage, Bullets):
            lines += ["- " + "".join(map(inline, item)) for item in passage.items]
        else:
            lines.append("".join(map(inline, passage.parts)))
    return "\n".join(lines)

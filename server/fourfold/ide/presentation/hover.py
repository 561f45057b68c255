"""Hover: the dialect's explanation, with its places as links."""

import os
from collections.abc import Callable
from typing import NamedTuple

from fourfold.ide.presentation import markup
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.prose import Link
from fourfold_dialects.core.text import Text


class Hover(NamedTuple):
    span: Span
    text: str


def hover(
    document: Document,
    offset: int,
    text_of: Callable[[str], Text | None],
    address_of: Callable[[str], str] | None,
    as_markdown: bool = True,
) -> Hover | None:
    """Without `address_of` the layout is for a terminal, where even a hidden link takes up width."""
    explanation = document.explain(offset)
    if explanation is None:
        return None

    def resolve_link(link: Link) -> tuple[str, str]:
        path = link.place.path or document.path
        name = os.path.basename(path)
        text = document.text if path == document.path else text_of(path)
        if text is None:
            return link.label or name, ""
        line = text.line_of(link.place.start) + 1
        label = f"line {line}" if path == document.path else f"{name} line {line}"
        if address_of is None:
            return link.label or label, ""
        address = address_of(path).replace("(", "%28").replace(")", "%29").replace(" ", "%20")
        return link.label or label, f"{address}#L{line}"

    render = markup.markdown if as_markdown else markup.plain
    shown = render(explanation.passages, resolve_link, narrow=address_of is None)
    return Hover(Span(explanation.start, explanation.end), shown) if shown else None

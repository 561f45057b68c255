"""Prose as Markdown or as plain text. Script text stays text in both."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import groupby

from fourfold_dialects.core.prose import (
    Break,
    Bullets,
    Code,
    Inline,
    Link,
    Listing,
    Marked,
    Paragraph,
    Passage,
    Strong,
)

# Gives a link's label and its address.
LinkResolver = Callable[[Link], tuple[str, str]]

# Punctuation that could start markup, an entity, an editor's `$(icon)` or an automatic link.
_MARKUP = re.compile(r"[\\`*\[\]<>&~|$@#]|(?<![^\W_])_|_(?![^\W_])|:(?=//)|(?<=www)\.")
_BLOCK_MARKER = re.compile(r"^(\d*)([-+=]|(?<=\d)[.)])")
_CONTROLS = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u2028\u2029]")
_LINE_BREAK = re.compile(r"[ \t]*[\r\n]\s*")
_BACKTICKS = re.compile(r"`+")


def markdown(passages: Iterable[Passage], resolve_link: LinkResolver, narrow: bool = False) -> str:
    blocks = []
    for passage in passages:
        if isinstance(passage, Listing):
            fence = _fence(passage.text, 3)
            blocks.append(f"{fence}{passage.language}\n{passage.text}\n{fence}")
        elif isinstance(passage, Bullets):
            blocks.append(_bullets(passage, lambda parts: _markdown_line(parts, resolve_link), narrow))
        else:
            blocks.append(_markdown_line(passage.parts, resolve_link))
    return _CONTROLS.sub(" ", "\n\n".join(filter(None, blocks)))


def plain(passages: Iterable[Passage], resolve_link: LinkResolver, narrow: bool = False) -> str:
    blocks = []
    for passage in passages:
        if isinstance(passage, Listing):
            blocks.append(passage.text)
        elif isinstance(passage, Bullets):
            blocks.append(_bullets(passage, lambda parts: _plain_line(parts, resolve_link), narrow))
        else:
            blocks.append(_plain_line(passage.parts, resolve_link))
    return _CONTROLS.sub(" ", "\n\n".join(filter(None, blocks)))


def _bullets(bullets: Bullets, render: Callable[[Iterable[Inline]], str], narrow: bool) -> str:
    def lines(item: Iterable[Inline]) -> list[str]:
        runs = groupby(item, lambda part: narrow and isinstance(part, Break))
        return [render(parts) for is_break, parts in runs if not is_break]

    return "\n".join("- " + "\n  ".join(lines(item)) for item in bullets.items)


@lru_cache(maxsize=2048)
def doc_markdown(doc: str) -> str:
    """A builtin's meaning or a doc comment. Its `backticks` mark code, and nothing else is markup."""
    parts = [Marked(part) if part.count("`") % 2 == 0 else part for part in doc.split("\n\n")]
    return markdown([Paragraph((part,)) for part in parts], lambda link: ("", ""))


def _plain_line(parts: Iterable[Inline], resolve_link: LinkResolver) -> str:
    def word(part: Inline) -> str:
        if isinstance(part, str):
            return part
        if isinstance(part, Link):
            return resolve_link(part)[0]
        return f"`{part.text}`" if isinstance(part, Code) else part.text

    return "".join(map(word, parts))


def _markdown_line(parts: Iterable[Inline], resolve_link: LinkResolver) -> str:
    line = ""
    for part in parts:
        piece = _markdown_inline(part, resolve_link)
        if line.endswith("!") and piece.startswith("["):
            line = line[:-1] + "\\!"  # Not an image.
        elif line.endswith("`") and piece.startswith("`"):
            line += " "  # Two code spans, not one longer fence.
        line += piece
    return _BLOCK_MARKER.sub(r"\1\\\2", _LINE_BREAK.sub(" ", line).strip())


def _markdown_inline(part: Inline, resolve_link: LinkResolver) -> str:
    if isinstance(part, str):
        return _escaped(part)
    if isinstance(part, Code):
        return _code(part.text)
    if isinstance(part, Break):
        return _escaped(part.text)
    if isinstance(part, Strong):
        return f"**{_escaped(part.text)}**"
    if isinstance(part, Marked):
        pieces = part.text.split("`")
        return "".join((_code if index % 2 else _escaped)(piece) for index, piece in enumerate(pieces))
    label, address = resolve_link(part)
    return f"[{_escaped(label)}]({address})" if address else _escaped(label)


def _escaped(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", text)


def _code(text: str) -> str:
    if not text:
        return ""
    fence, padding = _fence(text, 1), " " * ("`" in text)
    return f"{fence}{padding}{text}{padding}{fence}"


def _fence(text: str, shortest: int) -> str:
    return "`" * max([shortest, *(len(run) + 1 for run in _BACKTICKS.findall(text))])

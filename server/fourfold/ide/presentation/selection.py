"""Selection ranges: from the token under the cursor out through the blocks around it."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Region

# Clients and JSON encoders recurse over the chain.
MAX_STEPS = 100


def selections(document: Document, offsets: list[int]) -> list[list[Span]]:
    """For each offset, spans around it that each hold the one before. The last is the whole file."""
    regions = document.regions()
    return [_chain(document, offset, regions) for offset in offsets]


def _chain(document: Document, offset: int, regions: list[Region]) -> list[Span]:
    whole = Span(0, len(document.text.value))
    candidates = {span for span in _candidates(document, offset, regions) if span.start <= offset <= span.end}
    chain: list[Span] = []
    for span in sorted(candidates, key=lambda span: (span.end - span.start, -span.start)):
        grows = not chain or (span.start <= chain[-1].start and chain[-1].end <= span.end)
        if grows and span.start < span.end <= whole.end and span != whole:
            chain.append(span)
    return [*chain[:MAX_STEPS], whole]


def _candidates(document: Document, offset: int, regions: list[Region]) -> Iterator[Span]:
    value = document.text.value
    for name in document.names(offset, offset)[-1:]:
        yield Span(name.place.start, name.place.end)
    tokens = document.tokens(offset, offset)
    # At the end of a word, the word is meant and not the operator after it.
    for token in ([token for token in tokens if token.kind != "operator"] or tokens)[-1:]:
        yield Span(token.start, token.end)
    for span in document.enclosing(offset):
        yield _trimmed(value, *span)
    for region in regions:
        if region.start <= offset < region.end:
            yield _trimmed(value, region.start, region.end)
            if region.kind == "block" and region.closed:
                yield _trimmed(value, region.start + 1, region.end - 1)


def _trimmed(value: str, start: int, end: int) -> Span:
    while start < end and value[start].isspace():
        start += 1
    while start < end and value[end - 1].isspace():
        end -= 1
    return Span(start, end)

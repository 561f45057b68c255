"""Folding, the outline and selection ranges, all from the blocks."""

from fourfold_dialects.core.diagnostics import Span, excerpt
from fourfold_dialects.core.facts import Region, Symbol
from fourfold_dialects.skripty.semantics.model import SemanticModel
from fourfold_dialects.skripty.semantics.variables import braced
from fourfold_dialects.skripty.syntax.lines import Line

_MAX_SYMBOL_DEPTH = 50  # clients and JSON encoders recurse; deeper blocks are listed side by side


def _code(line: Line) -> Span:
    return Span(line.code_start, line.code_start + (line.sentence.length if line.sentence else 0))


def regions(model: SemanticModel) -> list[Region]:
    found = [Region(title.code_start, _code(last).end, closed=False) for title, last in model.script.blocks()]
    commented = (line for line in model.script.lines if line.comment < line.content)
    found += (
        Region(line.start + line.comment, line.start + line.content, "comment", False) for line in commented
    )
    return sorted(found)


def enclosing(model: SemanticModel, offset: int) -> list[Span]:
    line = model.script.line_at(offset)
    if line.sentence is None:
        return []
    base, whole = line.code_start, line.sentence.tree
    spans = [Span(base + one.start, base + one.end) for one in (whole.around(offset - base) if whole else ())]
    return [span for span in (*reversed(spans), _code(line)) if span.start <= offset <= span.end]


def symbols(model: SemanticModel) -> list[Symbol]:
    """Blocks by their titles, and each variable where it is first set."""
    ends = {title: _code(last).end for title, last in model.script.blocks()}
    found: list[Symbol] = []
    for line in model.script.lines:
        if (sentence := line.sentence) is None:
            continue
        code = _code(line)
        if line in ends or sentence.is_title:
            name = excerpt(sentence.code, 80) or ":"
            found.append(Symbol(name, "block", Span(code.start, ends.get(line, code.end)), code))
        for start, name, role in sentence.mentions:
            if role == "sets" and model.script.variables.first_set(name) == code.start + start:
                extent = Span(code.start + start, code.start + start + len(name) + 2)
                selection = Span(extent.start + 1, extent.end - 1)
                found.append(Symbol(name if name.strip() else braced(name), "variable", extent, selection))
    return _nested(found)


def _nested(symbols: list[Symbol]) -> list[Symbol]:
    top: list[Symbol] = []
    parents: list[tuple[Symbol, list[Symbol]]] = []

    def close() -> None:
        parent, children = parents.pop()
        (parents[-1][1] if parents else top).append(parent._replace(children=tuple(children)))

    for symbol in symbols:
        while parents and (
            symbol.extent.start >= parents[-1][0].extent.end or len(parents) > _MAX_SYMBOL_DEPTH
        ):
            close()
        parents.append((symbol, []))
    while parents:
        close()
    return top

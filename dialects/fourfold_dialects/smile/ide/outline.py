"""A file's shape: what folds, the outline, and what a selection grows through."""

from fourfold_dialects.core.diagnostics import Span, excerpt
from fourfold_dialects.core.facts import Kind, Region, Symbol
from fourfold_dialects.smile.ide.statement_cache import PerStatementCache
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.grammar.assignments import parameters_of
from fourfold_dialects.smile.syntax.parse_trace import Definition
from fourfold_dialects.smile.syntax.scopes import AUTO, CONSTANT, FILE, KEYWORD, VARIABLE
from fourfold_dialects.smile.syntax.sexpr import Form
from fourfold_dialects.smile.syntax.tokens import RAW_STRING, REGEX, Token

_KIND_OF: dict[str, Kind] = {VARIABLE: "variable", CONSTANT: "constant", AUTO: "constant", KEYWORD: "keyword"}
MAX_OUTLINE_DEPTH = 50


def _regions(view: StatementView) -> list[Region]:
    line_of = view.model.text.line_of
    found = [*view.trace.regions, *(Region(*span, "comment", False) for span in view.comments)]
    tokens = (step.token for step in view.steps if step.token.kind in (RAW_STRING, REGEX))
    found += [Region(token.start, token.end, "text") for token in tokens if token.start not in view.marks]
    # A function or rule without braces folds too.
    ends = {region.end for region in view.trace.regions}
    bare = [Span(form.start, form.end) for form in view.trace.forms.values() if form.items[0] == "$fn"]
    bare += [extent for _, _, extent in view.trace.rules]
    found += [Region(*span, "block", False) for span in bare if span.end not in ends]
    return sorted(
        region
        for region in found
        if region.kind == "comment"
        or (region.kind == "block" and region.closed)
        or line_of(region.start) != line_of(region.end)
    )


_REGIONS = PerStatementCache(
    _regions, lambda region: region.start, lambda r, by: Region(r.start + by, r.end + by, *r[2:])
)


def regions(model: SemanticModel) -> list[Region]:
    return _REGIONS.of(model)


def enclosing(model: SemanticModel, offset: int) -> list[Span]:
    spans: set[Span] = set()
    for unit in model.parsed.root.units_at(offset):
        trace = model.view(unit.end, unit.end).trace
        spans.update(trace.spans, (Span(form.start, form.end) for form in trace.forms.values()))
        spans.update(Span(use.start, use.end) for use in trace.uses)
        spans.update(definition.extent for definition in trace.definitions)
    return sorted(span for span in spans if span.start <= offset <= span.end)


def symbol_for(view: StatementView, definition: Definition) -> Symbol:
    name, value, extent, owner = definition
    mark, parameters = view.mark_of(name), parameters_of(value)
    declaration = mark.declaration if mark else None
    kind: Kind = _KIND_OF.get(declaration.kind, "variable") if declaration else "property"
    if parameters is not None:
        kind = "function" if declaration else "method"
    elif isinstance(value, Form) and value.items[:1] == ["$new"]:
        kind = "object"
    label = f"{owner.text}.{name.text}" if isinstance(owner, Token) else name.text
    detail = "" if parameters is None else f"|{' '.join(parameters)}|"
    return Symbol(label, kind, extent, Span(name.start, name.end), detail)


def _symbols(view: StatementView) -> list[Symbol]:
    symbols = [symbol_for(view, definition) for definition in view.trace.definitions]
    for rule, head, extent in view.trace.rules:
        symbols.append(Symbol(excerpt(rule.label, 80) or "#syntax", "syntax", extent, head, rule.name))
    for declaration in view.trace.declarations:
        if (
            declaration.scope.kind == FILE
            and declaration.kind in _KIND_OF
            and declaration.start not in view.definitions
        ):
            symbols.append(
                Symbol(declaration.name, _KIND_OF[declaration.kind], declaration.span, declaration.span)
            )
    return symbols


def _moved(symbol: Symbol, by: int) -> Symbol:
    name, kind, extent, selection, detail, _ = symbol
    return Symbol(
        name,
        kind,
        Span(extent.start + by, extent.end + by),
        Span(selection.start + by, selection.end + by),
        detail,
    )


_SYMBOLS = PerStatementCache(_symbols, lambda symbol: symbol.extent.start, _moved)


def outline(model: SemanticModel) -> list[Symbol]:
    symbols = _SYMBOLS.of(model)
    symbols.sort(key=lambda symbol: (symbol.extent.start, -symbol.extent.end))
    roots: list[Symbol] = []
    open_symbols: list[tuple[Symbol, list[Symbol]]] = []

    def close() -> None:
        symbol, children = open_symbols.pop()
        (open_symbols[-1][1] if open_symbols else roots).append(symbol._replace(children=tuple(children)))

    for symbol in symbols:
        while open_symbols and (
            symbol.extent.end > open_symbols[-1][0].extent.end
            or open_symbols[-1][0].kind in ("variable", "constant")  # as in `a = b = 1`
            or len(open_symbols) >= MAX_OUTLINE_DEPTH
        ):
            close()
        open_symbols.append((symbol, []))
    while open_symbols:
        close()
    return roots

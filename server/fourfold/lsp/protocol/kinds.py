"""The protocol's numbers for the kinds of things. All are in the set that every client knows."""

from lsprotocol.types import CompletionItemKind, SymbolKind

from fourfold_dialects.core.facts import Kind

_KINDS: dict[Kind, tuple[SymbolKind, CompletionItemKind]] = {
    "variable": (SymbolKind.Variable, CompletionItemKind.Variable),
    "constant": (SymbolKind.Constant, CompletionItemKind.Value),
    "parameter": (SymbolKind.Variable, CompletionItemKind.Variable),
    "function": (SymbolKind.Function, CompletionItemKind.Function),
    "method": (SymbolKind.Method, CompletionItemKind.Method),
    "property": (SymbolKind.Property, CompletionItemKind.Property),
    "object": (SymbolKind.Class, CompletionItemKind.Class),
    "module": (SymbolKind.Module, CompletionItemKind.Module),
    "keyword": (SymbolKind.Constant, CompletionItemKind.Keyword),
    "operator": (SymbolKind.Method, CompletionItemKind.Method),
    "snippet": (SymbolKind.String, CompletionItemKind.Snippet),
    "syntax": (SymbolKind.Interface, CompletionItemKind.Interface),
    "flag": (SymbolKind.Field, CompletionItemKind.Field),
    "block": (SymbolKind.Namespace, CompletionItemKind.Module),
}
SYMBOL_KINDS = {kind: symbol.value for kind, (symbol, _) in _KINDS.items()}
COMPLETION_KINDS = {kind: completion.value for kind, (_, completion) in _KINDS.items()}

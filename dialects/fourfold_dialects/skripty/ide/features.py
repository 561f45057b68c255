"""The entry points of the editor features. The document imports them when it first needs one."""

from fourfold_dialects.skripty.ide.completion import suggestions
from fourfold_dialects.skripty.ide.dump import render
from fourfold_dialects.skripty.ide.hover import definitions, explain
from fourfold_dialects.skripty.ide.indentation import layout
from fourfold_dialects.skripty.ide.outline import enclosing, regions, symbols
from fourfold_dialects.skripty.ide.rename import refuse_name
from fourfold_dialects.skripty.ide.semantic_tokens import tokens
from fourfold_dialects.skripty.ide.signature_help import hints, signatures


class Features:
    definitions = staticmethod(definitions)
    enclosing = staticmethod(enclosing)
    explain = staticmethod(explain)
    hints = staticmethod(hints)
    layout = staticmethod(layout)
    refuse_name = staticmethod(refuse_name)
    regions = staticmethod(regions)
    render = staticmethod(render)
    signatures = staticmethod(signatures)
    suggestions = staticmethod(suggestions)
    symbols = staticmethod(symbols)
    tokens = staticmethod(tokens)

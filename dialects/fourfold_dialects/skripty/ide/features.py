"""The entry points of the editor features. The document imports them when it first needs one."""

from fourfold_dialects.skripty.ide.completion import suggestions
from fourfold_dialects.skripty.ide.dump import render
from fourfold_dialects.skripty.ide.hover import definitions, explain
from fourfold_dialects.skripty.ide.indentation import layout
from fourfold_dialects.skripty.ide.inlay_hints import hints
from fourfold_dialects.skripty.ide.outline import enclosing, regions, symbols
from fourfold_dialects.skripty.ide.references import host_uses, member_references, members
from fourfold_dialects.skripty.ide.rename import refuse_name, refuse_rename
from fourfold_dialects.skripty.ide.semantic_tokens import tokens
from fourfold_dialects.skripty.ide.signature_help import signatures


class Features:
    definitions = staticmethod(definitions)
    enclosing = staticmethod(enclosing)
    explain = staticmethod(explain)
    hints = staticmethod(hints)
    host_uses = staticmethod(host_uses)
    layout = staticmethod(layout)
    member_references = staticmethod(member_references)
    members = staticmethod(members)
    outline = staticmethod(symbols)
    refuse_name = staticmethod(refuse_name)
    regions = staticmethod(regions)
    refuse_rename = staticmethod(refuse_rename)
    signatures = staticmethod(signatures)
    suggestions = staticmethod(suggestions)
    tokens = staticmethod(tokens)
    tree = staticmethod(render)

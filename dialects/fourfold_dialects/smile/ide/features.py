"""The entry points of the editor features, which the document loads when it is first asked for one."""

from fourfold_dialects.smile.ide import (
    call_hierarchy,
    completion,
    dump,
    hover,
    indentation,
    outline,
    semantic_tokens,
    signature_help,
)


class Features:
    tree = staticmethod(dump.printed_tree)
    tokens = staticmethod(semantic_tokens.tokens)
    regions = staticmethod(outline.regions)
    enclosing = staticmethod(outline.enclosing)
    outline = staticmethod(outline.outline)
    explain = staticmethod(hover.explain)
    suggestions = staticmethod(completion.suggestions)
    signatures = staticmethod(signature_help.signatures)
    hints = staticmethod(signature_help.hints)
    routines = staticmethod(call_hierarchy.routines)
    callers = staticmethod(call_hierarchy.callers)
    callees = staticmethod(call_hierarchy.callees)
    layout = staticmethod(indentation.layout)

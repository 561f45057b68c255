"""The entry points of the editor features, which the document loads when it is first asked for one."""

from fourfold_dialects.smile.ide import (
    call_hierarchy,
    completion,
    dump,
    hover,
    indentation,
    outline,
    rename,
    semantic_tokens,
    signature_help,
)
from fourfold_dialects.smile.ide import members as member_features
from fourfold_dialects.smile.semantics import resolution


class Features:
    names = staticmethod(resolution.names)
    bindings = staticmethod(resolution.bindings)
    uses = staticmethod(resolution.uses)
    refuse_name = staticmethod(resolution.refuse_name)
    other_definitions = staticmethod(resolution.other_definitions)
    members = staticmethod(member_features.members)
    member_references = staticmethod(member_features.member_references)
    member_definitions = staticmethod(member_features.member_definitions)
    refuse_rename = staticmethod(rename.refuse_rename)
    refuse_member_name = staticmethod(rename.refuse_member_name)
    refuse_new_name = staticmethod(rename.refuse_new_name)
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

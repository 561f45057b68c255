"""Requests that lead from one place to others."""

from typing import Any

from lsprotocol import types

from fourfold.ide.navigation import call_hierarchy, definition, references, symbols
from fourfold.ide.navigation.host_references import host_references
from fourfold.lsp.protocol.connection import CooperativeTask, Json, get_path
from fourfold.lsp.protocol.kinds import SYMBOL_KINDS
from fourfold.lsp.session import Handler, Session
from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.document import Document
from fourfold_dialects.core.facts import Routine, Symbol
from fourfold_dialects.core.text import Text

_READ, _WRITE = types.DocumentHighlightKind.Read.value, types.DocumentHighlightKind.Write.value


def definitions(session: Session, params: types.DefinitionParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    offset = session.offset(script.document.text, params.position)
    return session.locations(definition.definitions(script.document, offset))


def find_references(session: Session, params: types.ReferenceParams) -> CooperativeTask:
    yield from session.indexing()
    if not (script := session.script(params.text_document.uri)):
        path = session.focus(params.text_document.uri)
        offset = session.offset(session.text(path), params.position)
        documents, with_declarations = session.workspace.documents(), params.context.include_declaration
        return session.locations(host_references(documents, path, offset, with_declarations)) or None
    offset = session.offset(script.document.text, params.position)
    found = references.references(script, offset, params.context.include_declaration)
    return session.locations(name.place for name in found)


def highlights(session: Session, params: types.DocumentHighlightParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text = script.document.text
    return [
        {"range": session.range(text, *name.place[1:]), "kind": _READ if name.role == "read" else _WRITE}
        for name in references.highlights(script, session.offset(text, params.position))
    ]


def links(session: Session, params: types.DocumentLinkParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    return [
        {"range": session.range(script.document.text, start, end), "target": session.uri(target)}
        for start, end, target in script.document.imports()
        if target is not None
    ]


def outline(session: Session, params: types.DocumentSymbolParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    document = script.document
    if session.capabilities.nested_symbols:
        return [_nested_symbol(session, document.text, symbol) for symbol in document.outline()]
    return [_flat_symbol(session, found, *found.symbol.extent) for found in symbols.flat_outline(document)]


def search(session: Session, params: types.WorkspaceSymbolParams) -> CooperativeTask:
    yield from session.indexing()
    found: list[tuple[int, symbols.Located]] = []
    for path in session.workspace.paths():
        if document := session.workspace.document(path):
            found += symbols.matches(document, params.query)
        yield
    return [_flat_symbol(session, each, *each.symbol.selection) for each in symbols.best(found)]


def _nested_symbol(session: Session, text: Text, symbol: Symbol) -> Json:
    # VS Code drops the whole outline for one blank name, or one selection outside its range.
    start, end = (
        min(symbol.extent.start, symbol.selection.start),
        max(symbol.extent.end, symbol.selection.end),
    )
    return {
        "name": symbol.name.strip() or "…",
        "detail": symbol.detail,
        "kind": SYMBOL_KINDS[symbol.kind],
        "range": session.range(text, start, end),
        "selectionRange": session.range(text, *symbol.selection),
        "children": [_nested_symbol(session, text, child) for child in symbol.children],
    }


def _flat_symbol(session: Session, found: symbols.Located, start: int, end: int) -> Json:
    return {
        "name": found.symbol.name.strip() or "…",
        "kind": SYMBOL_KINDS[found.symbol.kind],
        "containerName": found.container,
        "location": session.locations([Place(found.path, start, end)])[0],
    }


def prepare_calls(session: Session, params: types.CallHierarchyPrepareParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    routines = script.document.routines(session.offset(script.document.text, params.position))
    return [_item(session, routine) for routine in routines] or None


def incoming_calls(session: Session, params: types.CallHierarchyIncomingCallsParams) -> CooperativeTask:
    yield from session.indexing()
    if not (found := _routine(session, params.item)):
        return None
    return [
        {
            "from": _item(session, caller),
            "fromRanges": [session.range(session.text(caller.selection.path), *site) for site in sites],
        }
        for caller, sites in call_hierarchy.incoming(*found)
    ]


def outgoing_calls(session: Session, params: types.CallHierarchyOutgoingCallsParams) -> list[Json] | None:
    if not (found := _routine(session, params.item)):
        return None
    text = found[0].text
    return [
        {"to": _item(session, callee), "fromRanges": [session.range(text, *site) for site in sites]}
        for callee, sites in call_hierarchy.outgoing(*found)
    ]


def _item(session: Session, routine: Routine) -> Json:
    path, start, end = routine.selection
    text = session.text(path)
    return {
        "name": routine.name,
        "kind": SYMBOL_KINDS[routine.kind],
        "detail": routine.detail,
        "uri": session.uri(path),
        "range": session.range(text, min(routine.extent.start, start), max(routine.extent.end, end)),
        "selectionRange": session.range(text, start, end),
        "data": {"kind": routine.kind},
    }


def _routine(session: Session, item: types.CallHierarchyItem) -> tuple[Document, Routine] | None:
    if not (script := session.script(item.uri)):
        return None
    kind: Any = get_path(item.data, "kind")
    if not isinstance(kind, str) or kind not in SYMBOL_KINDS:
        kind = "function"
    selection = session.span(script.document.text, item.selection_range)
    return script.document, call_hierarchy.routine_at(script.document, selection, kind)


HANDLERS: dict[str, Handler] = {
    types.TEXT_DOCUMENT_DEFINITION: definitions,
    types.TEXT_DOCUMENT_DECLARATION: definitions,
    types.TEXT_DOCUMENT_REFERENCES: find_references,
    types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: highlights,
    types.TEXT_DOCUMENT_DOCUMENT_LINK: links,
    types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: outline,
    types.WORKSPACE_SYMBOL: search,
    types.TEXT_DOCUMENT_PREPARE_CALL_HIERARCHY: prepare_calls,
    types.CALL_HIERARCHY_INCOMING_CALLS: incoming_calls,
    types.CALL_HIERARCHY_OUTGOING_CALLS: outgoing_calls,
}

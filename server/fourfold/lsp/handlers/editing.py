"""Requests that help to write: completion, signatures, rename and code actions."""

from collections.abc import Sequence

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from fourfold.ide.editing import code_actions, completion, fix_all, rename
from fourfold.ide.presentation import markup
from fourfold.lsp.handlers import commands, diagnostics
from fourfold.lsp.protocol.connection import CooperativeTask, Json
from fourfold.lsp.protocol.kinds import COMPLETION_KINDS
from fourfold.lsp.session import Handler, Session
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.core.text import width

FIX_ALL = "source.fixAll.fourfold"


def complete(session: Session, params: types.CompletionParams) -> Json | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text, capabilities = script.document.text, session.capabilities
    ranges: dict[tuple[Span, int], Json] = {}
    items: list[Json] = []
    for suggestion, span, word_end in completion.completions(
        script.document, session.offset(text, params.position)
    ):
        if (span, word_end) not in ranges:
            insert, replace = session.range(text, *span), session.range(text, span.start, word_end)
            offers_both = capabilities.insert_replace and word_end > span.end
            ranges[span, word_end] = (
                {"insert": insert, "replace": replace} if offers_both else {"range": insert}
            )
        item: Json = {
            "label": suggestion.label,
            "kind": COMPLETION_KINDS[suggestion.kind],
            "sortText": f"{len(items):03}",
        }
        inserted = suggestion.snippet or suggestion.label
        if suggestion.snippet and capabilities.snippets:
            item["insertTextFormat"] = types.InsertTextFormat.Snippet.value
        elif suggestion.snippet:
            inserted = completion.without_placeholders(inserted)
        item["textEdit"] = {**ranges[span, word_end], "newText": inserted}
        if suggestion.detail:
            item["detail"] = suggestion.detail
        if suggestion.doc:
            item["documentation"] = _documentation(suggestion.doc, capabilities.markdown_completion)
        items.append(item)
    # What cannot match the word so far has been left out, so the client must ask again.
    return {"isIncomplete": True, "items": items}


def signatures(session: Session, params: types.SignatureHelpParams) -> Json | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    found = script.document.signatures(session.offset(script.document.text, params.position))
    if not found:
        return None
    shown = [_signature(session, signature) for signature in found]
    return {"signatures": shown, "activeSignature": 0, "activeParameter": shown[0]["activeParameter"]}


def _signature(session: Session, signature: Signature) -> Json:
    label, capabilities = signature.label, session.capabilities
    labels = [
        [width(label[:start], capabilities.encoding), width(label[:end], capabilities.encoding)]
        if capabilities.parameter_offsets
        else label[start:end]
        for start, end in signature.parameters
    ]
    shown: Json = {
        "label": label,
        "parameters": [{"label": each} for each in labels],
        # Left out, it would mean the first.
        "activeParameter": len(labels) if signature.active is None else signature.active,
    }
    if signature.doc:
        shown["documentation"] = _documentation(signature.doc, capabilities.markdown_signatures)
    return shown


def _documentation(doc: str, as_markdown: bool) -> Json | str:
    return {"kind": "markdown", "value": markup.doc_markdown(doc)} if as_markdown else doc


def prepare_rename(session: Session, params: types.PrepareRenameParams) -> Json | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text = script.document.text
    try:
        name = rename.prepare(script, session.offset(text, params.position))
    except rename.Refusal as refusal:
        raise _failed(refusal) from None
    return {"range": session.range(text, *name.place[1:]), "placeholder": name.text} if name else None


def rename_symbol(session: Session, params: types.RenameParams) -> CooperativeTask:
    yield from session.indexing()
    if not (script := session.script(params.text_document.uri)):
        return None
    offset = session.offset(script.document.text, params.position)
    try:
        return session.workspace_edit(rename.rename(script, offset, params.new_name))
    except rename.Refusal as refusal:
        raise _failed(refusal) from None


def _failed(refusal: rename.Refusal) -> JsonRpcException:
    return JsonRpcException(str(refusal), types.LSPErrorCodes.RequestFailed.value)


def actions(session: Session, params: types.CodeActionParams) -> list[Json] | None:
    path, only = session.focus(params.text_document.uri), params.context.only
    if path not in session.buffers:
        return None
    found = []
    if not only or _is_asked_for(types.CodeActionKind.QuickFix.value, only):
        found += _quick_fixes(session, path, session.span(session.text(path), params.range))
    # It costs an analysis for each round of fixes, so it is not offered at every move of the cursor.
    fixes_all = only and _is_asked_for(FIX_ALL, only) and session.may_rewrite(params.text_document.uri)
    if fixes_all and (edits := fix_all.edits(session.workspace, path)):
        title = "Fix all that Fourfold can fix safely"
        found.append({"title": title, "kind": FIX_ALL, "edit": session.workspace_edit({path: edits})})
    return found


def _is_asked_for(kind: str, only: Sequence[types.CodeActionKind | str]) -> bool:
    """Kinds form a hierarchy, so `source` asks for `source.fixAll` too."""
    asked = (each.value if isinstance(each, types.CodeActionKind) else each for each in only)
    return any(not prefix or f"{kind}.".startswith(f"{prefix}.") for prefix in asked)


def _quick_fixes(session: Session, path: str, span: Span) -> list[Json]:
    text = session.text(path)
    return [
        {
            "title": action.title,
            "kind": types.CodeActionKind.QuickFix.value,
            "diagnostics": [diagnostics.to_json(session, path, text, action.finding)],
            "isPreferred": action.is_preferred,
            **effect,
        }
        for action in code_actions.code_actions(session.workspace, path, span)
        if (effect := _effect(session, path, action))
    ]


def _effect(session: Session, path: str, action: code_actions.Action) -> Json | None:
    """An edit or a command. None if the client can carry out neither."""
    if action.adds_global and action.path not in session.buffers and session.capabilities.runs_commands:
        # An edit would land in a buffer that the server never sees, and the next one would then not fit.
        arguments = [session.uri(path), action.finding.subject]
        return {"command": {"title": action.title, "command": commands.ADD_GLOBAL, "arguments": arguments}}
    if action.creates_file and not session.capabilities.creates_files:
        return None
    new_file = action.path if action.creates_file else None
    return {"edit": session.workspace_edit({action.path: action.edits}, new_file)}


HANDLERS: dict[str, Handler] = {
    types.TEXT_DOCUMENT_COMPLETION: complete,
    types.TEXT_DOCUMENT_SIGNATURE_HELP: signatures,
    types.TEXT_DOCUMENT_PREPARE_RENAME: prepare_rename,
    types.TEXT_DOCUMENT_RENAME: rename_symbol,
    types.TEXT_DOCUMENT_CODE_ACTION: actions,
}

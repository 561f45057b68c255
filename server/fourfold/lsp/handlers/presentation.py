"""Requests about how a file is shown: hover, folds, selections, colours, hints and its tree."""

import time
from array import array
from itertools import count
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from fourfold.ide.presentation import folding, hover, inlay_hints, selection, semantic_tokens
from fourfold.lsp.protocol.connection import CooperativeTask, Json, get_path
from fourfold.lsp.session import Handler, Session
from fourfold_dialects.core.diagnostics import Span

TREE = "fourfold/tree"
# Colours are asked for after every edit. The next keystroke waits for one slice at most.
_TOKEN_SLICE = 2_000
_SLOW_SECONDS_A_CHARACTER = 10e-6
_result_ids = count(1)


def explain(session: Session, params: types.HoverParams) -> Json | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text, as_markdown = script.document.text, session.capabilities.markdown_hover
    offset = session.offset(text, params.position)
    address_of = session.uri if session.settings.hover_links else None
    found = hover.hover(script.document, offset, session.workspace.text, address_of, as_markdown)
    if found is None:
        return None
    contents = {"kind": "markdown" if as_markdown else "plaintext", "value": found.text}
    return {"contents": contents, "range": session.range(text, *found.span)}


def folds(session: Session, params: types.FoldingRangeParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    whole_lines, ranges = session.capabilities.folds_whole_lines, []
    for fold in folding.folds(script.document, whole_lines, session.capabilities.max_folds):
        shown: Json = {"startLine": fold.first_line, "endLine": fold.last_line}
        if not whole_lines:
            shown["endCharacter"] = session.position(script.document.text, fold.end)["character"]
        if fold.is_comment:
            shown["kind"] = "comment"
        ranges.append(shown)
    return ranges


def selections(session: Session, params: types.SelectionRangeParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text, answers = script.document.text, []
    offsets = [session.offset(text, position) for position in params.positions]
    for chain in selection.selections(script.document, offsets):
        innermost: Json = {"range": session.range(text, *chain[-1])}
        for span in reversed(chain[:-1]):
            innermost = {"range": session.range(text, *span), "parent": innermost}
        answers.append(innermost)
    return answers


def hints(session: Session, params: types.InlayHintParams) -> list[Json] | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    text, shown = script.document.text, []
    for hint in inlay_hints.inlay_hints(
        script.document, session.span(text, params.range), session.settings.hints
    ):
        before, after = text.value[hint.offset - 1 : hint.offset], text.value[hint.offset : hint.offset + 1]
        style: Json = {"paddingRight": hint.kind != "grouping" and bool(after.strip())}
        if hint.kind == "parameter-name":
            style["kind"] = types.InlayHintKind.Parameter.value
        elif hint.kind == "caller-names":
            style["paddingLeft"] = bool(before.strip())
        shown.append({"position": session.position(text, hint.offset), "label": hint.label, **style})
    return shown


def tokens_in_range(session: Session, params: types.SemanticTokensRangeParams) -> Json | None:
    if not (script := session.script(params.text_document.uri)):
        return None
    encoder = semantic_tokens.Encoder(script.document, session.capabilities.encoding)
    encoder.add(session.span(script.document.text, params.range))
    return {"data": encoder.data}


def all_tokens(
    session: Session, params: types.SemanticTokensParams | types.SemanticTokensDeltaParams
) -> CooperativeTask:
    if not (script := session.script(params.text_document.uri)):
        return None
    encoder = semantic_tokens.Encoder(script.document, session.capabilities.encoding)
    size, done, step = len(script.document.text.value), 0, _TOKEN_SLICE
    while done < size:
        if done:
            yield
        began = time.thread_time()
        encoder.add(Span(done, min(done + step, size)))
        done += step
        # A dialect colours a whole statement to answer for a part, so a huge one needs larger slices.
        is_slow = time.thread_time() - began > _SLOW_SECONDS_A_CHARACTER * step
        step = step * 4 if is_slow else max(step // 2, _TOKEN_SLICE)
    buffer = session.buffers.get(script.document.path)
    if buffer is None:
        return {"data": encoder.data}
    result_id, data = str(next(_result_ids)), array("I", encoder.data)
    (last_id, last_data), buffer.last_tokens = buffer.last_tokens, (result_id, data)
    if isinstance(params, types.SemanticTokensParams) or not last_id or params.previous_result_id != last_id:
        return {"resultId": result_id, "data": encoder.data}
    start, deleted, inserted = semantic_tokens.difference(last_data, data)
    edits = [{"start": start, "deleteCount": deleted, "data": list(inserted)}] if deleted or inserted else []
    return {"resultId": result_id, "edits": edits}


def tree(session: Session, params: Any) -> Json | None:
    uri = get_path(params, "textDocument", "uri")
    if not isinstance(uri, str):
        raise JsonRpcInvalidParams(f"{TREE} needs `textDocument.uri`.")
    script = session.script(uri)
    return {"tree": script.document.tree(verbose=True)} if script else None


HANDLERS: dict[str, Handler] = {
    types.TEXT_DOCUMENT_HOVER: explain,
    types.TEXT_DOCUMENT_FOLDING_RANGE: folds,
    types.TEXT_DOCUMENT_SELECTION_RANGE: selections,
    types.TEXT_DOCUMENT_INLAY_HINT: hints,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: tokens_in_range,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: all_tokens,
    types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA: all_tokens,
    TREE: tree,
}

"""Requests about white space: formatting, and the indentation that it would give each line."""

from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from fourfold.ide.editing import formatting
from fourfold.lsp.protocol.connection import Json, get_path
from fourfold.lsp.session import Handler, Session

INDENTATION = "fourfold/indentation"
MAX_INDENT_WIDTH = 16


def format_lines(
    session: Session, params: types.DocumentFormattingParams | types.DocumentRangeFormattingParams
) -> list[Json] | None:
    uri = params.text_document.uri
    if not (session.may_rewrite(uri) and (script := session.script(uri))):
        return None
    text, options = script.document.text, params.options
    edits = formatting.format_edits(
        script.document,
        _indent(options.tab_size, options.insert_spaces),
        session.span(text, params.range) if isinstance(params, types.DocumentRangeFormattingParams) else None,
        formatting.LineEnds(
            trim_trailing_space=options.trim_trailing_whitespace is not False,
            insert_final_newline=bool(options.insert_final_newline),
            trim_final_newlines=bool(options.trim_final_newlines),
        ),
    )
    return session.text_edits(text, edits)


def indentation(session: Session, params: Any) -> list[str | None] | None:
    uri, tab_size = get_path(params, "textDocument", "uri"), get_path(params, "options", "tabSize")
    if not isinstance(uri, str) or not isinstance(tab_size, int):
        raise JsonRpcInvalidParams(f"{INDENTATION} needs `textDocument.uri` and `options.tabSize`.")
    if not (script := session.script(uri)):
        return None
    indent = _indent(tab_size, bool(get_path(params, "options", "insertSpaces")))
    return formatting.line_indents(script.document, indent)


def _indent(tab_size: int, insert_spaces: bool) -> str:
    return " " * min(max(tab_size, 1), MAX_INDENT_WIDTH) if insert_spaces else "\t"


HANDLERS: dict[str, Handler] = {
    types.TEXT_DOCUMENT_FORMATTING: format_lines,
    types.TEXT_DOCUMENT_RANGE_FORMATTING: format_lines,
    INDENTATION: indentation,
}

"""What the client says it can do. Anything that it leaves out, it cannot."""

from typing import Any, NamedTuple, get_args

from fourfold.lsp.protocol.connection import get_path
from fourfold_dialects.core.text import Encoding


class ClientCapabilities(NamedTuple):
    encoding: Encoding
    pulls_diagnostics: bool
    markdown_hover: bool
    markdown_completion: bool
    markdown_signatures: bool
    snippets: bool
    insert_replace: bool
    rule_links: bool
    parameter_offsets: bool
    nested_symbols: bool
    folds_whole_lines: bool
    max_folds: int | None
    action_literals: bool
    prepares_rename: bool
    versioned_edits: bool
    creates_files: bool
    runs_commands: bool
    progress: bool
    watches_files: bool
    answers_configuration: bool
    registers_configuration: bool
    refreshes: frozenset[str]  # of `diagnostics`, `semanticTokens` and `inlayHint`


def read(capabilities: Any, options: Any = None) -> ClientCapabilities:
    def document(*keys: str) -> Any:
        return get_path(capabilities, "textDocument", *keys)

    def workspace(*keys: str) -> Any:
        return get_path(capabilities, "workspace", *keys)

    def prefers_markdown(formats: Any) -> bool:
        return _listed(formats)[:1] == ["markdown"]

    offered = _listed(get_path(capabilities, "general", "positionEncodings"))
    signature = document("signatureHelp", "signatureInformation")
    max_folds = document("foldingRange", "rangeLimit")
    versioned_edits = bool(workspace("workspaceEdit", "documentChanges"))
    refreshable = ("diagnostics", "semanticTokens", "inlayHint")
    return ClientCapabilities(
        encoding=next((encoding for encoding in offered if encoding in get_args(Encoding)), "utf-16"),
        pulls_diagnostics=document("diagnostic") is not None and get_path(options, "diagnostics") != "push",
        # Markdown reads well enough as text, so only a client that asks for plain text gets it.
        markdown_hover=_listed(document("hover", "contentFormat"))[:1] != ["plaintext"],
        markdown_completion=prefers_markdown(document("completion", "completionItem", "documentationFormat")),
        markdown_signatures=prefers_markdown(get_path(signature, "documentationFormat")),
        snippets=bool(document("completion", "completionItem", "snippetSupport")),
        insert_replace=bool(document("completion", "completionItem", "insertReplaceSupport")),
        rule_links=any(
            document(key, "codeDescriptionSupport") for key in ("publishDiagnostics", "diagnostic")
        ),
        parameter_offsets=bool(get_path(signature, "parameterInformation", "labelOffsetSupport")),
        nested_symbols=bool(document("documentSymbol", "hierarchicalDocumentSymbolSupport")),
        folds_whole_lines=bool(document("foldingRange", "lineFoldingOnly")),
        max_folds=max_folds if isinstance(max_folds, int) and max_folds > 0 else None,
        action_literals=document("codeAction", "codeActionLiteralSupport") is not None,
        prepares_rename=bool(document("rename", "prepareSupport")),
        versioned_edits=versioned_edits,
        creates_files=versioned_edits
        and "create" in _listed(workspace("workspaceEdit", "resourceOperations")),
        runs_commands=bool(workspace("applyEdit")) or workspace("executeCommand") is not None,
        progress=bool(get_path(capabilities, "window", "workDoneProgress")),
        watches_files=bool(workspace("didChangeWatchedFiles", "dynamicRegistration")),
        answers_configuration=bool(workspace("configuration")),
        registers_configuration=bool(workspace("didChangeConfiguration", "dynamicRegistration")),
        refreshes=frozenset(name for name in refreshable if workspace(name, "refreshSupport")),
    )


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []

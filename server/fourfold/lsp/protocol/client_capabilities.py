"""What the client says it can do. Anything that it leaves out, it cannot."""

from typing import Any, NamedTuple, get_args

from fourfold.lsp.protocol.connection import dig
from fourfold_dialects.core.text import Encoding


class Abilities(NamedTuple):
    encoding: Encoding
    pulls_diagnostics: bool
    markdown_hover: bool
    markdown_completion: bool
    markdown_signatures: bool
    snippets: bool
    parameter_offsets: bool
    nested_symbols: bool
    folds_whole_lines: bool
    most_folds: int | None
    action_literals: bool
    prepares_rename: bool
    versioned_edits: bool
    creates_files: bool
    progress: bool
    watches_files: bool
    answers_configuration: bool
    registers_configuration: bool
    refreshes: frozenset[str]  # of `diagnostics`, `semanticTokens` and `inlayHint`


def read(capabilities: Any, options: Any = None) -> Abilities:
    def document(*keys: str) -> Any:
        return dig(capabilities, "textDocument", *keys)

    def workspace(*keys: str) -> Any:
        return dig(capabilities, "workspace", *keys)

    def prefers_markdown(formats: Any) -> bool:
        return _listed(formats)[:1] == ["markdown"]

    offered = _listed(dig(capabilities, "general", "positionEncodings"))
    signature = document("signatureHelp", "signatureInformation")
    most_folds = document("foldingRange", "rangeLimit")
    versioned_edits = bool(workspace("workspaceEdit", "documentChanges"))
    refreshable = ("diagnostics", "semanticTokens", "inlayHint")
    return Abilities(
        encoding=next((encoding for encoding in offered if encoding in get_args(Encoding)), "utf-16"),
        pulls_diagnostics=document("diagnostic") is not None and dig(options, "diagnostics") != "push",
        # Markdown reads well enough as text, so only a client that asks for plain text gets it.
        markdown_hover=_listed(document("hover", "contentFormat"))[:1] != ["plaintext"],
        markdown_completion=prefers_markdown(document("completion", "completionItem", "documentationFormat")),
        markdown_signatures=prefers_markdown(dig(signature, "documentationFormat")),
        snippets=bool(document("completion", "completionItem", "snippetSupport")),
        parameter_offsets=bool(dig(signature, "parameterInformation", "labelOffsetSupport")),
        nested_symbols=bool(document("documentSymbol", "hierarchicalDocumentSymbolSupport")),
        folds_whole_lines=bool(document("foldingRange", "lineFoldingOnly")),
        most_folds=most_folds if isinstance(most_folds, int) and most_folds > 0 else None,
        action_literals=document("codeAction", "codeActionLiteralSupport") is not None,
        prepares_rename=bool(document("rename", "prepareSupport")),
        versioned_edits=versioned_edits,
        creates_files=versioned_edits
        and "create" in _listed(workspace("workspaceEdit", "resourceOperations")),
        progress=bool(dig(capabilities, "window", "workDoneProgress")),
        watches_files=bool(workspace("didChangeWatchedFiles", "dynamicRegistration")),
        answers_configuration=bool(workspace("configuration")),
        registers_configuration=bool(workspace("didChangeConfiguration", "dynamicRegistration")),
        refreshes=frozenset(name for name in refreshable if workspace(name, "refreshSupport")),
    )


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else []

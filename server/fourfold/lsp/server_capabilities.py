"""What the server offers to a client."""

from lsprotocol import types

from fourfold.ide.presentation import semantic_tokens
from fourfold.lsp.handlers import commands
from fourfold.lsp.handlers.editing import FIX_ALL
from fourfold.lsp.protocol.client_capabilities import ClientCapabilities


def offered(capabilities: ClientCapabilities) -> types.ServerCapabilities:
    any_file = types.FileOperationRegistrationOptions(
        [types.FileOperationFilter(types.FileOperationPattern("**"), scheme="file")]
    )
    pulled = types.DiagnosticOptions(
        inter_file_dependencies=True, workspace_diagnostics=True, identifier="fourfold"
    )
    actions = types.CodeActionOptions(
        code_action_kinds=[types.CodeActionKind.QuickFix, types.CodeActionKind.SourceFixAll, FIX_ALL]
    )
    return types.ServerCapabilities(
        position_encoding=capabilities.encoding,
        text_document_sync=types.TextDocumentSyncOptions(
            open_close=True, change=types.TextDocumentSyncKind.Incremental, save=True
        ),
        diagnostic_provider=pulled if capabilities.pulls_diagnostics else None,
        hover_provider=True,
        definition_provider=True,
        declaration_provider=True,
        references_provider=True,
        document_highlight_provider=True,
        document_link_provider=types.DocumentLinkOptions(),
        document_symbol_provider=True,
        workspace_symbol_provider=True,
        call_hierarchy_provider=True,
        folding_range_provider=True,
        selection_range_provider=True,
        inlay_hint_provider=True,
        semantic_tokens_provider=types.SemanticTokensOptions(
            legend=types.SemanticTokensLegend(list(semantic_tokens.TYPES), list(semantic_tokens.MODIFIERS)),
            range=True,
            full=types.SemanticTokensFullDelta(delta=True),
        ),
        completion_provider=types.CompletionOptions(trigger_characters=[".", "$"]),
        signature_help_provider=types.SignatureHelpOptions(
            trigger_characters=["(", ",", " "], retrigger_characters=[")", "]"]
        ),
        rename_provider=types.RenameOptions(prepare_provider=True) if capabilities.prepares_rename else True,
        code_action_provider=actions if capabilities.action_literals else True,
        execute_command_provider=types.ExecuteCommandOptions([commands.ADD_GLOBAL]),
        document_formatting_provider=True,
        document_range_formatting_provider=True,
        workspace=types.WorkspaceOptions(
            workspace_folders=types.WorkspaceFoldersServerCapabilities(
                supported=True, change_notifications=True
            ),
            file_operations=types.FileOperationOptions(
                did_create=any_file, will_rename=any_file, did_rename=any_file, did_delete=any_file
            ),
        ),
    )

"""The commands that a code action can ask the server to run."""

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from fourfold.ide.editing import add_global
from fourfold.lsp.session import Handler, Session

ADD_GLOBAL = "fourfold.addGlobal"


def execute(session: Session, params: types.ExecuteCommandParams) -> None:
    match params.command, params.arguments:
        case command, [str(uri), str(name)] if command == ADD_GLOBAL:
            try:
                add_global.save(session.workspace, session.path(uri), name)
            except add_global.NotAddedError as error:
                raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed.value) from None
        case _:
            raise JsonRpcInvalidParams(
                f"The only command is `{ADD_GLOBAL}`. It takes a script's URI and a name."
            )


HANDLERS: dict[str, Handler] = {types.WORKSPACE_EXECUTE_COMMAND: execute}

"""Tells of each bug of ours once, in the log and to the user, so that the server can go on."""

import sys
import traceback

from lsprotocol import types
from pygls.exceptions import JsonRpcInternalError

from fourfold.lsp.protocol.connection import Connection


class BugReporter:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._known: set[tuple[type, str, int | None]] = set()

    def log(self, doing: str, error: Exception) -> bool:
        """Whether the bug is a new one. Two errors of one type from one line are the same bug."""
        frames = traceback.extract_tb(error.__traceback__, limit=-1)
        key = (type(error), frames[0].filename, frames[0].lineno) if frames else (type(error), doing, None)
        if key in self._known:
            return False
        self._known.add(key)
        trace = "".join(traceback.format_exception(error, limit=-30))
        print(f"Fourfold failed in {doing}:\n{trace}", file=sys.stderr, flush=True)
        return True

    def report(self, doing: str, error: Exception) -> JsonRpcInternalError:
        """Logs and shows a new bug, and gives the error to answer a request with."""
        summary = f"Fourfold failed in {doing} ({type(error).__name__}: {str(error)[:200]})."
        if self.log(doing, error):
            message = f"{summary} This is a bug in Fourfold; the server's log has the details."
            self._connection.notify(
                types.WINDOW_SHOW_MESSAGE, {"type": types.MessageType.Error.value, "message": message}
            )
        return JsonRpcInternalError(summary)

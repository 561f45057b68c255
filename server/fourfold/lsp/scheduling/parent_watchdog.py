"""Ends the server when its client is gone, even in the middle of an analysis."""

import os
import sys
import threading
import time

_POLL_SECONDS = 1.0
_GRACE_SECONDS = 10.0


def exit_with_process(pid: int) -> None:
    """Exits with status 1 once the process has died."""
    # From inside a container the client's process was never visible, which is no reason to stop.
    if not _is_alive(pid):
        return

    def watch() -> None:
        while _is_alive(pid):
            time.sleep(_POLL_SECONDS)
        os._exit(1)

    threading.Thread(target=watch, name="client-watch", daemon=True).start()


def exit_after_grace(status: int) -> None:
    """Gives the messages that are still waiting some time to be answered, and then exits."""
    time.sleep(_GRACE_SECONDS)
    os._exit(status)


def _is_alive(pid: int) -> bool:
    if sys.platform == "win32":
        # There os.kill(pid, 0) would send Ctrl-C.
        import ctypes

        synchronize, timed_out = 0x00100000, 0x102
        kernel = ctypes.windll.kernel32
        handle = kernel.OpenProcess(synchronize, False, pid)
        if not handle:
            return False
        try:
            return bool(kernel.WaitForSingleObject(handle, 0) == timed_out)
        finally:
            kernel.CloseHandle(handle)
    try:
        os.kill(pid, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return True

"""Starts server processes by forking one that has done the imports, which take over a second.

Each server is still a process of its own, with real pipes and a real exit status.
"""

import asyncio
import atexit
import gc
import os
import signal
import socket
import subprocess
import sys
from functools import cache
from pathlib import Path

CAN_FORK = sys.platform == "linux"
_MAX_PROGRAM_BYTES = 1 << 16


class ForkedProcess:
    """The part of `asyncio.subprocess.Process` that the tests use."""

    def __init__(self, pid, stdin, stdout, stderr):
        self.pid, self.stdin, self.stdout, self.stderr = pid, stdin, stdout, stderr
        self.returncode = None

    def kill(self):
        os.kill(self.pid, signal.SIGKILL)

    async def wait(self):
        while self.returncode is None:
            if status := _ask(b"?%d" % self.pid).strip():
                self.returncode = int(status)
                self.stdin.close()
            else:
                await asyncio.sleep(0.005)
        return self.returncode


async def fork(program, pipe_stderr=False):
    """As `python -c PROGRAM`, with pipes for standard input and output."""
    (their_input, our_input), (our_output, their_output) = os.pipe(), os.pipe()
    our_errors, their_errors = os.pipe() if pipe_stderr else (None, os.dup(2))
    theirs = their_input, their_output, their_errors
    try:
        pid = int(_ask(program.encode(), theirs))
    finally:
        for descriptor in theirs:
            os.close(descriptor)
    stdin, _ = await asyncio.get_running_loop().connect_write_pipe(
        asyncio.Protocol, os.fdopen(our_input, "wb", 0)
    )
    return ForkedProcess(pid, stdin, await _reader(our_output), our_errors and await _reader(our_errors))


async def _reader(descriptor):
    reader = asyncio.StreamReader()
    await asyncio.get_running_loop().connect_read_pipe(
        lambda: asyncio.StreamReaderProtocol(reader), os.fdopen(descriptor, "rb", 0)
    )
    return reader


def _ask(request, descriptors=()):
    socket.send_fds(_connection(), [request], descriptors)
    answer = _connection().recv(32)
    assert answer, "the fork server has ended"
    return answer


@cache
def _connection():
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        command = [sys.executable, "-m", __name__, str(theirs.fileno())]
        process = subprocess.Popen(command, cwd=Path(__file__).parents[2], pass_fds=[theirs.fileno()])
    # These run last first, and the fork server ends with its connection.
    atexit.register(process.wait)
    atexit.register(ours.close)
    return ours


def _warm_up():
    """Loads what a server would load on first use."""
    gc.disable()
    from lsprotocol import converters

    import fourfold.lsp.server  # noqa: F401
    from tests.lsp.samples import SAMPLES
    from tests.support.projects import analyse

    converters.get_converter()
    for dialect, sample in SAMPLES.items():
        document = analyse(dialect, sample.main)
        document.diagnostics()
        document.suggestions(0)
    gc.freeze()
    gc.enable()


def _program_of_a_child(connection):
    """Answers requests for ever. Only a new child returns, with the program that it is to run."""
    while True:
        request, streams, _, _ = socket.recv_fds(connection, _MAX_PROGRAM_BYTES, 3)
        if not request:
            os._exit(0)
        if not streams:
            has_ended, status = os.waitpid(int(request.removeprefix(b"?")), os.WNOHANG)
            connection.send(b"%d" % os.waitstatus_to_exitcode(status) if has_ended else b" ")
            continue
        pid = os.fork()
        for number, stream in enumerate(streams):
            if pid == 0:
                os.dup2(stream, number)
            os.close(stream)
        if pid == 0:
            connection.close()
            return request
        connection.send(b"%d" % pid)


if __name__ == "__main__":
    _warm_up()
    try:
        exec(_program_of_a_child(socket.socket(fileno=int(sys.argv[1]))), {"__name__": "__main__"})
    except SystemExit as stop:
        # Tearing down the modules would copy every page that the child shares with its parent.
        sys.stderr.flush()
        os._exit(stop.code)

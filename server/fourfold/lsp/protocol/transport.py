"""The byte stream to the client, cut into messages by their `Content-Length` headers."""

import os
import re
import socket
import sys
import threading
from collections.abc import Callable, Iterator

_END_OF_HEADERS = re.compile(rb"\r?\n\r?\n")
# Searched for, not matched: after a wrong length the next header follows the rest of the last body.
_LENGTH = re.compile(rb"content-length:[ \t]*(\d{1,12})[ \t]*(?:\r?\n|$)", re.IGNORECASE)
_READ_SIZE = 1 << 16


class Transport:
    """One connection. One thread reads from it; any thread may write."""

    def __init__(self, receive: Callable[[int], bytes], send: Callable[[memoryview], int]) -> None:
        self._receive = receive
        self._send = send
        self._writing = threading.Lock()

    def batches(self) -> Iterator[list[bytes]]:
        """The bodies that arrived together, until the input closes. Bad headers give an empty body."""
        buffer = bytearray()
        length: int | None = None
        while data := self._read():
            buffer += data
            bodies: list[bytes] = []
            while True:
                if length is None:
                    blank_line = _END_OF_HEADERS.search(buffer)
                    if blank_line is None:
                        break
                    header = _LENGTH.search(bytes(buffer[: blank_line.start()]))
                    length = int(header[1]) if header else 0
                    del buffer[: blank_line.end()]
                if len(buffer) < length:
                    break
                bodies.append(bytes(buffer[:length]))
                del buffer[:length]
                length = None
            if bodies:
                yield bodies

    def write(self, body: bytes) -> None:
        rest = memoryview(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        with self._writing:
            try:
                while rest:
                    rest = rest[self._send(rest) :]
            except OSError:
                pass  # The client is gone. The reader sees that too, and ends the server.

    def _read(self) -> bytes:
        try:
            return self._receive(_READ_SIZE)
        except OSError:
            return b""


def over_stdio() -> Transport:
    """Takes standard output for the protocol alone: whatever else is printed goes to standard error."""
    sys.stdout.flush()
    output = os.dup(1)
    if os.name == "posix":  # A client may hand over its pipes in non-blocking mode.
        os.set_blocking(0, True)
        os.set_blocking(output, True)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return Transport(lambda size: os.read(0, size), lambda data: os.write(output, data))


def over_tcp(port: int) -> Transport:
    """Waits for one client on the loopback interface."""
    with socket.create_server(("127.0.0.1", port)) as listener:
        print(f"Listening on 127.0.0.1:{listener.getsockname()[1]}.", file=sys.stderr, flush=True)
        connection, _ = listener.accept()
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return Transport(connection.recv, connection.send)

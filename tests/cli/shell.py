"""Runs the command in a scratch folder."""

import contextlib
import gc
import io
import json
import os
import subprocess
import sys
from typing import NamedTuple
from unittest import mock

from fourfold.cli.main import main
from tests.workspace.folder import write

COMMAND = [sys.executable, "-m", "fourfold"]
UNSET = ("NO_COLOR", "FORCE_COLOR")
ENVIRONMENT = {key: value for key, value in os.environ.items() if key not in UNSET}


class Result(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


def call_main(arguments, folder, stdin):
    """The command in this process, which is left as it was."""
    streams = [io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="") for data in (stdin, b"", b"")]
    with (
        contextlib.chdir(folder),
        mock.patch.multiple(sys, stdin=streams[0], stdout=streams[1], stderr=streams[2]),
        mock.patch.dict(os.environ, dict.fromkeys(UNSET, "")),
        mock.patch.multiple(gc, disable=lambda: None, freeze=lambda: None),
    ):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:  # how argparse ends
            status = stop.code
    out, err = (stream.detach().getvalue() for stream in streams[1:])
    return status, out, err


def checked(status, out, err):
    assert b"Traceback" not in err, err.decode()
    return Result(status, out, err.decode())


class Shell:
    def __init__(self, folder):
        self.folder = folder

    def write(self, files):
        write(self.folder, files)
        return self

    def read(self, name):
        return (self.folder / name).read_bytes()

    def run(self, *arguments, stdin=b"", cwd=".", **environment):
        """Calls the command in this process, unless it gets variables, which Python reads at start-up."""
        if environment:
            return self.spawn(*arguments, stdin=stdin, cwd=cwd, **environment)
        return checked(*call_main(arguments, self.folder / cwd, stdin))

    def spawn(self, *arguments, stdin=b"", cwd=".", **environment):
        """Runs the command as a process of its own."""
        done = subprocess.run(
            [*COMMAND, *arguments],
            cwd=self.folder / cwd,
            input=stdin,
            capture_output=True,
            env=ENVIRONMENT | environment,
            timeout=120,
        )
        return checked(done.returncode, done.stdout, done.stderr)

    def findings(self, *arguments, **options):
        result = self.run("check", "--format", "json", *arguments, **options)
        assert result.status != 2, result.err
        return json.loads(result.out)

    def codes(self, *arguments, **options):
        return [(each["path"], each["code"]) for each in self.findings(*arguments, **options)]

    def on_terminal(self, *command, **environment):
        """All that a command shows when both its streams are a terminal."""
        import pty

        screen, terminal = pty.openpty()
        environment = ENVIRONMENT | {"TERM": "xterm"} | environment
        shown = b""
        with subprocess.Popen(command, cwd=self.folder, stdout=terminal, stderr=terminal, env=environment):
            os.close(terminal)
            try:
                while chunk := os.read(screen, 65536):
                    shown += chunk
            except OSError:  # how Linux says that the other end has closed
                pass
        os.close(screen)
        return shown.decode()

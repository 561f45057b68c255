"""Runs the real command in a scratch folder."""

import json
import os
import subprocess
import sys
from typing import NamedTuple

from tests.workspace.folder import write

COMMAND = [sys.executable, "-m", "fourfold"]
# Without cached bytecode, each run would take twice as long.
UNSET = ("NO_COLOR", "FORCE_COLOR", "PYTHONDONTWRITEBYTECODE")
ENVIRONMENT = {key: value for key, value in os.environ.items() if key not in UNSET}


class Result(NamedTuple):
    status: int
    data: bytes
    err: str

    @property
    def out(self):
        return self.data.decode()


class Shell:
    def __init__(self, folder):
        self.folder = folder

    def write(self, files):
        write(self.folder, files)
        return self

    def read(self, name):
        return (self.folder / name).read_bytes()

    def run(self, *arguments, stdin=b"", cwd=".", **environment):
        done = subprocess.run(
            [*COMMAND, *arguments],
            cwd=self.folder / cwd,
            input=stdin,
            capture_output=True,
            env=ENVIRONMENT | environment,
            timeout=120,
        )
        assert b"Traceback" not in done.stderr, done.stderr.decode()
        return Result(done.returncode, done.stdout, done.stderr.decode())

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

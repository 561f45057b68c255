"""The command where its surroundings fail it."""

import subprocess
import sys

import pytest

from tests.cli.shell import COMMAND, ENVIRONMENT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")


def in_sh(shell, line):
    done = subprocess.run(
        ["sh", "-c", line, "sh", *COMMAND], cwd=shell.folder, env=ENVIRONMENT, capture_output=True, text=True
    )
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize("command", ["check", "parse a.s2", "explain"])
def test_a_full_disk_is_named(shell, command):
    message = "fourfold: The output cannot be written: no space left on device.\n"
    assert in_sh(shell.write({"a.s2": "1 1;"}), f'"$@" {command} >/dev/full') == (2, "", message)


def test_the_exit_code_stands_without_standard_streams(shell):
    assert in_sh(shell.write({"a.s2": "1 1;"}), '"$@" check <&- >&- 2>&-') == (1, "", "")

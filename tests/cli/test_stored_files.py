"""The files in `stored/` were made for the first release, and every release must read them unchanged."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture
def stored(shell):
    shutil.copytree(Path(__file__).with_name("stored"), shell.folder, dirs_exist_ok=True)
    return shell


def test_the_first_keys_and_a_version_1_baseline_have_their_effect(stored):
    assert [(each["path"], each["severity"]) for each in stored.findings()] == [("src/part.inc", "info")]
    assert [each["line"] for each in stored.findings("--no-baseline", "src/old.s2")] == [4, 5]


def test_writing_the_baseline_again_changes_no_byte(stored):
    before = stored.read("baseline-version-1.json")
    assert stored.run("check", "--write-baseline", "src/old.s2").status == 0
    assert stored.read("baseline-version-1.json") == before.replace(b"\r\n", b"\n")

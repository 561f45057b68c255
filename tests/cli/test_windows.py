"""What is different on Windows. Where it can be, the system is imitated, so that every machine tests it."""

import concurrent.futures.process
import json
import os
import stat
import sys
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

from fourfold.cli import console, pool
from fourfold.cli.batches import Batch
from fourfold.workspace import Workspace
from fourfold.workspace.files.identity import is_link
from tests.workspace.platforms import needs_windows


@pytest.mark.parametrize("understands_escapes", [True, False])
def test_an_old_console_gets_no_colours(monkeypatch, understands_escapes):
    kernel = mock.Mock(**{"SetConsoleMode.return_value": understands_escapes})
    monkeypatch.setattr("ctypes.windll", SimpleNamespace(kernel32=kernel), raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", SimpleNamespace(get_osfhandle=lambda descriptor: 7))
    monkeypatch.setattr(console, "sys", SimpleNamespace(platform="win32"))
    for name in ("NO_COLOR", "FORCE_COLOR", "TERM"):
        monkeypatch.delenv(name, raising=False)
    assert console.wants_color("auto", mock.Mock()) is understands_escapes
    assert kernel.SetConsoleMode.call_args.args[1] == 4


def test_no_more_than_61_workers_are_asked_for(monkeypatch):
    executor = mock.Mock(side_effect=OSError)
    monkeypatch.setattr(concurrent.futures.process, "ProcessPoolExecutor", executor)
    monkeypatch.setattr(pool, "sys", SimpleNamespace(platform="win32", maxsize=sys.maxsize))
    monkeypatch.setattr(pool, "gc", mock.Mock())
    batches = [Batch([], [], 50_000)] * 100
    assert pool.run_batches(Workspace(), lambda *_: 1, batches, 128) == [1] * 100
    assert executor.call_args.args[0] == 61


@pytest.mark.parametrize(("tag", "expected"), [(0xA0000003, True), (0x9000601A, False), (0, False)])
def test_a_junction_is_a_link_and_a_cloud_folder_is_not(tag, expected):
    assert is_link(SimpleNamespace(st_mode=stat.S_IFDIR, st_reparse_tag=tag)) is expected


@needs_windows
def test_a_baseline_can_list_a_file_on_another_drive(shell):
    script = Path(__file__).with_name("stored") / "src/old.s2"
    if script.drive == shell.folder.drive:
        pytest.skip("the tests and the temporary folder are on one drive")
    assert shell.run("check", "--write-baseline", "--baseline", "known.json", script).status == 0
    assert {each["path"] for each in json.loads(shell.read("known.json"))["findings"]} == {script.as_posix()}
    assert shell.codes("--baseline", "known.json", os.fspath(script).lower()) == []

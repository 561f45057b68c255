"""Unified diffs."""

import difflib
import random
import subprocess

from fourfold.cli.diffs import unified_diff
from tests.workspace.platforms import (
    needs_git,
)


def test_scattered_changes_are_shown_as_difflib_shows_them():
    before = [b"%d\n" % number for number in range(60)]
    after = [b"new\n", *before[:10], b"changed\n", *before[11:25], *before[45:59]]
    assert [*unified_diff(before, after, b"a")] == [
        *difflib.diff_bytes(difflib.unified_diff, before, after, b"a", b"a")
    ]


@needs_git
def test_any_diff_applies(tmp_path):
    chance, patch, wanted = random.Random(8), b"", {}
    for name in map(str, range(100)):
        before, after = (
            chance.choices([b"a\n", b"b\n", b"}\n", b"\n"], k=chance.randrange(20)) for _ in "12"
        )
        if before != after:
            (tmp_path / name).write_bytes(b"".join(before))
            patch += b"".join(unified_diff(before, after, name.encode()))
            wanted[name] = b"".join(after)
    subprocess.run(["git", "apply", "-p0", "--whitespace=nowarn"], input=patch, cwd=tmp_path, check=True)
    assert {name: (tmp_path / name).read_bytes() for name in wanted} == wanted

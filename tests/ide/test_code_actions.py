"""Adding a name to `globals` in any fourfold.toml."""

import pytest

from fourfold.ide.editing.code_actions import code_actions
from fourfold.ide.edits import apply
from fourfold.workspace import Workspace
from fourfold_dialects.core.diagnostics import Span


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", '[s2]\nglobals = ["app"]\n'),
        ("exclude = []", 'exclude = []\n\n[s2]\nglobals = ["app"]\n'),
        ("[s2] # ours\r\nhosts = []\r\n", '[s2] # ours\r\nglobals = ["app"]\r\nhosts = []\r\n'),
        ("[s2]\nglobals = []", '[s2]\nglobals = ["app"]'),
        ("[s2]\nglobals = [\n  'a',\n]", "[s2]\nglobals = [\n  \"app\",\n  'a',\n]"),
        ("whcl.globals = ['a']\ns2.globals = ['b']", "whcl.globals = ['a']\ns2.globals = [\"app\", 'b']"),
        ("s2.hosts = []\n", 's2.globals = ["app"]\ns2.hosts = []\n'),
        ("[s2", None),
        ("s2 = 1", None),
    ],
)
def test_the_rest_of_the_file_is_kept(tmp_path, before, after):
    (tmp_path / "fourfold.toml").write_bytes(before.encode())
    workspace, path = Workspace([str(tmp_path)]), str(tmp_path / "a.s2")
    workspace.open(path, "print(app);")
    actions = [action for action in code_actions(workspace, path, Span(6, 6)) if action.path != path]
    assert [apply(before, action.edits) for action in actions] == ([after] if after else [])

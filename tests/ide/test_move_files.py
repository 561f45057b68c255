import pytest

from fourfold.ide.editing.move_files import update_imports
from fourfold.ide.edits import apply
from fourfold.workspace import Workspace
from tests.workspace.folder import write


def after_move(folder, files, old, new):
    """The texts that change, and the files whose imports cannot be rewritten."""
    write(folder, {"fourfold.toml": "", **files})
    workspace = Workspace([str(folder)])
    for name in files:
        workspace.load(str(folder / name))
    edits, stranded = update_imports(workspace.documents(), {str(folder / old): str(folder / new)})
    texts = {name: apply(files[name], edits[path]) for name in files if (path := str(folder / name)) in edits}
    return texts, [name for name in files if any(place.path == str(folder / name) for place in stranded)]


@pytest.mark.parametrize(
    ("extension", "line"),
    [
        ("s2", 'import("%s.s2");\n'),
        ("s2", 'import("./%s.s2");\n'),
        ("s2", 'import(__FILEDIR + "%s.s2");\n'),
        ("whcl", 'whcl.install-api Script\neval -> [new whcl.Script -f "%s.whcl"]\n'),
        ("whcl", 'whcl.install-api Script\neval -> [new whcl.Script -f [concat __FILEDIR "/%s.whcl"]]\n'),
        ("whcl", 'whcl.require "%s"\n'),
        ("sm", '#include "%s.sm"\n'),
    ],
)
def test_each_way_of_importing_follows_a_folder(tmp_path, extension, line):
    main = f"main.{extension}"
    files = {main: line % "lib/a", f"lib/a.{extension}": ""}
    assert after_move(tmp_path, files, "lib", "src/parts") == ({main: line % "src/parts/a"}, [])


def test_a_file_that_moves_has_its_own_imports_rewritten(tmp_path):
    files = {"main.sm": '#include "lib/a.sm"\n', "lib/a.sm": ""}
    assert after_move(tmp_path, files, "main.sm", "app/main.sm") == (
        {"main.sm": '#include "../lib/a.sm"\n'},
        [],
    )


def test_a_path_that_goes_up_is_rewritten_whole(tmp_path):
    files = {"app/main.sm": '#include "../lib/a.sm"\n', "lib/a.sm": ""}
    assert after_move(tmp_path, files, "lib", "app/lib") == ({"app/main.sm": '#include "lib/a.sm"\n'}, [])


def test_files_that_move_together_stay_as_they_are(tmp_path):
    files = {"lib/a.s2": 'import("b.s2");\n', "lib/b.s2": ""}
    assert after_move(tmp_path, files, "lib", "parts") == ({}, [])


def test_a_path_from_the_root_stays_one(tmp_path):
    files = {"lib/a.s2": 'import("lib/b.s2");\n', "lib/b.s2": ""}
    assert after_move(tmp_path, files, "lib", "parts") == ({"lib/a.s2": 'import("parts/b.s2");\n'}, [])


def test_a_folder_with_a_longer_name_has_not_moved(tmp_path):
    files = {"main.s2": 'import("lib2/a.s2");\n', "lib2/a.s2": ""}
    assert after_move(tmp_path, files, "lib", "parts") == ({}, [])


def test_a_name_that_a_bare_word_cannot_hold_is_reported(tmp_path):
    files = {"main.whcl": "whcl.require tools\n", "tools.whcl": ""}
    assert after_move(tmp_path, files, "tools.whcl", "my tools.whcl") == ({}, ["main.whcl"])


def test_a_search_path_that_moves_is_reported(tmp_path):
    files = {
        "fourfold.toml": '[s2]\nsearch-paths = ["lib"]\n',
        "main.s2": 'import("a.s2");\n',
        "lib/a.s2": "",
    }
    assert after_move(tmp_path, files, "lib", "parts") == ({}, ["main.s2"])

"""URIs and paths."""

import pytest

from fourfold.lsp.protocol import uris
from fourfold.lsp.protocol.uris import to_path, to_uri
from fourfold.workspace.files.identity import Identities


@pytest.mark.parametrize(
    ("uri", "windows", "path"),
    [
        ("file:///a/b.s2", False, "/a/b.s2"),
        ("file:/a/b.s2", False, "/a/b.s2"),
        ("file://localhost/a/./c/../b.s2", False, "/a/b.s2"),
        ("file:///caf%C3%A9%20100%25/a;b%23.s2", False, "/café 100%/a;b#.s2"),
        ("file:///caf%E9.s2", False, "/caf\udce9.s2"),
        ("file:///c%3A/Users/a.s2", True, r"C:\Users\a.s2"),
        ("file:///C:/Users/a.s2", True, r"C:\Users\a.s2"),
        ("file:///c%3A/Users/a.s2", False, "/C:/Users/a.s2"),
        ("file://server/share/a.s2", True, r"\\server\share\a.s2"),
        ("untitled:Untitled-1", False, "untitled:Untitled-1"),
        ("untitled:Untitled-1", True, "untitled:Untitled-1"),
        ("file://", False, "file://"),
    ],
)
def test_each_spelling_gives_the_path_and_the_path_leads_back(uri, windows, path):
    assert to_path(uri, windows) == path
    assert to_path(to_uri(path, windows), windows) == path


def test_a_closed_file_gets_the_drive_as_the_client_spells_it():
    spellings = uris.ClientSpellings(Identities())
    spellings.learn("file:///q%3A/project")
    assert spellings.uri(uris.to_path("file:///Q:/project/a.s2")) == "file:///q%3A/project/a.s2"

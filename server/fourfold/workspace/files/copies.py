"""Read-only copies of files, such as the left side of an editor's diff view."""

import os
import re

_VERSION_CONTROL_SCHEMES = frozenset(
    {
        "git",
        "gitlens",
        "git-graph",
        "hg",
        "svn",
        "perforce",
        "jj",
        "pr",
        "review",
        "fugitive",
        "diffview",
        "gitsigns",
    }
)
# These name the file that they will be saved as, or that they are a part of.
_WRITABLE_SCHEMES = frozenset({"untitled", "vscode-notebook-cell"})
_URI = r"([A-Za-z][A-Za-z0-9+.-]+):(?://[^/]*)?([^?#]*)"


def is_copy(key: str) -> bool:
    """Whether a buffer's key is the URI of a version control system, or names a file under another scheme."""
    uri = None if os.path.isabs(key) else re.match(_URI, key)
    if uri is None or uri[1].lower() in _WRITABLE_SCHEMES:
        return False
    return uri[1].lower() in _VERSION_CONTROL_SCHEMES or has_original(key)


def has_original(key: str) -> bool:
    """Whether the path in a URI is that of a file on disk."""
    from urllib.parse import unquote

    uri = re.match(_URI, key)
    path = unquote(uri[2], errors="surrogateescape") if uri else ""
    if os.name == "nt":
        path = path.removeprefix("/")
    return os.path.isabs(path) and os.path.isfile(path)

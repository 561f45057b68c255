"""URIs to the workspace's paths and back.

`pygls.uris` is not used: it loses file names that are not UTF-8, and leaves `..` in a path.
"""

import ntpath
import os
import posixpath
import re
from urllib.parse import quote, unquote

_FILE_URI = re.compile(r"file:(?://([^/]*)|(?!//))(/[^?#]*)", re.IGNORECASE)
_DRIVE = re.compile(r"/[A-Za-z]:(?=/|$)")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_ON_WINDOWS = os.name == "nt"


def to_path(uri: str, windows: bool = _ON_WINDOWS) -> str:
    """One path for all spellings of a file's URI. Any other URI, such as `untitled:1`, stands for itself."""
    parts = _FILE_URI.match(uri)
    if parts is None:
        return uri
    path = unquote(parts[2], errors="surrogateescape")
    if parts[1] and parts[1].lower() != "localhost":
        path = f"//{unquote(parts[1])}{path}"
    elif _DRIVE.match(path):
        path = path[:2].upper() + path[2:]
        if windows:
            path = path[1:]
    return ntpath.normpath(path) if windows else posixpath.normpath(path)


def to_uri(path: str, windows: bool = _ON_WINDOWS) -> str:
    if _SCHEME.match(path):
        return path
    if windows:
        path = path.replace("\\", "/")
    quoted = quote(path, safe="/:", errors="surrogateescape")
    return f"file:{quoted}" if path.startswith("//") else f"file:///{quoted.lstrip('/')}"

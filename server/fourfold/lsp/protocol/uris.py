"""URIs to the workspace's paths and back.

`pygls.uris` is not used: it loses file names that are not UTF-8, and leaves `..` in a path.
"""

import ntpath
import os
import posixpath
import re
from urllib.parse import quote, unquote

from fourfold.workspace.files.identity import Identities, Spellings

_FILE_URI = re.compile(r"file:(?://([^/]*)|(?!//))(/[^?#]*)", re.IGNORECASE)
_DRIVE = re.compile(r"/[A-Za-z]:(?=/|$)")
_SCHEME = re.compile(r"[A-Za-z][A-Za-z0-9+.-]+:")
_URI_DRIVE = re.compile(r"file:///([A-Za-z])(?::|%3[Aa])(?=/|$)")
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


class ClientSpellings:
    """The URI by which the client knows a file that it has not opened.

    A client takes a file under its linked workspace folder, or under `c%3A`, for another than the one under
    the real path or `C:`. It would open that a second time.
    """

    def __init__(self, identities: Identities) -> None:
        self._folders = Spellings(identities)
        self._drives: dict[str, str] = {}

    def learn(self, uri: str, is_file: bool = False) -> None:
        if os.path.isabs(path := to_path(uri)):
            self._folders.learn(os.path.dirname(path) if is_file else path)
        if drive := _URI_DRIVE.match(uri):
            self._drives.setdefault(drive[1].upper(), drive[0])

    def uri(self, identity: str) -> str:
        uri = to_uri(self._folders.spell(identity) if os.path.isabs(identity) else identity)
        drive = _URI_DRIVE.match(uri)
        return self._drives.get(drive[1].upper(), drive[0]) + uri[drive.end() :] if drive else uri

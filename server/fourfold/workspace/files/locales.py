"""File names under a locale that is not UTF-8.

Scripts, settings and editors all write file names in UTF-8, so Fourfold runs in Python's UTF-8 mode. A name
that is really stored in the locale's own encoding is still found and shown, through these two functions.
"""

import os


def _locale_encoding() -> str:
    import locale  # it is slow to import, and most names are ASCII

    return locale.getencoding()


def in_locale_encoding(path: str) -> str:
    """The path whose last part has the bytes that the locale would give it."""
    folder, name = os.path.split(path)
    if name.isascii() or os.name == "nt":
        return path
    try:
        return os.path.join(folder, os.fsdecode(name.encode(_locale_encoding())))
    except (UnicodeError, LookupError):
        return path


def readable(path: str) -> str:
    """The path with each part that is not UTF-8 read in the locale's encoding, where that works."""
    return path if path.isascii() else os.sep.join(map(_readable_name, path.split(os.sep)))


def _readable_name(name: str) -> str:
    if not any("\udc80" <= character <= "\udcff" for character in name):
        return name
    try:
        return os.fsencode(name).decode(_locale_encoding())
    except (UnicodeError, LookupError):
        return name

"""What Smile's own words, objects and methods mean. The data is in builtins.txt."""

from functools import cache
from pkgutil import get_data
from typing import NamedTuple

WORDS = "words"
# Where an object's methods are listed, if not under its own name.
_FAMILIES = {
    "Range": ("Range",),
    "Byte": ("Number", "Integer"),
    "Integer": ("Number", "Integer"),
    "Real": ("Number", "Real"),
    "Float": ("Number", "Real"),
    "Uni": ("Char", "Uni"),
    "std": ("File",),
}


class Entry(NamedTuple):
    """A method's `parameters` leave out the object that it is called on."""

    name: str
    owner: str
    parameters: tuple[str, ...]
    doc: str


@cache
def _sections() -> dict[str, dict[str, Entry]]:
    sections: dict[str, dict[str, Entry]] = {}
    owner = ""
    for line in (get_data(__package__, "builtins.txt") or b"").decode().splitlines():
        if line.startswith("["):
            owner = line.strip("[]")
        elif line and not line.startswith("# "):
            head, _, doc = line.partition(" -- ")
            names, _, parameters = head.partition(" | ")
            for name in names.split():
                sections.setdefault(owner, {})[name] = Entry(name, owner, tuple(parameters.split()), doc)
    return sections


def meaning(word: str) -> str:
    """Of a keyword, primitive form or built-in name."""
    entry = _sections()[WORDS].get(word)
    return entry.doc if entry else ""


@cache
def methods() -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for owner, entries in _sections().items():
        for entry in entries.values() if owner != WORDS else ():
            found.setdefault(entry.name, []).append(entry)
    return found


def methods_of(owner: str) -> dict[str, Entry]:
    """Those of a built-in object."""
    sections = _sections()
    families = (names for key, names in _FAMILIES.items() if owner.startswith(key) or "Range" in owner)
    owners = (owner,) if owner in sections and owner not in _FAMILIES else next(families, ())
    return {name: entry for each in ("Object", *owners) for name, entry in sections[each].items()}

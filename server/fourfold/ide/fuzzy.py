"""How well a name matches what the user typed."""

import re

_INITIAL = re.compile(r"^.|(?<![^\W_]).|(?<=[a-z])[A-Z]")


def mismatch(typed: str, name: str) -> int | None:
    """0 for the name itself, more for a looser match, and None for none.

    The loosest has the letters in order, the first of them at the start of one of the name's words.
    """
    if name.startswith(typed):
        return 0 if name == typed else 1
    typed, lowered = typed.lower(), name.lower()
    if typed in lowered:
        return 2 if lowered.startswith(typed) else 3
    if typed[0] not in lowered:
        return None
    starts = (word.end() for word in _INITIAL.finditer(name) if word[0].lower() == typed[0])
    if not (position := next(starts, 0)):
        return None
    for letter in typed[1:]:
        position = lowered.find(letter, position) + 1
        if not position:
            return None
    return 4

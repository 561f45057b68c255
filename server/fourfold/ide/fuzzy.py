"""How well a name matches what the user typed."""


def mismatch(typed: str, name: str) -> int | None:
    """0 for the name itself, more for a looser match, and None unless its letters appear in order."""
    if name.startswith(typed):
        return 0 if name == typed else 1
    typed, name = typed.lower(), name.lower()
    if typed in name:
        return 2 if name.startswith(typed) else 3
    position = 0
    for letter in typed:
        position = name.find(letter, position) + 1
        if not position:
            return None
    return 4

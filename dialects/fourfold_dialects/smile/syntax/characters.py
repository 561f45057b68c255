"""Which characters Smile allows in names, and what its backslash escapes mean."""

import re
from bisect import bisect_right
from enum import Flag
from functools import cache


class CharacterClass(Flag):
    NONE = 0
    LETTER = 1  # may start a name
    INNER = 2  # may continue one
    PUNCTUATION = 4  # may start or continue a name such as `+`


LETTER, INNER, PUNCTUATION = CharacterClass.LETTER, CharacterClass.INNER, CharacterClass.PUNCTUATION

# Smile has a list of its own, which follows no Unicode category. A name keeps to one alphabet.
_RANGES = (
    (LETTER, "", "A1-A5 A7 A9 AE BF 204B 20A0-20BD 2202 2205 221E-2222"),
    (LETTER, "Latin", "B5-B6 C0-D6 D8-F6 F8-131 134-1BF 1CD-1F0 1F4-231 234-2AF 1E00-1EFF"),
    (LETTER, "Greek", "370-373 376-378 37C-37D 37F 386 388-38A 38C 38E-3FF"),
    (LETTER, "Cyrillic", "400-481 48A-52F"),
    (LETTER, "Armenian", "531-556 560-587 58D-58F"),
    (LETTER, "Hebrew", "5D0-5EA"),
    (INNER, "", "B0 B2-B3 B9 2020-2021 2030-2031"),
    (INNER, "Latin", "AA BA"),
    (INNER, "Cyrillic", "482-489"),
    (INNER, "Armenian", "58A"),
    (INNER, "Hebrew", "591-5BD 5BF 5C1-5C2 5C4-5C5 5C7"),
    (
        PUNCTUATION,
        "",
        "AB-AC B1 B7 BB 203B 203D 2041-2042 2050-2051 2055 205C 2190-2200 2203-2204 2206-2209 "
        "220B-220C 220F-2211 2213-2214 2218 221A-221D 2227-222B 222E-2235 2238 223A-2253 2256-2269 "
        "226C-22C4 22C7-22D4 22D6-22D7 22DA-22ED 22F2-22FF",
    ),
    (INNER | PUNCTUATION, "", "300-36F 20D0-20F0"),
)
_ESCAPED = dict(zip("abtnvfre'\"\\", "\a\b\t\n\v\f\r\x1e'\"\\", strict=True))
_NUMERIC_ESCAPE = r"[xX]([0-9a-fA-F]{1,2})|[uU]([0-9a-fA-F]+);?|([0-9]{1,3})"


@cache
def _table() -> list[tuple[int, int, CharacterClass, str]]:
    rows = []
    for kind, alphabet, ranges in _RANGES:
        for entry in ranges.split():
            low, _, high = entry.partition("-")
            rows.append((int(low, 16), int(high or low, 16), kind, alphabet))
    return sorted(rows, key=lambda row: row[0])


def classify(character: str) -> tuple[CharacterClass, str]:
    """The kind and alphabet of a character beyond ASCII."""
    table, code = _table(), ord(character)
    low, high, kind, alphabet = table[bisect_right(table, code, key=lambda row: row[0]) - 1]
    return (kind, alphabet) if low <= code <= high else (CharacterClass.NONE, "")


def unescape(source: str, position: int, stop: int, lenient: bool = False) -> tuple[str | None, int]:
    """The character that the escape after a backslash means, or None, and where the escape ends.

    In a name, which is `lenient`, a backslash may stand before any printable character.
    """
    if position >= stop:
        return None, position
    character = source[position]
    if character in _ESCAPED:
        return _ESCAPED[character], position + 1
    if match := re.compile(_NUMERIC_ESCAPE).match(source, position, stop):
        if match[3]:
            return (chr(int(match[3])) if int(match[3]) < 256 else None), match.end()
        code = int((match[1] or match[2])[-8:], 16)
        return (chr(code) if code < 0x110000 else None), match.end()
    if character in "xXuU":
        return None, position + 1
    return (character, position + 1) if lenient and character >= " " else (None, position)

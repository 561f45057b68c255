"""The text of Java's string and character literals."""

import re

_ESCAPE = re.compile(r"\\(?:u+([0-9a-fA-F]{4})|([0-3]?[0-7]{1,2})|(\r?\n|.))")
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "b": "\b", "f": "\f", "s": " ", "\n": "", "\r\n": ""}


def literal_text(literal: str) -> str:
    if literal.startswith('"""'):
        lines = re.split(r"\r\n?|\n", literal[3:-3])[1:]
        counted = [line for line in lines[:-1] if line.strip()] + lines[-1:]
        margin = min((len(line) - len(line.lstrip()) for line in counted), default=0)
        content = "\n".join(line[margin:].rstrip() for line in lines)
    else:
        content = literal[1:-1]
    if "\\" not in content:
        return content
    # Escapes give UTF-16 units, so a pair of them may be one character.
    return _ESCAPE.sub(_unescape, content).encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _unescape(escape: re.Match[str]) -> str:
    unicode, octal, other = escape.groups()
    if other:
        return _ESCAPED.get(other, other)
    return chr(int(unicode, 16) if unicode else int(octal, 8))

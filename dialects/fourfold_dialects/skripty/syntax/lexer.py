"""The parts of a line: indentation, code and comment; and the two literals that every host has."""

import re

# What Java's `stripTrailing` removes. Unlike Python's `rstrip`, it leaves no-break spaces.
BLANKS = (
    " \t\x0b\x0c\x1c\x1d\x1e\x1f\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006"
    "\u2008\u2009\u200a\u2028\u2029\u205f\u3000"
)
# Indentation, the rest of the line, and its line break.
LINE = re.compile(r"([ \t]*)([^\r\n]*)(\r\n?|\n|)")
# Text has no escapes, although the search for a comment honours them. A variable's name holds no `{` here,
# which keeps the scan of a broken line linear.
LITERAL = re.compile(r'"[^"]*"|\{[^{}]*\}')
_CODE = re.compile(r'(?:[^"#\\]+|\\.?|"(?:[^"\\]+|\\.?)*+"?)*+', re.DOTALL)


def comment_start(line: str) -> int:
    """Where the comment starts, or the line's length."""
    code = _CODE.match(line) if "#" in line else None
    return code.end() if code else len(line)

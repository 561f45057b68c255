"""Links from a finding's code to its page in the installed copy of the rules manual."""

import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds the manual in the package. A checkout has it under docs/.
_MANUALS = (_PACKAGE / "rules.md", _PACKAGE.parents[1] / "docs" / "rules.md")
_HEADING = re.compile(r"## ([a-z0-9-]+)")


@cache
def rule_links() -> dict[str, str]:
    """The address of each code's page. Editors open a file at the line that `#L12` names."""
    manual = next((path for path in _MANUALS if path.is_file()), None)
    if manual is None:
        return {}
    lines = enumerate(manual.read_text(encoding="utf-8").split("\n"), 1)
    return {
        found[1]: f"{manual.as_uri()}#L{number}"
        for number, line in lines
        if (found := _HEADING.fullmatch(line))
    }

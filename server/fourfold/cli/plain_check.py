"""Reads `fourfold check PATH...`, the commonest command line, without argparse, which is slow to start."""

from collections.abc import Sequence
from types import SimpleNamespace

# As `arguments.py` gives them. A test holds the two together.
_DEFAULTS = {
    **dict.fromkeys(("baseline", "config", "ignore", "jobs", "output_file", "select", "stdin_filename")),
    **dict.fromkeys(("diff", "exit_zero", "fix", "force_exclude", "no_baseline", "no_gitignore"), False),
    **dict.fromkeys(("statistics", "write_baseline"), False),
    "color": "auto",
    "format": "text",
}


def plain_check(arguments: Sequence[str]) -> SimpleNamespace | None:
    """None for another command, or where a word may be a flag."""
    if not arguments or arguments[0] != "check" or any(word.startswith("-") for word in arguments):
        return None
    return SimpleNamespace(command="check", paths=list(arguments[1:]), **_DEFAULTS)

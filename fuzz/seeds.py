"""Where the fuzzer starts: the project's own scripts, in pieces that are quick to run."""

import ast
from collections.abc import Iterator
from pathlib import Path

from fourfold_dialects.registry import DIALECTS

ROOT = Path(__file__).parent.parent
MAX_LENGTH = 240


def _texts(dialect: str) -> Iterator[str]:
    for folder in ("examples", "tests/cases"):
        for script in sorted((ROOT / folder).rglob(f"*{DIALECTS[dialect].extensions[0]}")):
            lines = script.read_text(encoding="utf-8").splitlines(keepends=True)
            comment = DIALECTS[dialect].line_comment
            yield from "".join(line for line in lines if not line.lstrip().startswith(comment)).split("\n\n")
    for module in sorted((ROOT / "tests" / dialect).glob("*.py")):
        for node in ast.walk(ast.parse(module.read_text(encoding="utf-8"))):
            # Many are scripts. Those that end as a sentence does are messages and docstrings.
            if isinstance(node, ast.Constant) and isinstance(node.value, str) and "`" not in node.value:
                yield "" if node.value.endswith((".", "?")) else node.value.replace("$0", "")


def seeds(dialect: str) -> list[str]:
    pieces = (text.encode(errors="replace").decode().replace("\0", "") for text in _texts(dialect))
    return sorted({piece[:MAX_LENGTH] for piece in pieces if len(piece) > 20})

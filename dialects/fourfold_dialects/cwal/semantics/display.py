"""Declarations, calls and comments as they are shown to the user."""

import re
from functools import lru_cache

from fourfold_dialects.core.diagnostics import excerpt
from fourfold_dialects.cwal.semantics.frames import CallSite, source_of
from fourfold_dialects.cwal.syntax.ir import Declare, Function, Import, Located

_COMMENT_MARKS = r"^\s*(?://+|#+|/\*+|\*+(?!/))? ?|\s*\*+/\s*$"
_NOT_FIRST = r"[{(;,]"  # before a name on its line: the comment above is another's
_MAX_COMMENT_LINES = 40


def declaration_text(declaration: Declare, most: int = 60) -> str:
    """`var x = 1`; a function is shown up to the end of its parameters."""
    value = declaration.value
    end = value.header_end if type(value) is Function else declaration.visible_from
    start = min(declaration.head, declaration.start)
    text = source_of(declaration, start, max(end, declaration.end))
    return excerpt(text, most).rstrip(";, ") or declaration.name


def call_text(site: CallSite) -> str:
    text = excerpt(source_of(site, site.start, site.end), 32)
    return f"import {text}" if isinstance(site, Import) else text


def parameter_texts(function: Function) -> list[str]:
    return [declaration_text(parameter, 30) for parameter in function.parameters]


def label(function: Function) -> str:
    own_names = (node.name for node in function.nodes if type(node) is Declare and node.kind == "self")
    return function.label or next(own_names, "")


def doc_comment(node: Located, position: int) -> str:
    """The comment that ends on the line above a parsed position, without its marks."""
    text = node.scope.frame.file.text
    offset = node.unit.locate(position)
    line = text.line_of(offset)
    start = text.line_start(line)
    if re.compile(_NOT_FIRST).search(text.value, start, offset):
        return ""
    return _last_comment(text.value[text.line_start(max(line - _MAX_COMMENT_LINES, 0)) : start])


@lru_cache(maxsize=512)
def _last_comment(above: str) -> str:
    """The comment with which some whole lines end. Completion asks for the same ones at each key."""
    lines: list[str] = []
    in_block = False
    for line in map(str.strip, reversed(above.replace("\r\n", "\n").replace("\r", "\n").split("\n")[:-1])):
        if not lines and line.endswith("*/"):
            in_block = True
        if not in_block and (not line.startswith(("//", "#")) or line.startswith("#!")):
            break
        if in_block and "/*" in line and not line.startswith("/*"):
            return ""
        lines.append(re.sub(_COMMENT_MARKS, "", line))
        if in_block and line.startswith("/*"):
            break
    kept = (line for line in reversed(lines) if "fourfold: ignore" not in line)
    return "\n".join(kept).strip()


def declaration_doc(declaration: Declare) -> str:
    has_own_line = declaration.kind in ("variable", "constant") or declaration.is_global
    return doc_comment(declaration, declaration.start) if has_own_line else ""

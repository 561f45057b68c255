"""The section parser: where a line stands among the blocks, given the state after the line before it."""

from functools import lru_cache
from typing import Literal

from fourfold_dialects.core.named_tuple import NamedTuple
from fourfold_dialects.core.rules import Rule
from fourfold_dialects.skripty.syntax import rules

# Whether a deeper line may follow. After a wrong line it `may`, so that one cause gives one message.
Opens = Literal["no", "may", "must"]


class OpenBlock(NamedTuple):
    """An open block. The file itself is one, with a title of width -1."""

    title_width: int
    title_mark: str  # the character that indents the title, if any does
    indent: str
    tolerated: int = -1  # the width of the uneven line just before, which is not reported twice


class BlockState(NamedTuple):
    blocks: tuple[OpenBlock, ...] = ()
    opens: Opens = "no"
    opener: str = ""  # the indentation of the line that opens


class IndentationProblem(NamedTuple):
    rule: Rule
    message: str
    meant: str | None = None  # the indentation that would be right


_GUESSED = -2  # in place of a tolerated width: the next line sets the indentation of the block
START = BlockState()
EMPTY_BLOCK = IndentationProblem(
    rules.EMPTY_BLOCK, "This block is empty, which Skripty refuses. Indent a line under it."
)
_MIXED = IndentationProblem(
    rules.MIXED_INDENTATION, "This line is indented with both tabs and spaces. Use one kind."
)


def blank_line_problem(indent: str) -> IndentationProblem | None:
    """Skripty refuses mixed indentation on a line without code too."""
    return _MIXED._replace(meant="") if " " in indent and "\t" in indent else None


@lru_cache(maxsize=1024)
def advance(state: BlockState, indent: str, opens: Opens) -> tuple[BlockState, IndentationProblem | None]:
    """The state after a line of code, and its problem. `EMPTY_BLOCK` is about the title before it."""
    if blank_line_problem(indent):
        tabs = ((state.blocks and state.blocks[-1].indent) or indent).startswith("\t")
        guess = indent.replace(" ", "") if tabs else indent.expandtabs(4)
        blocks, _ = _place(state, guess)
        if len(blocks) > len(state.blocks):
            blocks = (*blocks[:-1], blocks[-1]._replace(tolerated=_GUESSED))
        return BlockState(blocks, "may", guess), _MIXED._replace(meant=blocks[-1].indent)
    blocks, problem = _place(state, indent)
    if problem is EMPTY_BLOCK and opens == "no":
        opens = "may"  # it may be the block's first line, which lost its indentation
    return BlockState(blocks, opens, "" if opens == "no" else indent), problem


def _place(state: BlockState, indent: str) -> tuple[tuple[OpenBlock, ...], IndentationProblem | None]:
    blocks, width = state.blocks, len(indent)
    if not blocks:
        return (OpenBlock(-1, "", indent),), None
    if state.opens != "no":
        title = state.opener
        # The block of an uneven title ends where the block of an even one would.
        block = OpenBlock(min(max(len(title), len(blocks[-1].indent)), width - 1), title[:1], indent)
        clash = _clash(block, indent) if state.opens == "must" else None
        if clash and width <= len(title):
            return (*blocks, block._replace(title_width=len(title), indent=title * 2, tolerated=width)), clash
        if width > len(title) and (state.opens == "must" or width != len(blocks[-1].indent)):
            return (*blocks, block._replace(title_mark="") if clash else block), clash
    depth, problem = len(blocks), EMPTY_BLOCK if state.opens == "must" else None
    while True:
        block = blocks[depth - 1]
        if clash := _clash(block, indent):
            repeated = block.tolerated == width
            return (*blocks[: depth - 1], block._replace(tolerated=width)), None if repeated else clash
        if width > block.title_width:
            break
        depth -= 1
    if block.tolerated == _GUESSED:
        block = block._replace(indent=indent)
    if width not in (len(block.indent), block.tolerated):
        problem = problem or _uneven(block, indent, closed=depth < len(blocks))
    return (
        *blocks[: depth - 1],
        block._replace(tolerated=-1 if width == len(block.indent) else width),
    ), problem


def _clash(block: OpenBlock, indent: str) -> IndentationProblem | None:
    if not indent or block.title_mark in ("", indent[0]):
        return None
    kind = "tabs" if block.title_mark == "\t" else "spaces"
    message = f"This line is indented with {_count(indent)}, but the title of its block uses {kind}."
    meant = block.indent if block.indent.startswith(block.title_mark) else None
    return IndentationProblem(rules.MIXED_INDENTATION, f"{message} Use one kind.", meant)


def _uneven(block: OpenBlock, indent: str, closed: bool) -> IndentationProblem:
    if not block.indent:
        message = "This line is indented, but stands in no block."
    elif not indent:
        message = f"This line is not indented, but the file's first line has {_count(block.indent)}."
    else:
        message = f"This line is indented with {_count(indent)}, but its block uses {_count(block.indent)}."
    if block.indent[:1] not in ("", indent[:1]) and indent:
        return IndentationProblem(rules.MIXED_INDENTATION, f"{message} Use one kind.", block.indent)
    if len(indent) > len(block.indent) and not closed:
        message += " Only a title, which ends with `:`, opens a deeper block."
    return IndentationProblem(rules.UNEVEN_INDENTATION, message, block.indent)


def _count(indent: str) -> str:
    return f"{len(indent)} {'tab' if indent[0] == chr(9) else 'space'}{'s' if len(indent) > 1 else ''}"

"""The section parser: where a line stands among the blocks, given the state after the line before it."""

from functools import lru_cache
from typing import Literal, NamedTuple

# Whether a deeper line may follow. After a line with a fault it `may`, so that one mistake gives one message.
Opens = Literal["no", "may", "must"]


class Frame(NamedTuple):
    """An open block. The file itself is one, with a title of width -1."""

    title_width: int
    title_mark: str  # the character that indents the title, if any does
    indent: str
    tolerated: int = -1  # the width of the uneven line just before, which is not reported twice


class State(NamedTuple):
    frames: tuple[Frame, ...] = ()
    opens: Opens = "no"
    opener: str = ""  # the indentation of the line that opens


class Fault(NamedTuple):
    code: str
    message: str
    meant: str | None = None  # the indentation that would be right


_GUESSED = -2  # in place of a tolerated width: the next line sets the indentation of the block
START = State()
EMPTY_BLOCK = Fault("empty-block", "This block is empty, which Skripty refuses. Indent a line under it.")
_MIXED = Fault("mixed-indentation", "This line is indented with both tabs and spaces. Use one kind.")


def blank_fault(indent: str) -> Fault | None:
    """Skripty refuses mixed indentation on a line without code too."""
    return _MIXED._replace(meant="") if " " in indent and "\t" in indent else None


@lru_cache(maxsize=1024)
def advance(state: State, indent: str, opens: Opens) -> tuple[State, Fault | None]:
    """The state after a line of code, and its fault. `EMPTY_BLOCK` is about the title before it."""
    if blank_fault(indent):
        tabs = ((state.frames and state.frames[-1].indent) or indent).startswith("\t")
        guess = indent.replace(" ", "") if tabs else indent.expandtabs(4)
        frames, _ = _place(state, guess)
        if len(frames) > len(state.frames):
            frames = (*frames[:-1], frames[-1]._replace(tolerated=_GUESSED))
        return State(frames, "may", guess), _MIXED._replace(meant=frames[-1].indent)
    frames, fault = _place(state, indent)
    if fault is EMPTY_BLOCK and opens == "no":
        opens = "may"  # it may be the block's first line, which lost its indentation
    return State(frames, opens, "" if opens == "no" else indent), fault


def _place(state: State, indent: str) -> tuple[tuple[Frame, ...], Fault | None]:
    frames, width = state.frames, len(indent)
    if not frames:
        return (Frame(-1, "", indent),), None
    if state.opens != "no":
        title = state.opener
        # The block of an uneven title ends where the block of an even one would.
        frame = Frame(min(max(len(title), len(frames[-1].indent)), width - 1), title[:1], indent)
        clash = _clash(frame, indent) if state.opens == "must" else None
        if clash and width <= len(title):
            return (*frames, frame._replace(title_width=len(title), indent=title * 2, tolerated=width)), clash
        if width > len(title) and (state.opens == "must" or width != len(frames[-1].indent)):
            return (*frames, frame._replace(title_mark="") if clash else frame), clash
    depth, fault = len(frames), EMPTY_BLOCK if state.opens == "must" else None
    while True:
        frame = frames[depth - 1]
        if clash := _clash(frame, indent):
            repeated = frame.tolerated == width
            return (*frames[: depth - 1], frame._replace(tolerated=width)), None if repeated else clash
        if width > frame.title_width:
            break
        depth -= 1
    if frame.tolerated == _GUESSED:
        frame = frame._replace(indent=indent)
    if width not in (len(frame.indent), frame.tolerated):
        fault = fault or _uneven(frame, indent, closed=depth < len(frames))
    return (
        *frames[: depth - 1],
        frame._replace(tolerated=-1 if width == len(frame.indent) else width),
    ), fault


def _clash(frame: Frame, indent: str) -> Fault | None:
    if not indent or frame.title_mark in ("", indent[0]):
        return None
    kind = "tabs" if frame.title_mark == "\t" else "spaces"
    message = f"This line is indented with {_count(indent)}, but the title of its block uses {kind}."
    meant = frame.indent if frame.indent.startswith(frame.title_mark) else None
    return Fault("mixed-indentation", f"{message} Use one kind.", meant)


def _uneven(frame: Frame, indent: str, closed: bool) -> Fault:
    if not frame.indent:
        message = "This line is indented, but stands in no block."
    elif not indent:
        message = f"This line is not indented, but the file's first line has {_count(frame.indent)}."
    else:
        message = f"This line is indented with {_count(indent)}, but its block uses {_count(frame.indent)}."
    if frame.indent[:1] not in ("", indent[:1]) and indent:
        return Fault("mixed-indentation", f"{message} Use one kind.", frame.indent)
    if len(indent) > len(frame.indent) and not closed:
        message += " Only a title, which ends with `:`, opens a deeper block."
    return Fault("uneven-indentation", message, frame.indent)


def _count(indent: str) -> str:
    return f"{len(indent)} {'tab' if indent[0] == chr(9) else 'space'}{'s' if len(indent) > 1 else ''}"

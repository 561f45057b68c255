"""Values of the wrong type: in an input, or as a whole line."""

from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Diagnostic, quoted
from fourfold_dialects.skripty.syntax.matcher import Attempt, Matcher, Reading
from fourfold_dialects.skripty.syntax.vocabulary.patterns import STATEMENT, TITLE, type_names

_MOST_TRIALS = 12
_Misfit = tuple[Attempt, Reading]


def misfits(matcher: Matcher) -> list[_Misfit]:
    """The readings that an input refused for their type alone, those that reach furthest first."""
    return sorted(_misfits(matcher), key=_reach, reverse=True)


def _reach(misfit: _Misfit) -> tuple[int, int]:
    (pattern, index, _), reading = misfit
    return reading.end + len(pattern.texts[index + 1]), reading.start


def _misfits(matcher: Matcher) -> Iterator[_Misfit]:
    code = matcher.code
    for attempt in matcher.attempts:
        pattern, index, position = attempt
        for reading in matcher.readings[position]:
            if reading.type not in pattern.accepted[index] and code.startswith(
                pattern.texts[index + 1], reading.end
            ):
                yield attempt, reading
    for position, readings in matcher.readings.items():
        for reading in readings:
            for pattern in matcher.vocabulary.by_second.at(code, reading.end):
                if reading.type not in pattern.accepted[0]:
                    yield (pattern, 0, position), reading


def sole_misfit(matcher: Matcher, goal: str) -> Diagnostic | None:
    """The one input that is in the way: the line matches once that input takes what it got."""
    for attempt, reading in misfits(matcher)[:_MOST_TRIALS]:
        pattern, index, _ = attempt
        whole = Matcher(matcher.vocabulary, matcher.code, (attempt, reading.type)).whole(goal)
        for parent in whole.walk() if whole else ():
            if parent.pattern is pattern and parent.inputs[index].type not in pattern.accepted[index]:
                return misfit_finding(matcher.code, attempt, parent.inputs[index])
    return None


def misfit_finding(code: str, attempt: Attempt, reading: Reading) -> Diagnostic:
    pattern, index, _ = attempt
    wanted = pattern.inputs[index]
    message = (
        f"Input `{{{wanted.number}}}` of {quoted(pattern.written.text, 60)} "
        f"takes {type_names(wanted.types)}, "
        f"but {quoted(code[reading.start : reading.end])} is {_kind(reading.type)}."
    )
    return Diagnostic(reading.start, reading.end, "type-mismatch", message)


def stray_value(matcher: Matcher, goal: str) -> Diagnostic | None:
    """A line that is all one value."""
    for reading in matcher.read():
        if reading.end == len(matcher.code):
            needed = (
                "A title must return `scope_entry`" if goal == TITLE else "A statement must return `void`"
            )
            message = f"{needed}, but {quoted(matcher.code)} is {_kind(reading.type)}."
            return Diagnostic(0, reading.end, "type-mismatch", f"{message} Use it as an input of one.")
    return None


def _kind(name: str) -> str:
    special = {STATEMENT: "a statement, of type `void`", TITLE: "a block's title, which is never an input"}
    return special.get(name, f"of type `{name}`")

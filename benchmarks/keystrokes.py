"""What the benchmarks type, and where. Each function leaves the buffer as it found it."""

import random
import re
from statistics import median, quantiles

from benchmarks.buffers import Buffer

_WORD = re.compile(r"[A-Za-z_]\w*")
_MEMBER = re.compile(r"(?<=\w\.)[A-Za-z_]\w*")
_COMMENT_LINE = re.compile(r"(?ms)^[ \t]*(?:/\*.*?\*/|(?://|#)[^\n]*)")
# A statement, typed key by key in an editor that closes nothing by itself. `⏎` starts an indented line.
STATEMENTS = {
    "s2": 'if(total > 1){⏎  print("total", [total, 1]);⏎}',
    "whcl": 'if {$total > 1} {⏎  echo "total" [array $total (1 + 2)]⏎}',
    "smile": 'if total > 1 then {⏎  [stdout.print "total" (total + 1)]⏎}',
    "skripty": 'if {total} is "many":⏎  print "total"',
}


def percentile_99(times: list[float]) -> float:
    return quantiles(times, n=100, method="inclusive")[-1]


def _in_code(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    return list(pattern.finditer(_COMMENT_LINE.sub(lambda comment: " " * len(comment[0]), text)))


def _sample(matches: list[re.Match[str]], count: int) -> list[re.Match[str]]:
    return random.Random(19).choices(matches, k=count)


def typing_spots(text: str, count: int) -> list[int]:
    """The ends of random words outside comments, all over the file: keywords, keys and parameters too."""
    return [word.end() for word in _sample(_in_code(_WORD, text), count)]


def letters(buffer: Buffer, text: str, count: int) -> list[float]:
    times = []
    for spot in typing_spots(text, count):
        times.append(buffer.edit(spot, spot, "q"))
        buffer.edit(spot, spot + 1, "")
    return times


def hovers(buffer: Buffer, text: str, count: int, on_first_line: bool = False) -> list[float]:
    """After a letter is typed and deleted: on that word, or on the name that the file declares first."""
    first_name, times = _in_code(_WORD, text)[1].start(), []
    for spot in typing_spots(text, count):
        buffer.edit(spot, spot, "q")
        buffer.edit(spot, spot + 1, "")
        times.append(buffer.hover(first_name if on_first_line else spot - 1))
    return times


def completions(buffer: Buffer, text: str, count: int) -> list[float]:
    """After a dot whose member was just deleted. A script without members gets a dot after a name."""
    if members := _in_code(_MEMBER, text):
        edits = [(member.start(), member[0], "") for member in _sample(members, count)]
    else:
        names = _in_code(re.compile(r"(?<=[ $])label(?=[]),])"), text)
        spots = [name.end() for name in _sample(names, count)] if names else typing_spots(text, count)
        edits = [(spot, "", "." if names else "q") for spot in spots]
    times = []
    for start, old, new in edits:
        buffer.edit(start, start + len(old), new)
        times.append(buffer.complete(start + len(new)))
        buffer.edit(start, start + len(new), old)
    return times


def _is_open(typed: str) -> bool:
    unpaired = any(typed.count(opener) > typed.count(closer) for opener, closer in ("()", "[]", "{}"))
    return unpaired or typed.count('"') % 2 == 1


def open_keys(buffer: Buffer, text: str, dialect: str, count: int) -> list[float]:
    """For each key of a new statement that leaves a bracket or quote open, its median over some places.

    The first such key in the file stands before them by itself, since it may cost more than any later one.
    """
    runs = []
    for line in _sample(list(re.finditer(r"(?m)^( +)(?:const limit|set \{limit\}).*", text)), count):
        typed, times = "", []
        for key in "⏎" + STATEMENTS[dialect]:
            at, inserted = line.end() + len(typed), key.replace("⏎", "\n" + line[1])
            seconds = buffer.edit(at, at, inserted)
            typed += inserted
            if _is_open(typed):
                times.append(seconds)
        buffer.edit(line.end(), line.end() + len(typed), "")
        runs.append(times)
    return [runs[0][0], *(median(times) for times in zip(*runs, strict=True))]

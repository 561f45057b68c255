"""Which lines mention each variable. All of a script's variables share one scope."""

from collections.abc import Iterator, Sequence

from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.syntax.lines import Line, Mention

_MAX_COMPARISONS = 2_000  # of unset names with set ones, for "did you mean"


class Variables:
    def __init__(self) -> None:
        self.lines: dict[str, set[Line]] = {}
        self._setters: dict[str, set[Line]] = {}  # the lines that set a name, or fail and so might
        self.unset: set[str] = set()
        self._first_sets: dict[str, tuple[Line, int] | None] = {}  # a line, and a position in its code
        self._spellings: dict[str, str | None] = {}

    def add(self, line: Line, mentions: Sequence[Mention]) -> None:
        for _, name, role in mentions:
            self.lines.setdefault(name, set()).add(line)
            if role != "reads":
                if name not in self._setters:
                    self._setters[name] = set()
                    self._spellings.clear()
                self._setters[name].add(line)
                self.unset.discard(name)
                if name in self._first_sets and not (
                    (first := self._first_sets[name]) and first[0].start < line.start
                ):
                    del self._first_sets[name]
            elif name not in self._setters:
                self.unset.add(name)

    def remove(self, line: Line, mentions: Sequence[Mention]) -> None:
        for _, name, _ in mentions:
            if _discard(self._setters, name, line):
                self._spellings.clear()
                self.unset.add(name)
            _discard(self.lines, name, line)
            first = self._first_sets.get(name)
            if first is None or first[0] is line:
                self._first_sets.pop(name, None)
            if name not in self.lines:
                self.unset.discard(name)

    def mentions(self, name: str) -> list[tuple[int, Mention]]:
        """Each mention, with the offset of its `{`, in order."""
        return sorted(_mentions(self.lines.get(name, set()), name))

    def sets(self, name: str) -> list[int]:
        """The offset of the `{` of each mention that sets a name, in order."""
        mentions = _mentions(self._setters.get(name, set()), name)
        return sorted(offset for offset, mention in mentions if mention.role == "sets")

    def first_set(self, name: str) -> int | None:
        """The offset of the `{` of the first mention that sets a name."""
        if name not in self.lines:
            return None
        if name not in self._first_sets:
            found = (
                (line, mention.start)
                for line in self._setters.get(name, ())
                for mention in (line.sentence.mentions if line.sentence else ())
                if mention.name == name and mention.role == "sets"
            )
            self._first_sets[name] = min(found, key=lambda one: one[0].start, default=None)
        first = self._first_sets[name]
        return first and first[0].code_start + first[1]

    def nearest_set(self, name: str, external_names: frozenset[str]) -> str | None:
        """The name that is set, and that an unset one most likely misspells."""
        if len(self.unset) * len(self._setters) > _MAX_COMPARISONS:
            return None
        if name not in self._spellings:
            self._spellings[name] = nearest(name, [*self._setters, *external_names])
        return self._spellings[name]


def braced(name: str) -> str:
    return f"{{{name}}}"


def _mentions(lines: set[Line], name: str) -> Iterator[tuple[int, Mention]]:
    for line in lines:
        for mention in line.sentence.mentions if line.sentence else ():
            if mention.name == name:
                yield line.code_start + mention.start, mention


def _discard(table: dict[str, set[Line]], name: str, line: Line) -> bool:
    """Whether the name has just lost its last line."""
    if name not in table:
        return False
    table[name].discard(line)
    if table[name]:
        return False
    del table[name]
    return True

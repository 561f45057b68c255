"""Changes a script token by token, so that most results get past the lexer and many past the parser."""

import re
from collections import defaultdict
from collections.abc import Iterable
from random import Random

from fourfold_dialects.core.brackets import CLOSER_OF

_TOKEN = re.compile(
    r"""(?P<name>[^\W\d]\w*) | (?P<number>\d[\w.]*) | (?P<string>"[^"\n]*"|'[^'\n]*') | (?P<space>\s+)
    | (?P<bracket>[][(){}]) | (?P<operator>[-+*/%&|^<>=!?:~]+) | (?P<other>.)""",
    re.VERBOSE | re.DOTALL,
)
_VALUES = ("name", "number", "string")


def tokens_of(text: str) -> list[str]:
    return [token[0] for token in _TOKEN.finditer(text)]


def _kind(token: str) -> str:
    match = _TOKEN.match(token)
    return match.lastgroup or "" if match else ""


def _group_end(tokens: list[str], first: int) -> int:
    """The index after a token, or after its closer if it opens a group."""
    depth = 0
    for index in range(first, len(tokens)):
        depth += (tokens[index] in CLOSER_OF) - (tokens[index] in CLOSER_OF.values())
        if depth <= 0:
            return index + 1
    return first + 1


class Mutator:
    """Its words, groups and lines come from some sample scripts."""

    def __init__(self, samples: Iterable[str]) -> None:
        words: dict[str, set[str]] = defaultdict(set)
        groups, lines, members = {"()"}, {"\n"}, {"x"}
        for text in samples:
            tokens = tokens_of(text)
            lines.update(line + "\n" for line in text.splitlines() if len(line) < 100)
            members.update(re.findall(r"(?<=\.)[^\W\d]\w*", text))
            for index, token in enumerate(tokens):
                words[_kind(token)].add(token)
                if token in CLOSER_OF and (end := _group_end(tokens, index)) - index < 40:
                    groups.add("".join(tokens[index:end]))
        self._words = {kind: sorted(found) for kind, found in words.items()}
        self._groups, self._lines, self._members = sorted(groups), sorted(lines), sorted(members)

    def mutated(self, text: str, chance: Random) -> str:
        tokens = tokens_of(text) or [" "]
        at = chance.choice([index for index, token in enumerate(tokens) if not token.isspace()] or [0])
        change = chance.choice(
            (
                self._same_kind,
                self._own_name,
                self._own_name,
                self._other_value,
                self._add_suffix,
                self._add_line,
                self._add_line,
                self._delete,
                self._copy,
                self._add_token,
            )
        )
        change(tokens, at, chance)
        return "".join(tokens)

    def _word(self, kind: str, chance: Random) -> str:
        return chance.choice(self._words.get(kind) or ["x"])

    def _name_in(self, tokens: list[str], chance: Random) -> str:
        return chance.choice([token for token in tokens if token.isidentifier()] or ["x"])

    def _same_kind(self, tokens: list[str], at: int, chance: Random) -> None:
        tokens[at] = self._word(_kind(tokens[at]), chance)

    def _own_name(self, tokens: list[str], at: int, chance: Random) -> None:
        """Names that the script has already are what makes values flow."""
        places = [index for index, token in enumerate(tokens) if _kind(token) in _VALUES]
        tokens[chance.choice(places or [at])] = self._name_in(tokens, chance)

    def _other_value(self, tokens: list[str], at: int, chance: Random) -> None:
        value = chance.choice((chance.choice(self._groups), self._word(chance.choice(_VALUES), chance)))
        tokens[at : _group_end(tokens, at)] = [value]

    def _add_suffix(self, tokens: list[str], at: int, chance: Random) -> None:
        member = chance.choice((chance.choice(self._members), self._name_in(tokens, chance)))
        operation = f" {self._word('operator', chance)} {self._name_in(tokens, chance)}"
        tokens[at] += chance.choice((f".{member}", f".{member}", chance.choice(self._groups), operation))

    def _add_line(self, tokens: list[str], at: int, chance: Random) -> None:
        """A sample's line, with one of its names changed to one of the script's."""
        line = tokens_of(chance.choice(self._lines))
        old, new = self._name_in(line, chance), self._name_in(tokens, chance)
        starts = [0, *(index + 1 for index, token in enumerate(tokens) if "\n" in token)]
        tokens.insert(chance.choice(starts), "".join(new if token == old else token for token in line))

    def _delete(self, tokens: list[str], at: int, chance: Random) -> None:
        del tokens[at : chance.choice((at + 1, _group_end(tokens, at), at + chance.randint(2, 12)))]

    def _copy(self, tokens: list[str], at: int, chance: Random) -> None:
        to = chance.randrange(len(tokens) + 1)
        tokens[to:to] = tokens[at : _group_end(tokens, at)]

    def _add_token(self, tokens: list[str], at: int, chance: Random) -> None:
        tokens.insert(at, self._word(chance.choice(list(self._words) or [""]), chance))

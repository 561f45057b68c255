"""What the literal parsers of a host accept.

A `LiteralParser` is arbitrary Java. The reader of the host works out what it returns for the text at hand.
Where the reader cannot follow it, all that is known is the type of the literal, and it may end anywhere.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from fourfold_dialects.core.host_program import HostList, HostObject, HostProgram, HostResult, options_of
from fourfold_dialects.skripty.semantics.host import api
from fourfold_dialects.skripty.semantics.host.diagnostics import file_name
from fourfold_dialects.skripty.semantics.host.types import Types
from fourfold_dialects.skripty.syntax.vocabulary.patterns import (
    ANY,
    UNKNOWN_END,
    LiteralKind,
    LiteralMatch,
    at,
)
from fourfold_dialects.skripty.syntax.vocabulary.simpleskript import SIMPLESKRIPT_LITERAL_PARSERS

_MAX_REMEMBERED = 20_000
_MAX_WORDS = 3
_ONES, _NINES = (str.maketrans("0123456789", digit * 10) for digit in "19")
_WORD = re.compile(r'(?:"[^"]*"|\{[^}]*\}|[^ ]*).?', re.DOTALL)
# A quoted text or a variable that holds nothing which a parser might treat in a way of its own.
_PLAIN_QUOTED = re.compile(r'"[^"\\]*+"(?!")|\{[^{}\\]*+\}')
_QUOTED_SAMPLES = {'"': '"ab"', "{": "{ab}"}
_SAMPLES = ("ab cd", "12 cd", '"ab" cd', "{ab} cd")

_Matches = tuple[LiteralMatch, ...]


class _HostParser:
    """Each answer is kept under as little text as decides it: a character, some words, or the whole rest."""

    def __init__(self, program: HostProgram, parser: HostObject, types: Types) -> None:
        self._program = program
        self._parser = parser
        self._types = types
        self._known: dict[tuple[str, str, bool], tuple[_Matches, bool]] = {}
        self._never: set[str] = set()  # pairs of characters whose second starts no literal
        results = self._results([HostResult(), HostResult(), HostResult()])
        found = {name for result in results if result is not None for name in self._types_of(result)}
        self.types = tuple(sorted(found - {ANY} or found))
        # The types of the literals that end at their closer, as Skripty's own text and variables do.
        self._quoted = {
            opener: [name for name, _ in matches]
            for opener, sample in _QUOTED_SAMPLES.items()
            if (matches := self._outcome(" ", f"{sample} {sample}", True)[0])
            and all(length == len(sample) for _, length in matches)
        }

    def _results(self, arguments: Sequence[object]) -> tuple[object, ...]:
        return options_of(self._program.call(self._parser, "parse", arguments))

    def _types_of(self, result: object) -> list[str]:
        made = api.made(result, "Result")
        names: list[str] = []
        for node in api.flattened(made.arguments[:1] if made else [result]):
            literal = api.made(node, "Literal")
            names += self._types.names_of(literal.arguments[0]) if literal and literal.arguments else [ANY]
        return names

    def match(self, code: str, position: int, spend: Callable[[int], None]) -> Sequence[LiteralMatch]:
        if position >= len(code) or code[position - 1 : position + 1] in self._never:
            return ()
        if (types := self._quoted.get(code[position])) and (quoted := _PLAIN_QUOTED.match(code, position)):
            return [LiteralMatch(name, quoted.end()) for name in types]
        before = code[position - 1 : position]
        matches, is_final = self._outcome(before, code[position], False)
        if is_final and not matches and before:
            self._never.add(before + code[position])
        end = position
        for _ in range(_MAX_WORDS):
            if not is_final and (word := _WORD.match(code, end)):
                end = word.end()
                spend(end - position)
                matches, is_final = self._outcome(before, code[position:end], end == len(code))
        if not is_final:
            spend(len(code) - position)
            matches, _ = self._outcome(before, code[position:], True)
        return [
            LiteralMatch(name, size if size == UNKNOWN_END else position + size) for name, size in matches
        ]

    def estimate(self, code: str, position: int, spend: Callable[[int], None]) -> Sequence[LiteralMatch]:
        """Like `match`, but numbers of the same length share an answer if the parser treats them alike."""
        ones, nines = _with_digits_alike(code)
        found = self.match(ones, position, spend)
        return (
            found
            if ones == nines or found == self.match(nines, position, spend)
            else self.match(code, position, spend)
        )

    def _outcome(self, before: str, text: str, is_whole: bool) -> tuple[_Matches, bool]:
        """The literals that start a text, each with its length, and whether more text could change that."""
        key = before, text, is_whole
        if key not in self._known:
            if len(self._known) > _MAX_REMEMBERED:
                self._known.clear()
            start = len(_encoded(before))
            data = _encoded(before + text)
            array = HostList(list(memoryview(data).cast("b")))
            array.is_open = not is_whole
            results = self._results([HostResult(), array, start])
            matches = tuple(
                dict.fromkeys(one for result in results for one in self._matches(result, data, start))
            )
            is_sure = all(size != UNKNOWN_END for _, size in matches) and not (matches and None in results)
            self._known[key] = matches, is_whole or is_sure
        return self._known[key]

    def _matches(self, result: object, data: bytes, start: int) -> Iterator[LiteralMatch]:
        if result is None:
            return
        made = api.made(result, "Result")
        names = self._types_of(result)
        for end in options_of(made.arguments[1]) if made and len(made.arguments) == 2 else [None]:
            is_known = isinstance(end, int) and start <= end <= len(data)
            size = (
                len(data[start:end].decode("utf-8", "replace"))
                if is_known and isinstance(end, int)
                else UNKNOWN_END
            )
            if size:
                yield from (LiteralMatch(name, size) for name in names)

    def is_followed(self) -> bool:
        return all(size != UNKNOWN_END for text in _SAMPLES for _, size in self._outcome(" ", text, True)[0])


@lru_cache(maxsize=1)
def _with_digits_alike(code: str) -> tuple[str, str]:
    return code.translate(_ONES), code.translate(_NINES)


def _encoded(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def read_literals(program: HostProgram, types: Types) -> Iterator[LiteralKind]:
    parsers = [call for call in program.calls if api.made(call, api.PARSER) and call.arguments]
    given = {id(one): (one, call) for call in parsers for one in api.flattened(call.arguments[:1])}.values()
    known = [one for one, _ in given if isinstance(one, HostObject)]
    unknown = [(one, call) for one, call in given if isinstance(one, HostResult)]
    unknown = [(one, call) for one, call in unknown if one.owner not in SIMPLESKRIPT_LITERAL_PARSERS]
    # Where it is not seen which parsers the host uses, all that it has count.
    others = (
        [one for one in program.callbacks if one not in known and _is_parser(one)]
        if unknown or not parsers
        else []
    )
    docs = {found.place: found.doc for found in program.classes}
    for parser in dict.fromkeys((*known, *others)):
        reader = _HostParser(program, parser, types)
        named = parser.host_class if parser.host_class and parser.host_class.name else None
        place = named.place if named else parser.place
        source = named.name if named else file_name(place)
        doc = (docs.get(place) or named.doc) if named else ""
        yield LiteralKind(
            reader.types, reader.match, doc, at(place), source, reader.is_followed(), reader.estimate
        )
    for value, call in unknown:
        if api.is_foreign(value) or not (others or call.in_unused_helper):
            yield LiteralKind(
                (ANY,),
                _anything,
                "",
                at(value.place or call.place),
                value.owner or file_name(call.place),
                False,
            )


def _is_parser(callback: HostObject) -> bool:
    return callback.host_class is None or api.LITERAL_PARSER in callback.supertypes


def _anything(code: str, position: int, spend: Callable[[int], None]) -> Sequence[LiteralMatch]:
    return [LiteralMatch(ANY, UNKNOWN_END)] if position < len(code) else []

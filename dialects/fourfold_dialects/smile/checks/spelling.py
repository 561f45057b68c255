"""What an unknown word was probably meant to be."""

from collections.abc import Collection, Iterable, Sequence

from fourfold_dialects.core.diagnostics import Edit, Fix
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.core.text import Text
from fourfold_dialects.smile.semantics.ir.nodes import UnitFlow
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.syntax.scopes import BUILTIN, GLOBAL, Scope

# Spelling is looked up anew at each keystroke, so only for this many names.
MAX_SUGGESTIONS = 50
STDIO_NAMES = ("print", "print-line", "stdin", "stdout", "stderr", "File", "Dir", "Path")
STDIO_ADVICE = 'It comes with `#include "stdio"`.'
# Among this many names, it is quicker to try each typo of a word than each name.
MIN_MANY_NAMES = 600
_LETTERS = "abcdefghijklmnopqrstuvwxyz0123456789-_?"


def include_stdio(text: Text) -> Fix:
    line = 1 if text.value.startswith("#!") and text.line_count > 1 else 0
    line_break = text.value[text.line_end(0) : text.line_start(1)] or "\n"
    start = text.line_start(line)
    return Fix('Include "stdio"', (Edit(start, start, f'#include "stdio"{line_break}'),))


def names_near(scope: Scope, word: str) -> list[str]:
    """The names of a scope and those around it that could be what a word misspells."""
    found = []
    for each in scope.chain():
        names = words_near(word, each.names)
        found += [name for name in names if abs(len(name) - len(word)) <= 2]
    return found


def words_near(word: str, words: Collection[str]) -> Iterable[str]:
    """Of many words, only those that one typo would turn into this one."""
    return words if len(words) < MIN_MANY_NAMES else [each for each in _variants(word) if each in words]


def nearest_name(word: str, names: Sequence[str]) -> str | None:
    """Like `nearest`, but it keeps the case of the first letter unless that is all that is wrong."""
    similar = nearest(word, names)
    if similar is None or similar.lower() == word.lower() or similar[0].isupper() == word[0].isupper():
        return similar
    return nearest(word, (name for name in names if name[0].isupper() == word[0].isupper())) or similar


def nearest_member(word: str, names: Sequence[str]) -> str | None:
    """A typo rarely hits the first letter, so `pase` is `parse` and not `base`."""
    return nearest(word, (name for name in names if name[0] == word[0])) or nearest(word, names)


def similar_name(model: SemanticModel, unit: UnitFlow, word: str, offset: int) -> str | None:
    """The variable at an offset that a word most likely misspells."""
    statement = unit.statement
    spans = ((statement.span(start, end), bound) for start, end, bound in unit.scopes)
    own = [name for span, bound in spans if span.start <= offset < span.end for name in bound]
    supplied = [name for name, declaration in model.outside.items() if declaration.kind in (BUILTIN, GLOBAL)]
    return nearest_name(word, (*own, *names_near(statement.parent.scope, word), *supplied))


def _variants(word: str) -> Iterable[str]:
    """The words that one typo would turn into this one."""
    yield from (word.lower(), word.capitalize())
    for index in range(min(len(word), 40) + 1):
        head, tail = word[:index], word[index:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        yield from [head + letter + rest for letter in _LETTERS for rest in (tail, tail[1:])]

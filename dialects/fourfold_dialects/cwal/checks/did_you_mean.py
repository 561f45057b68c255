"""The name that an unknown one most likely misspells."""

from collections.abc import Collection

from fourfold_dialects.core.diagnostics import Diagnostic, Edit, Fix, quoted
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.cwal.semantics.flow.near_names import is_typing_error
from fourfold_dialects.cwal.semantics.frames import scopes_in_sight
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Use

# Above this many names in a scope, it is quicker to try each near spelling than each name.
_MAX_SCANNED_NAMES = 300
_MAX_NAME_LENGTH = 40
_MAX_SHORT_WORD = 5
_DIGITS = "0123456789"
_LETTERS = f"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ{_DIGITS}_-"
_MAX_FAILURES = 1000  # past this many in a file, crowded scopes are not searched


class TypoSuggester:
    def __init__(self, model: SemanticModel) -> None:
        self._model = model
        self._nearest: dict[tuple[object, str], str | None] = {}

    def spelling(self, use: Use) -> str | None:
        """The nearest spelling in the innermost scope that has one."""
        model, index = self._model, self._model.program.index
        for scope in scopes_in_sight(use.scope):
            if (found := self._nearest_in(scope, use.name, scope.names)) and found in index.declarations:
                return found
        for key, table in enumerate((index.globals, model.external.names, model.keywords())):
            if found := self._nearest_in(key, use.name, table):
                return found
        return None

    def _nearest_in(self, key: object, name: str, table: Collection[str]) -> str | None:
        if (key, name) not in self._nearest:
            is_worth_it = len(table) <= _MAX_SCANNED_NAMES or len(self._model.file.failing) <= _MAX_FAILURES
            self._nearest[key, name] = nearest(name, _candidates(name, table)) if is_worth_it else None
        return self._nearest[key, name]


def is_likely_typo(name: str, spelling: str | None) -> bool:
    """Whether two names are too alike for both to be meant, unlike `row` and `rows`, or `x1` and `x2`."""
    return (
        spelling is not None
        and len(name) > 2
        and name.rstrip(f"s{_DIGITS}") != spelling.rstrip(f"s{_DIGITS}")
    )


def has_same_words(name: str, spelling: str) -> bool:
    """Whether two names differ only in how they join their words, as `isOpen` and `is-open` do."""
    return len({each.lower().replace("-", "").replace("_", "") for each in (name, spelling)}) == 1


def is_no_word(name: str, spelling: str) -> bool:
    """A typing error that can hardly be a word of its own, as `start` is beside `stat`."""
    is_doubled = any(
        name[:at] + name[at + 1 :] == spelling for at in range(1, len(name)) if name[at] == name[at - 1]
    )
    is_long = max(len(name), len(spelling)) > _MAX_SHORT_WORD
    return is_typing_error(name, spelling) and (is_long or is_doubled or len(name) == len(spelling))


def mistyped(name: str, table: Collection[str]) -> str | None:
    """The word of a table for which a name is a typing error."""
    near = set[str]()
    for cut in range(len(name) if len(name) <= _MAX_NAME_LENGTH else 0):
        head, tail = name[:cut], name[cut:]
        near |= {head + tail[1:], head + tail[1::-1] + tail[2:]}
        if len(table) > _MAX_SCANNED_NAMES:
            near.update([head + letter + tail for letter in _LETTERS])
    if len(table) <= _MAX_SCANNED_NAMES:
        near.update([word for word in table if len(word) == len(name) + 1 and word[0] == name[0]])
    return min(
        (word for word in near if word in table and word != name and is_typing_error(name, word)),
        default=None,
    )


def nearest_of(name: str, table: Collection[str]) -> str | None:
    """The nearest spelling. Of several that are as near, one that a typing error explains."""
    return mistyped(name, table) or nearest(name, _candidates(name, table))


def with_spelling(diagnostic: Diagnostic, spelling: str | None) -> Diagnostic:
    if spelling is None:
        return diagnostic
    fix = Fix(f"Change to {quoted(spelling)}", (Edit(diagnostic.start, diagnostic.end, spelling),))
    message = f"{diagnostic.message} Did you mean {quoted(spelling)}?"
    return diagnostic._replace(message=message, fixes=(fix, *diagnostic.fixes))


def _candidates(name: str, table: Collection[str]) -> Collection[str]:
    if len(table) <= _MAX_SCANNED_NAMES:
        return table
    near = set()
    for cut in range(len(name) + 1 if len(name) <= _MAX_NAME_LENGTH else 0):
        head, tail = name[:cut], name[cut:]
        near |= {head + tail[1:], head + tail[1::-1] + tail[2:]}
        near.update([head + letter + rest for letter in _LETTERS for rest in (tail, tail[1:])])
    return [candidate for candidate in near if candidate in table]

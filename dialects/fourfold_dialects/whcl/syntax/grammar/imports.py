"""The files that `whcl.Script -f` and `whcl.require` load, where their names are constant."""

from collections.abc import Sequence

from fourfold_dialects.cwal.syntax.ir import Import
from fourfold_dialects.whcl.syntax.tokens import (
    BRACKETS,
    PARENS,
    Word,
    constant_text,
    path_of,
    text_span,
)


def script_file(arguments: Sequence[Word], source: str) -> Import | None:
    """The file in the arguments of `new`, if they are `whcl.Script -f path`."""
    if len(arguments) < 3 or arguments[1].text != "-f" or path_of(arguments[0], source) != ["whcl", "Script"]:
        return None
    word, is_beside = arguments[-1], False
    if word.kind is BRACKETS and not word.keys and _joins_script_folder(word.inner, source):
        word, is_beside = word.inner[-1], True
    path = constant_text(word, source)
    if not path or (is_beside and path[0] != "/"):
        return None
    return Import(*_span(word), (path[1:] if is_beside else path,), direct=False)


def _joins_script_folder(words: Sequence[Word], source: str) -> bool:
    """Whether a command is `concat __FILEDIR path`, or the same with the string's method."""
    parts = [name for word in words[:-1] for name in path_of(word, source) or [word.text]]
    return sorted(parts) == ["__FILEDIR", "concat"]


def modules(word: Word, source: str) -> list[Import | None]:
    """The files that the first argument of `whcl.require` names, in order; None for one that is unknown."""
    names: Sequence[Word] = [word]
    if word.kind is BRACKETS and not word.keys and word.inner and word.inner[0].text == "array":
        names = word.inner[1:]
        names = names[0].inner if len(names) == 1 and names[0].kind is PARENS else names
    return [_module(name, source) for name in names]


def _module(word: Word, source: str) -> Import | None:
    """A name is `plugin!module?options`. Only two plugins run what they load."""
    plugin, _, name = (constant_text(word, source) or "").partition("?")[0].rpartition("!")
    if not name or plugin not in ("", "default", "nocache"):
        return None
    return Import(*_span(word), (f"{name}.whcl", name), direct=False, optional=True)


def _span(word: Word) -> tuple[int, int]:
    return text_span(word) if word.end - word.start > 1 else (word.start, word.end)

"""Small changes that might make a failing line match."""

import re
from collections.abc import Iterator

from fourfold_dialects.core.diagnostics import Edit
from fourfold_dialects.core.spelling import nearest
from fourfold_dialects.skripty.checks.furthest_failure import MAX_NAMED, Failure, some_of
from fourfold_dialects.skripty.syntax.lexer import BLANKS, LITERAL, comment_start
from fourfold_dialects.skripty.syntax.lines import Sentence
from fourfold_dialects.skripty.syntax.vocabulary.index import Vocabulary
from fourfold_dialects.skripty.syntax.vocabulary.patterns import TEXT
from fourfold_dialects.skripty.syntax.vocabulary.radix import shared_length

_WORD = rf'{LITERAL.pattern}|[^\s"{{]+|\S'
_CURLY_TEXT = rf'{LITERAL.pattern}|([“”„][^“”"]*[“”"]|‘[^‘’]*’)'
_SPACES = rf"{LITERAL.pattern}|([\s\u200b\ufeff]+)"


def word_at(code: str, position: int) -> str:
    word = re.compile(_WORD).match(code, position)
    return word[0] if word else ""


def difference(code: str, changed: str) -> Edit:
    """The one edit that turns `code` into `changed`."""
    start = shared_length(code, changed)
    tail = shared_length(code[start:][::-1], changed[start:][::-1])
    return Edit(start, len(code) - tail, changed[start : len(changed) - tail])


def applied(code: str, edit: Edit) -> str:
    return code[: edit.start] + edit.text + code[edit.end :]


def mends(vocabulary: Vocabulary, code: str, edit: Edit) -> bool:
    """Whether a line's code, with its colon if it has one, matches after an edit or becomes a comment."""
    changed = applied(code, edit)
    changed = changed[: comment_start(changed)].rstrip(BLANKS)
    return not changed or Sentence(vocabulary, changed).verdict == "matched"


def retyped(code: str) -> Iterator[str]:
    """The code with plain quotes and single spaces, and then with a space around each literal too."""
    plain = re.sub(_CURLY_TEXT, lambda match: f'"{match[0][1:-1]}"' if match[1] else match[0], code)
    plain = re.sub(_SPACES, lambda match: " " if match[1] else match[0], plain).strip(" ")
    yield plain
    yield " ".join(re.compile(_WORD).findall(plain))


def respelled(code: str, failure: Failure) -> Edit | None:
    """The word where the parse failed, as the wanted word that is spelled most like it."""
    word = word_at(code, failure.position)
    close = nearest(
        word, (one for texts_here in failure.texts + failure.starts for one in texts_here.words_like(word))
    )
    return Edit(failure.position, failure.position + len(word), close) if close else None


def guesses(code: str, failure: Failure, is_title: bool) -> Iterator[Edit]:
    """Changes that are worth naming only if the whole line then matches."""
    start, rest = failure.position, code[failure.position :]
    end = start + len(word_at(code, start))
    if not rest:
        return
    if failure.may_end and rest in (".", ";", ",", "!"):
        yield Edit(len(code[:start].rstrip()), len(code), "")
    for text in some_of(failure.texts):
        yield Edit(start, start, text)
    # Any other statement would match as well as the one that was meant, but titles and joining words are few.
    texts = some_of(failure.starts if is_title and not start else failure.texts)
    if len(texts) <= MAX_NAMED and not LITERAL.match(rest) and end < len(code):
        yield from (Edit(start, end, text.split()[0]) for text in texts)
    if any(TEXT in slot.accepted for slot in failure.values):
        if quoted := re.match(r"'([^'\"]*)'", rest):
            yield Edit(start, start + quoted.end(), f'"{quoted[1]}"')
        elif rest[0].isalpha() and not any(mark in rest for mark in '"{'):
            yield Edit(start, len(code), f'"{rest}"')
    if start and rest[0].isalpha() and failure.values:
        yield Edit(start, end, f"{{{code[start:end]}}}")

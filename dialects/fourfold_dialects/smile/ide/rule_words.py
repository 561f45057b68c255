"""The names that belong to syntax rules: a pattern's words, the classes, and the loanwords."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from fourfold_dialects.core.diagnostics import Place
from fourfold_dialects.core.facts import Name, Role
from fourfold_dialects.smile.semantics.model import SemanticModel
from fourfold_dialects.smile.semantics.statement_view import StatementView
from fourfold_dialects.smile.syntax.rule_table import BUILT_IN, Slot, SyntaxRule
from fourfold_dialects.smile.syntax.scopes import KEYWORD, OUTSIDE
from fourfold_dialects.smile.syntax.tokens import LOANWORD, NAMES, Token

_KEYWORD, CLASS, _LOANWORD = "keyword", "class", "loanword"


class RuleWord(NamedTuple):
    """Two with one spelling and one `key` are the same word. A `keyword` is the same as any of a pattern."""

    name: Name
    key: Hashable


def word_at(view: StatementView, token: Token) -> RuleWord | None:
    mark, text = view.mark_of(token), token.text

    def word(key: Hashable, role: Role, spelling: str = text, start: int = token.start) -> RuleWord:
        return RuleWord(Name(spelling, Place(view.model.path, start, start + len(spelling)), role), key)

    if token.kind == LOANWORD:
        return word(_LOANWORD, "read", text[1:], token.start + 1) if view.use_with(token) else None
    if mark is None or token.kind not in NAMES or token.end - token.start != len(text):
        return None
    if mark.role == "class" and text.removesuffix("?") not in BUILT_IN:
        is_head = view.source[max(token.start - 80, 0) : token.start].rstrip().endswith("#syntax")
        return word(CLASS, "declaration" if is_head else "read", text.removesuffix("?"))
    if mark.role == "declaration" and mark.declaration and mark.declaration.kind == KEYWORD:
        return word(_KEYWORD, "declaration") if mark.declaration.scope is not OUTSIDE else None
    if mark.role != "terminal":
        return None
    if use := view.use_with(token):
        earlier = sum(1 for other in use.words if other.text == text and other.start < token.start)
        return word(_path_to(use.rule, text, earlier), "read")
    for rule, head, _ in view.trace.rules:
        if head.start <= token.start < head.end:
            before = (step.token for step in view.touching(head.start, token.start - 1))
            marks = (view.mark_of(other) for other in before if other.text == text)
            earlier = sum(1 for other in marks if other and other.role == "terminal")
            return word(_LOANWORD if rule.regex else _path_to(rule, text, earlier), "declaration")
    return None


def _path_to(rule: SyntaxRule, word: str, earlier: int) -> Hashable:
    """The pattern up to a word that it has `earlier` times before. Rules that start alike share the word."""
    indexes = [index for index, item in enumerate(rule.pattern) if item == word]
    items = rule.pattern[: indexes[earlier]] if earlier < len(indexes) else rule.pattern
    return rule.name, *((item.kind,) if isinstance(item, Slot) else item for item in items)


def tokens_spelt(model: SemanticModel, text: str) -> Iterator[tuple[StatementView, Token]]:
    """In all files of the program, with a `#` before or a `?` after too."""
    for path in sorted(model.program.files):
        other = model.files.models[path]
        if text in other.text.value:
            view, spellings = other.view(), (text, f"#{text}", f"{text}?")
            yield from ((view, step.token) for step in view.steps if step.token.text in spellings)


def same_words(model: SemanticModel, member: Name) -> list[RuleWord]:
    answers, text = model.program.answers, member.text
    if (RuleWord, text) not in answers:
        spelt = (word_at(view, token) for view, token in tokens_spelt(model, text))
        answers[RuleWord, text] = {word.name.place: word for word in spelt if word and word.name.text == text}
    words: dict[Place, RuleWord] = answers[RuleWord, text]
    if member.place not in words:
        return []
    key = words[member.place].key
    if key not in (CLASS, _LOANWORD) and any(word.key == _KEYWORD for word in words.values()):
        return [word for word in words.values() if word.key not in (CLASS, _LOANWORD)]
    return [word for word in words.values() if word.key == key]


def references(model: SemanticModel, member: Name) -> list[Name]:
    return [word.name for word in same_words(model, member)]

"""Token classes, folding regions, and the spans that a selection grows through."""

from collections.abc import Iterator

from fourfold_dialects.core.brackets import CLOSER_OF
from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Region, Token, TokenClass
from fourfold_dialects.cwal.ide.semantic_tokens import name_tokens
from fourfold_dialects.cwal.semantics.frames import place_of
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.semantics.values import UNKNOWN
from fourfold_dialects.cwal.syntax import ir
from fourfold_dialects.cwal.syntax.ir import Member
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax import tokens as kinds
from fourfold_dialects.whcl.syntax.bracket_scan import skeleton
from fourfold_dialects.whcl.syntax.command_table import CALLEE, KEY, KEYWORD, SUBCOMMAND, WordRole
from fourfold_dialects.whcl.syntax.precedence import operations
from fourfold_dialects.whcl.syntax.statement_view import StatementView, is_string_block
from fourfold_dialects.whcl.syntax.tokens import TokenKind, Word

_ROLES: dict[WordRole | None, TokenClass] = {KEYWORD: "keyword", SUBCOMMAND: "macro", KEY: "property"}
_PLAIN = kinds.GROUPS | kinds.SEPARATORS
_CLASSES: dict[TokenKind, TokenClass] = {
    # A bare word that is nothing else is a string, as is the name of a builtin among the arguments.
    **dict.fromkeys((kinds.NAME, kinds.BUILTIN, kinds.STRING, kinds.HEREDOC), "string"),
    kinds.VARIABLE: "variable",
    kinds.NUMBER: "number",
    kinds.FLAG: "label",
    kinds.OPERATOR: "operator",
}


def tokens(model: SemanticModel, start: int, end: int) -> list[Token]:
    names, found = name_tokens(model, start - 1, end + 1), list[Token]()
    methods = _methods(model, max(start - 1, 0), end + 1)
    for view in reader(model).read_span(max(start - 1, 0), end):
        found += _words(view, names, methods)
        found += [Token(*span, "comment") for span in view.comments_in_code()]
    return sorted([token for token in found if token.start <= end and start <= token.end])


def _words(view: StatementView, names: dict[int, Token], methods: set[int]) -> Iterator[Token]:
    members: dict[Word, TokenClass] = {}
    for word in view.walk():
        kind = word.kind
        if word.keys or kind is kinds.WITH:
            members.update(_keys(word))
        if kind in _PLAIN:
            if kind is kinds.BRACES and is_string_block(word):
                yield Token(word.start, word.end, "string")
        elif kind is kinds.EXPANSION or kind is kinds.AT:
            yield Token(word.start, word.start + 1, "operator")
        elif kind is kinds.NAME and word.start in names:
            yield names[word.start]
        elif kind is kinds.VARIABLE and (name := names.get(word.start + 1)):
            yield Token(word.start, name.end, name.kind, name.modifiers)
        elif kind is kinds.BUILTIN and word.role is CALLEE:
            yield Token(word.start, word.end, "keyword")
        elif word.start in methods:
            yield Token(word.start, word.end, "method")
        elif word in members:
            yield Token(word.start, word.end, members[word])
        elif word.role in _ROLES and kind not in (kinds.STRING, kinds.NUMBER):
            yield Token(word.start, word.end, _ROLES[word.role])
        elif kind is kinds.CONSTANT:
            yield Token(word.start, word.end, "variable", ("readonly", "defaultLibrary"))
        elif kind in _CLASSES:
            yield Token(word.start, word.end, _CLASSES[kind])


def _keys(word: Word) -> Iterator[tuple[Word, TokenClass]]:
    """The bare words that name a word's properties and method."""
    keys = [word, *word.keys] if word.kind is kinds.WITH else word.keys
    for key in keys:
        if len(key.inner) == 1 and key.inner[0].kind is kinds.NAME and not key.inner[0].keys:
            yield key.inner[0], "method" if word.role is CALLEE and key is keys[-1] else "property"


def _methods(model: SemanticModel, start: int, end: int) -> set[int]:
    """Where the bare words start that name a method, as in `table get`."""
    words = [
        node for node in model.nodes(start, end) if type(node) is Member and node.access is ir.SUBCOMMAND
    ]
    return {place_of(word).start for word in words if model.values.receivers(word) - {UNKNOWN}}


def regions(model: SemanticModel) -> list[Region]:
    """Editors ask after every pause in typing, so this takes the quick scan, which knows no roles."""
    text, repairs = model.text.value, model.syntax.repairs
    if repairs.hopeless:
        return []
    scanned = skeleton(text)
    found = [Region(start, end, "comment", False) for start, end in scanned.comments.items()]
    found += [Region(start, end, "text", text[start] in "<{") for start, end in scanned.texts.items()]
    found += [Region(start, end, "block", False) for start, end in repairs.ends.items()]
    openers = []
    for offset in scanned.brackets:
        if offset in repairs.ends or offset in repairs.strays:
            continue
        if text[offset] in CLOSER_OF:
            openers.append(offset)
        else:
            found.append(Region(openers.pop(), offset + 1))
    return sorted(found)


def enclosing(model: SemanticModel, offset: int) -> list[Span]:
    """Words with their keys, operations, and the commands around an offset."""
    view = reader(model).read_at(offset)
    spans = [
        Span(word.start, word.end_with_keys)
        for word in view.around(offset)
        if word.kind not in kinds.SEPARATORS
    ]
    for words in (*view.commands, *view.expressions):
        if words:
            spans.append(Span(words[0].start, words[-1].end_with_keys))
    for words in view.expressions:
        spans += operations(words).values()
    return [span for span in spans if span.start <= offset <= span.end]

"""Hover on builtin commands, their flags and subcommands, builtin values and members, and operators."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import excerpt
from fourfold_dialects.core.prose import Bullets, Code, Explanation, Listing, Marked, Passage, paragraph
from fourfold_dialects.cwal.ide.hover import explain_name
from fourfold_dialects.cwal.ide.navigation import definitions
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.whcl.semantics.builtins import Builtin, Types, methods_named, table
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax import foreign_syntax
from fourfold_dialects.whcl.syntax.command_table import CALLEE, COMMANDS, KEYWORD, SUBCOMMAND, usage
from fourfold_dialects.whcl.syntax.precedence import operations
from fourfold_dialects.whcl.syntax.statement_view import StatementView
from fourfold_dialects.whcl.syntax.tokens import (
    BUILTIN,
    CONSTANT,
    FLAG,
    MEMBER,
    NAME,
    OPERATOR,
    SUBSCRIPT,
    Word,
)

Passages = tuple[Passage, ...]


def explain(model: SemanticModel, offset: int) -> Explanation | None:
    view = reader(model).read_at(offset)
    around = view.around(offset)
    if not around:
        return None
    word, of_name = around[-1], explain_name(model, offset)
    if word.text == "argv" or word.text == "$argv":
        meaning = "An array of all the arguments of this call, with the declared flags as its properties."
        if len(around) < 2 or around[-2].kind not in (MEMBER, SUBSCRIPT):
            return Explanation(word.start, word.end, _described("argv", meaning)) if of_name else None
    if of_name is not None:
        advice = foreign_syntax.ADVICE.get(word.text) if word.role is CALLEE and not word.keys else None
        if advice and not definitions(model, offset):
            return Explanation(
                word.start, word.end, (paragraph(Marked(f"whcl has no `{word.text}`. {advice}")),)
            )
        return of_name
    if len(around) > 2 and around[-2].kind in (MEMBER, SUBSCRIPT) and word.kind is NAME and not word.keys:
        passages = _member(model, around[-3], around[-2])
    else:
        passages = _word(model, view, word)
    return Explanation(word.start, word.end, passages) if passages else None


def _described(signature: str, meaning: str) -> Passages:
    return Listing(signature, "whcl"), paragraph(Marked(meaning))


def _entry(builtin: Builtin | None) -> Passages:
    return _described(builtin.signature, builtin.meaning) if builtin else ()


def _member(model: SemanticModel, owner: Word, key: Word) -> Passages:
    if key not in owner.keys:
        return ()
    types, keys = Types(model), owner.keys[: owner.keys.index(key) + 1]
    if builtin := types.member(owner, keys):
        return _entry(builtin)
    methods = methods_named(key.inner[0].text)
    if not methods or owner.role is not CALLEE or key is not owner.keys[-1] or types.of(owner, keys[:-1]):
        return ()
    items = tuple((Code(method.signature), ": ", Marked(method.meaning)) for method in methods)
    return paragraph("The receiver's type is not known. Built in:"), Bullets(items)


def _word(model: SemanticModel, view: StatementView, word: Word) -> Passages:
    if word.kind is OPERATOR:
        spans = (operations(words).get(word) for words in view.expressions if word in words)
        span = next(spans, None)
        source = excerpt(model.text.value[span.start : span.end], 80) if span else ""
        return (paragraph(Code(word.text), " works out ", Code(source), "."),) if span else ()
    if word.kind is CONSTANT and word.role is not KEYWORD:
        return _entry(table("values")[word.bare])
    command: Sequence[Word] = next((words for words in reversed(view.commands) if word in words), ())
    if not command:
        return ()
    head = command[0]
    if head.kind is not BUILTIN:
        builtin, count = Types(model).callee(command)
        return _entry(builtin) if word is command[count - 1] and not word.keys else ()
    if word.role is SUBCOMMAND:
        return _entry(table(head.bare)[word.text])
    if word is head or word.role is KEYWORD or (word.kind is FLAG and word.text in COMMANDS[head.bare].flags):
        return _described(usage(head.bare), COMMANDS[head.bare].meaning)
    return ()

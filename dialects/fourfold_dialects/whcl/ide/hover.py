"""Hover on builtin commands, their flags and subcommands, builtin values and members, and operators."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import excerpt
from fourfold_dialects.core.prose import Code, Explanation, Listing, Marked, Passage, paragraph
from fourfold_dialects.cwal.ide.hover import explain_name
from fourfold_dialects.cwal.ide.navigation import definitions
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import THIS
from fourfold_dialects.whcl.semantics.builtins import signature
from fourfold_dialects.whcl.semantics.model import reader
from fourfold_dialects.whcl.syntax import foreign_syntax
from fourfold_dialects.whcl.syntax.command_table import CALLEE, COMMANDS, KEYWORD, SUBCOMMAND, usage
from fourfold_dialects.whcl.syntax.precedence import operations
from fourfold_dialects.whcl.syntax.statement_view import StatementView
from fourfold_dialects.whcl.syntax.tokens import (
    BUILTIN,
    CONSTANT,
    FLAG,
    GLOBALS,
    MEMBER,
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
    word, of_name = around[-1], explain_name(model, offset, signature)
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
    passages = _word(model, view, word)
    return Explanation(word.start, word.end, passages) if passages else None


def _described(heading: str, meaning: str) -> Passages:
    return Listing(heading, "whcl"), paragraph(Marked(meaning))


def _entry(row: Row | None) -> Passages:
    return _described(signature(row), row.doc) if row else ()


def _word(model: SemanticModel, view: StatementView, word: Word) -> Passages:
    if word.kind is OPERATOR:
        spans = (operations(words).get(word) for words in view.expressions if word in words)
        span = next(spans, None)
        source = excerpt(model.text.value[span.start : span.end], 80) if span else ""
        return (paragraph(Code(word.text), " works out ", Code(source), "."),) if span else ()
    if word.kind is CONSTANT and word.role is not KEYWORD:
        passages = _entry(model.builtins.section("values")[word.bare])
        held = model.values.of(THIS, model.scope_at(word.start + 1)) if word.bare == "this" else frozenset()
        described = model.values.describe(held)
        return (*passages, paragraph(Marked(f"Holds {described}."))) if described else passages
    command: Sequence[Word] = next((words for words in reversed(view.commands) if word in words), ())
    if not command:
        return ()
    head = command[0]
    if head.kind is not BUILTIN:
        is_global = word is head and word.text in GLOBALS and not word.keys
        return _entry(model.builtins.section("globals")[word.text]) if is_global else ()
    if word.role is SUBCOMMAND:
        return _entry(model.builtins.section(head.bare)[word.text])
    if word is head or word.role is KEYWORD or (word.kind is FLAG and word.text in COMMANDS[head.bare].flags):
        return _described(usage(head.bare), COMMANDS[head.bare].meaning)
    return ()

"""Signature help for the command around an offset."""

from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Span, excerpt
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.ide.signature_help import function_doc
from fourfold_dialects.cwal.semantics.builtin_table import Row
from fourfold_dialects.cwal.semantics.display import parameter_texts
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.whcl.ide.callees import callees, flags_of
from fourfold_dialects.whcl.ide.cursor_context import CursorContext, cursor_contexts
from fourfold_dialects.whcl.semantics import builtins
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, Word

_MAX_TITLE = 40


def signatures(model: SemanticModel, offset: int) -> list[Signature]:
    for here in reversed(cursor_contexts(model, offset)[1]):
        if here.is_command and here.before:
            return _of_builtin(model, here) if here.before[0].kind is BUILTIN else _of_call(model, here)
    return []


def _signature(title: str, labels: Sequence[str], active: int | None, doc: str) -> Signature:
    spans = []
    for label in labels:
        spans.append(Span(len(title) + 1, len(title) + 1 + len(label)))
        title += f" {label}"
    return Signature(title, tuple(spans), active, doc)


def _positional(
    title: str, labels: Sequence[str], written: Sequence[Word], typing: Word | None, doc: str
) -> Signature:
    """A signature whose flags come first, and whose other parameters are filled from the left."""
    flags = sum(label.startswith("[-") for label in labels)
    active: int | None = flags + sum(word.kind is not FLAG or not flags for word in written)
    if flags and typing is not None and typing.kind is FLAG:
        active = next((index for index, label in enumerate(labels) if typing.text in label), None)
    elif active is not None and active >= len(labels):
        active = len(labels) - 1 if labels and "..." in labels[-1] else None
    return _signature(title, labels, active, doc)


def _of_row(row: Row, written: Sequence[Word], typing: Word | None) -> Signature:
    return _positional(builtins.title(row), builtins.labels(row), written, typing, row.doc)


def _of_builtin(model: SemanticModel, here: CursorContext) -> list[Signature]:
    name, arguments = here.before[0].bare, here.arguments()
    if (
        name in ("info", "pragma")
        and arguments
        and (subcommand := model.builtins.section(name).get(arguments[0].text))
    ):
        return [_of_row(subcommand, arguments[1:], here.typing)]
    if (
        name == "new"
        and arguments
        and (found := _of_call(model, here._replace(before=[here.before[0], *arguments])))
    ):
        return found
    command, parameter, typing = COMMANDS[name], here.parameter(), here.typing
    active = None if parameter is None else len(command.flags) + command.parameters.index(parameter)
    if typing is not None and typing.text in command.flags and not arguments:
        active = command.flags.index(typing.text)
    return [_signature(name, command.labels(), active, command.meaning)]


def _of_call(model: SemanticModel, here: CursorContext) -> list[Signature]:
    words, found = here.before, []
    for function, count in callees(model, words):
        if isinstance(function, Row):
            found.append(_of_row(function, words[count:], here.typing))
            continue
        names = (
            model.text.value[word.bare_start : word.end_with_keys]
            for word in words[:count]
            if word.text != "new"
        )
        labels = [*(f"[{flag}]" for flag in flags_of(function)), *parameter_texts(function)]
        title = excerpt(" ".join(names), _MAX_TITLE)
        found.append(_positional(title, labels, words[count:], here.typing, function_doc(function)))
    return found

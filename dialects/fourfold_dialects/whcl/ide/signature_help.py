"""Signature help for the command around an offset."""

import re
from collections.abc import Sequence

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.semantics.display import doc_comment, parameter_texts
from fourfold_dialects.cwal.semantics.frames import source_of
from fourfold_dialects.cwal.semantics.members import functions_among, resolve
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Declare, Function
from fourfold_dialects.whcl.ide.cursor_context import CursorContext, cursor_contexts
from fourfold_dialects.whcl.semantics.builtins import Builtin, Types, methods_named, table
from fourfold_dialects.whcl.semantics.callees import procs_called
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, IDENTIFIER, Word, key_name, path_of


def signatures(model: SemanticModel, offset: int) -> list[Signature]:
    for here in reversed(cursor_contexts(model, offset)[1]):
        if here.is_command and here.before:
            return _of_builtin(model, here) if here.before[0].kind is BUILTIN else _of_call(model, here)
    return []


def proc_flags(proc: Function) -> list[str]:
    # `argv` is declared where the list of parameters opens.
    opener = next(node.start for node in proc.nodes if type(node) is Declare and node.kind == "implicit")
    flags = re.match(rf"\{{((?:\s*-{IDENTIFIER})*)", source_of(proc, opener, proc.header_end))
    return flags[1].split() if flags else []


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


def _of_entry(builtin: Builtin, written: Sequence[Word], typing: Word | None) -> Signature:
    labels = re.findall(r"\[[^]]*\]|\S+", builtin.parameters or "")
    return _positional(builtin.title, labels, written, typing, builtin.meaning)


def _of_builtin(model: SemanticModel, here: CursorContext) -> list[Signature]:
    name, arguments = here.before[0].bare, here.arguments()
    if name in ("info", "pragma") and arguments and (subcommand := table(name).get(arguments[0].text)):
        return [_of_entry(subcommand, arguments[1:], here.typing)]
    if (
        name == "new"
        and arguments
        and (found := _of_call(model, here._replace(before=arguments), is_new=True))
    ):
        return found
    command, parameter, typing = COMMANDS[name], here.parameter(), here.typing
    active = None if parameter is None else len(command.flags) + command.parameters.index(parameter)
    if typing is not None and typing.text in command.flags and not arguments:
        active = command.flags.index(typing.text)
    return [_signature(name, command.labels(), active, command.meaning)]


def _of_call(model: SemanticModel, here: CursorContext, is_new: bool = False) -> list[Signature]:
    words, head, source = here.before, here.before[0], model.text.value
    procs, count = procs_called(model, words[:1] if is_new else words)
    if is_new and not procs and (path := path_of(head, source)):
        procs = functions_among(resolve(model, head.start, [*path, "__new"]))
    if procs:
        title = " ".join([".".join(path_of(head, source)), *(word.text for word in words[1:count])])
        return [
            _positional(
                title,
                [*(f"[{flag}]" for flag in proc_flags(proc)), *parameter_texts(proc)],
                words[count:],
                here.typing,
                doc_comment(proc, proc.start),
            )
            for proc in procs
        ]
    types = Types(model)
    builtin, count = types.callee(words[:1] if is_new else words)
    candidates = [builtin] if builtin else []
    if head.keys and not candidates and types.of(head, head.keys[:-1]) is None:
        candidates = methods_named(key_name(head.keys[-1], source) or "")
    return [
        _of_entry(found, words[count:], here.typing) for found in candidates if found.parameters is not None
    ]

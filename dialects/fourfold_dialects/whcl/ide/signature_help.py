"""Signature help for the command around an offset."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fourfold_dialects.core.diagnostics import Span
from fourfold_dialects.core.facts import Signature
from fourfold_dialects.cwal.ide import members
from fourfold_dialects.cwal.semantics.display import doc_comment, parameter_texts
from fourfold_dialects.cwal.semantics.frames import source_of
from fourfold_dialects.cwal.syntax.ir import Declare, Function
from fourfold_dialects.whcl.ide.cursor_context import Position, positions
from fourfold_dialects.whcl.semantics.builtins import Builtin, Types, methods_named, table
from fourfold_dialects.whcl.syntax.command_table import COMMANDS
from fourfold_dialects.whcl.syntax.lexer import IDENTIFIER
from fourfold_dialects.whcl.syntax.tokens import BUILTIN, FLAG, NAME, Word, key_name, path_of

if TYPE_CHECKING:
    from fourfold_dialects.whcl.document import WhclDocument


def signatures(document: "WhclDocument", offset: int) -> list[Signature]:
    for here in reversed(positions(document, offset)[1]):
        if here.is_command and here.before:
            return _of_builtin(document, here) if here.before[0].kind is BUILTIN else _of_call(document, here)
    return []


def procs_called(document: "WhclDocument", words: Sequence[Word]) -> tuple[list[Function], int]:
    """The script's procs that a command can call, and how many words name them."""
    head = words[0]
    path = path_of(head, document.text.value)
    procs = members.functions_among(members.resolve(document, head.start, path))
    if procs or not path or len(words) < 2 or words[1].kind is not NAME:
        return procs, 1
    return members.functions_among(members.resolve(document, head.start, [*path, words[1].text])), 2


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


def _of_builtin(document: "WhclDocument", here: Position) -> list[Signature]:
    name, arguments = here.before[0].bare, here.arguments()
    if name in ("info", "pragma") and arguments and (subcommand := table(name).get(arguments[0].text)):
        return [_of_entry(subcommand, arguments[1:], here.typing)]
    if (
        name == "new"
        and arguments
        and (found := _of_call(document, here._replace(before=arguments), is_new=True))
    ):
        return found
    command, parameter, typing = COMMANDS[name], here.parameter(), here.typing
    active = None if parameter is None else len(command.flags) + command.parameters.index(parameter)
    if typing is not None and typing.text in command.flags and not arguments:
        active = command.flags.index(typing.text)
    return [_signature(name, command.labels(), active, command.meaning)]


def _of_call(document: "WhclDocument", here: Position, is_new: bool = False) -> list[Signature]:
    words, head, source = here.before, here.before[0], document.text.value
    procs, count = procs_called(document, words[:1] if is_new else words)
    if is_new and not procs and (path := path_of(head, source)):
        procs = members.functions_among(members.resolve(document, head.start, [*path, "__new"]))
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
    types = Types(document)
    builtin, count = types.callee(words[:1] if is_new else words)
    candidates = [builtin] if builtin else []
    if head.keys and not candidates and types.of(head, head.keys[:-1]) is None:
        candidates = methods_named(key_name(head.keys[-1], source) or "")
    return [
        _of_entry(found, words[count:], here.typing) for found in candidates if found.parameters is not None
    ]

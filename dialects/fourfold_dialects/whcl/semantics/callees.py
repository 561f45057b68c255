"""What a command calls."""

from collections.abc import Sequence

from fourfold_dialects.cwal.semantics.members import functions_among, resolve
from fourfold_dialects.cwal.semantics.model import SemanticModel
from fourfold_dialects.cwal.syntax.ir import Function
from fourfold_dialects.whcl.semantics.builtins import Types, methods_named
from fourfold_dialects.whcl.syntax.tokens import NAME, Word, key_name, path_of


def procs_called(model: SemanticModel, words: Sequence[Word]) -> tuple[list[Function], int]:
    """The script's procs that a command can call, and how many words name them."""
    head = words[0]
    path = path_of(head, model.text.value)
    procs = functions_among(resolve(model, head.start, path))
    if procs or not path or len(words) < 2 or words[1].kind is not NAME:
        return procs, 1
    return functions_among(resolve(model, head.start, [*path, words[1].text])), 2


def can_be_called(model: SemanticModel, head: Word) -> bool:
    """Whether a word may hold a proc or a builtin function."""
    if procs_called(model, [head])[0]:
        return True
    types = Types(model)
    if builtin := types.callee([head])[0]:
        return builtin.parameters is not None
    has_unknown_owner = bool(head.keys) and types.of(head, head.keys[:-1]) is None
    return has_unknown_owner and bool(methods_named(key_name(head.keys[-1], model.text.value) or ""))
